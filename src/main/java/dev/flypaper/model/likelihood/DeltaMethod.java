package dev.flypaper.model.likelihood;

import dev.flypaper.model.Linearization;
import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.FiniteDifferences;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.SymmetricEigen;
import dev.flypaper.optimize.LinearizedConstraints;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The observed information at a maximum, and the delta method from there to every term. */
final class DeltaMethod {
    /** A constraint with less slack than this binds. */
    private static final double BINDING = 1e-8;

    private static final double STEP = 1e-5;

    private DeltaMethod() {}

    /** The parameters are held in the given directions of the free coordinates, of which the rows tell nothing. */
    static <B> Linearization<B> linearize(
            RestrictedLikelihood<B> problem, WeightedSample<B> rows, double[] parameters, List<double[]> held) {
        FreeParameterSpace space = problem.space();
        double[] free = space.nearest(parameters);
        double[][] face = face(problem, free, held);
        double[][] covariance = Cholesky.of(
                        Matrices.sandwich(face, problem.objective(rows).information(free)))
                .map(Cholesky::inverse)
                .orElseGet(() -> Matrices.scaled(Double.NaN, Matrices.identity(face.length)));
        double[][] directions = Arrays.stream(face).map(space::direction).toArray(double[][]::new);
        double[][] jacobian = jacobian(problem, rows, parameters, directions);
        double[][] influence = face.length == 0
                ? new double[jacobian.length][parameters.length]
                : Matrices.times(jacobian, Matrices.times(covariance, directions));
        Linearization<B> linear = new Linearization<>(
                jacobian,
                covariance,
                influence,
                problem.likelihood().scores(space.point(free)),
                problem.likelihood().partialLeverage(space.point(free)));
        for (PostEstimation<B> part : problem.likelihood().postEstimation()) {
            linear = part.extend(rows, linear);
        }
        return linear;
    }

    /** Orthonormal directions along which no binding constraint changes. */
    private static double[][] face(RestrictedLikelihood<?> problem, double[] free, List<double[]> held) {
        LinearizedConstraints fence = LinearizedConstraints.at(problem.constraints(), free);
        double[][] blocked = new double[free.length][free.length];
        held.forEach(direction -> Matrices.addOuter(blocked, 1, direction, direction));
        boolean any = !held.isEmpty();
        for (int k = 0; k < fence.slacks().length; k++) {
            double[] normal = fence.normals()[k];
            if (fence.slacks()[k] < BINDING && Matrices.dot(normal, normal) > 0) {
                Matrices.addOuter(blocked, 1 / Matrices.dot(normal, normal), normal, normal);
                any = true;
            }
        }
        if (!any) {
            return Matrices.identity(free.length);
        }
        SymmetricEigen eigen = SymmetricEigen.of(blocked);
        return IntStream.range(0, free.length)
                .filter(k -> eigen.values()[k] < 1e-12)
                .mapToObj(k -> eigen.vectors()[k])
                .toArray(double[][]::new);
    }

    /** Exact for parameters, and by central differences for the other terms. */
    private static <B> double[][] jacobian(
            RestrictedLikelihood<B> problem, WeightedSample<B> rows, double[] parameters, double[][] directions) {
        Likelihood<B> likelihood = problem.likelihood();
        double[][] basis = likelihood.basis();
        int derived = problem.derivedTerms().size();
        double[][] jacobian = new double[parameters.length + derived][directions.length];
        for (int j = 0; j < parameters.length; j++) {
            double[] row = Matrices.times(directions, basis[j]);
            // A parameter that is fixed, or pinned by a constraint, leaves only rounding here.
            boolean moves = !problem.space().holds(likelihood.parameters().get(j))
                    && Matrices.dot(row, row) > 1e-24 * Matrices.dot(basis[j], basis[j]);
            jacobian[j] = moves ? row : jacobian[j];
        }
        List<Supplier<double[]>> differences = new ArrayList<>();
        for (int k = 0; k < directions.length && derived > 0; k++) {
            double[] change = new double[parameters.length];
            for (int j = 0; j < change.length; j++) {
                change[j] = jacobian[j][k];
            }
            differences.add(() -> FiniteDifferences.central(
                    step -> problem.derive(rows, Matrices.plus(parameters, step, change)), STEP));
        }
        List<double[]> slopes = rows.blocks().concurrently(differences);
        for (int k = 0; k < slopes.size(); k++) {
            for (int t = 0; t < derived; t++) {
                jacobian[parameters.length + t][k] = slopes.get(k)[t];
            }
        }
        return jacobian;
    }
}
