package dev.flypaper.model.likelihood;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.optimize.Constraint;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/**
 * The points at which some parameters have given values: origin + Σ free_k·axis_k, with orthonormal axes. An optimizer
 * sees only the free coordinates.
 */
final class FreeParameterSpace implements Serializable {
    private final List<String> names;
    private final double[][] basis;
    private final double[][] inverseBasis;
    private final Map<String, Double> held;
    private final double[][] axes;
    private final double[] origin;

    private FreeParameterSpace(
            List<String> names, double[][] basis, double[][] inverseBasis, Map<String, Double> held) {
        this.names = names;
        this.basis = basis;
        this.inverseBasis = inverseBasis;
        this.held = held;
        int size = names.size();
        axes = held.isEmpty() ? Matrices.identity(size) : freeAxes();
        double[] anchor = Matrices.times(
                inverseBasis,
                names.stream().mapToDouble(name -> held.getOrDefault(name, 0.0)).toArray());
        origin = anchor.clone();
        for (double[] axis : axes) {
            Matrices.addTo(origin, -Matrices.dot(axis, anchor), axis);
        }
    }

    static FreeParameterSpace of(Likelihood<?> likelihood, Map<String, Double> held) {
        double[][] basis = likelihood.basis();
        double[][] inverse = new LUDecomposition(MatrixUtils.createRealMatrix(basis), Double.MIN_NORMAL)
                .getSolver()
                .getInverse()
                .getData();
        return new FreeParameterSpace(likelihood.parameters(), basis, inverse, Map.copyOf(held));
    }

    /** With these parameters held too. */
    FreeParameterSpace holding(Map<String, Double> more) {
        Map<String, Double> all = new HashMap<>(more);
        all.putAll(held);
        return new FreeParameterSpace(names, basis, inverseBasis, all);
    }

    /**
     * Gram–Schmidt on the directions of the free parameters, run twice to keep them orthogonal. A library's QR would round
     * differently, and the key of saved starts holds their rounding.
     */
    private double[][] freeAxes() {
        double[][] directions = Matrices.transpose(inverseBasis);
        List<double[]> found = new ArrayList<>();
        for (int j = 0; j < directions.length; j++) {
            if (!held.containsKey(names.get(j))) {
                double[] axis = directions[j];
                for (int round = 0; round < 2; round++) {
                    found.forEach(earlier -> Matrices.addTo(axis, -Matrices.dot(axis, earlier), earlier));
                }
                found.add(Matrices.scaled(1 / Math.sqrt(Matrices.dot(axis, axis)), axis));
            }
        }
        return found.toArray(double[][]::new);
    }

    int size() {
        return axes.length;
    }

    int parameterCount() {
        return names.size();
    }

    boolean holds(String parameter) {
        return held.containsKey(parameter);
    }

    /** One row for each free coordinate. */
    double[][] axes() {
        return axes;
    }

    double[] point(double[] free) {
        return held.isEmpty() ? free : Matrices.plus(origin, 1, direction(free));
    }

    double[] direction(double[] free) {
        return axes.length == 0 ? new double[origin.length] : Matrices.times(free, axes);
    }

    double[] parameters(double[] free) {
        double[] parameters = Matrices.times(basis, point(free));
        held.forEach((name, value) -> parameters[names.indexOf(name)] = value);
        return parameters;
    }

    /** The nearest free coordinates, so that holding a slope moves the intercept to keep the fit at the means. */
    double[] nearest(double[] parameters) {
        return project(Matrices.plus(Matrices.times(inverseBasis, parameters), -1, origin));
    }

    /** A gradient or a displacement, in free coordinates. */
    double[] project(double[] vector) {
        return held.isEmpty() ? vector : Matrices.times(axes, vector);
    }

    double[][] project(double[][] matrix) {
        return held.isEmpty() ? matrix : Matrices.sandwich(axes, matrix);
    }

    List<Constraint> restrict(List<Constraint> constraints) {
        return held.isEmpty()
                ? constraints
                : constraints.stream()
                        .<Constraint>map(constraint -> new Restricted(this, constraint))
                        .toList();
    }

    private record Restricted(FreeParameterSpace space, Constraint constraint) implements Constraint {
        @Override
        public String description() {
            return constraint.description();
        }

        @Override
        public double slack(double[] free, double[] gradient) {
            double[] full = new double[space.origin.length];
            double slack = constraint.slack(space.point(free), full);
            double[] projected = space.project(full);
            // A constraint on held parameters alone leaves only rounding here, which no step should chase.
            boolean moves = Matrices.dot(projected, projected) > 1e-20 * Matrices.dot(full, full);
            Arrays.setAll(gradient, k -> moves ? projected[k] : 0);
            return slack;
        }
    }
}
