package dev.flypaper.model.fungibility;

import dev.flypaper.design.Aliasing;
import dev.flypaper.message.FitException;
import dev.flypaper.model.leastsquares.Residuals;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * One sample's nonlinear three-stage least squares, which minimizes u'(Σ⁻¹ ⊗ P_W)u with Σ = U'U/n. The residuals are linear in the
 * features, so the factor of W and the features holds all that it needs of the rows.
 *
 * @param basis the weights on W that make it orthonormal, as [instrument][column]
 * @param projected the features in that basis, as [instrument][feature]
 * @param spread the features in a basis of all the columns
 */
record ThreeStageSystem(
        JointParameters layout, double[][] basis, double[][] projected, double[][] spread, double observations)
        implements Serializable {
    /** The last step is shorter than this, in standard errors. */
    private static final double TOLERANCE = 1e-7;

    private static final int MOST_STEPS = 500;
    private static final int MOST_HALVINGS = 30;
    private static final double[] STARTING_SHARES = {0.75, 0.25, 1.5, -0.5};

    /**
     * A minimum.
     *
     * @param whitening turns a row's residuals into uncorrelated ones of variance 1
     * @param slopes of the moments, as [parameter][moment]
     * @param aliasing of those slopes, followed by the moments
     */
    record Solution(
            double[] parameters,
            double[][] whitening,
            double[] moments,
            double[][] slopes,
            Aliasing aliasing,
            int steps)
            implements Serializable {
        double criterion() {
            return Matrices.dot(moments, moments);
        }

        double[] identified() {
            return Aliasing.masked(parameters, aliasing.unidentified());
        }

        int degrees() {
            return moments.length - parameters.length + aliasing.aliases().size();
        }
    }

    /** @param absorbed whether effects take the place of the constant, which then is no instrument */
    static ThreeStageSystem of(JointDesign design, QrFactor all, boolean absorbed) {
        SampleChecks.requireWeight(all);
        int count = design.instruments();
        Aliasing aliasing = Aliasing.of(all, count);
        int[] kept = IntStream.range(0, design.meansAt())
                .filter(j -> !aliasing.aliases().containsKey(j))
                .toArray();
        QrFactor factor = all.select(kept);
        int rank = count - aliasing.aliases().size();
        double[][] inverse = Matrices.transpose(factor.leading(rank).inverse());
        double[][] basis = new double[rank][count];
        for (int i = 0; i < rank; i++) {
            for (int j = 0; j < rank; j++) {
                basis[i][kept[j]] = inverse[i][j];
            }
        }
        int first = absorbed ? 1 : 0;
        double[][] spread = Arrays.stream(factor.rows())
                .skip(first)
                .map(row -> Arrays.copyOfRange(row, rank, row.length))
                .toArray(double[][]::new);
        // What the effects leave of a constant is rounding, which must not identify its coefficient.
        double[][] features = Matrices.transpose(spread);
        for (int j = 0; j < features.length; j++) {
            if (Math.sqrt(Matrices.dot(features[j], features[j])) <= QrFactor.DEPENDENT * factor.length(rank + j)) {
                Arrays.fill(features[j], 0);
            }
        }
        spread = Matrices.transpose(features);
        return new ThreeStageSystem(
                design.parameters(),
                Arrays.copyOfRange(basis, first, rank),
                Arrays.copyOf(spread, rank - first),
                spread,
                Residuals.observations(all));
    }

    /** The least of several minima under the Σ of the reduced form, from which Σ is then iterated. */
    Solution search() {
        int sectors = layout.sectors().size();
        double[][] own = IntStream.range(0, sectors)
                .mapToObj(s -> Matrices.identity(spread[0].length)[layout.ownAt(s)])
                .toArray(double[][]::new);
        double[][] reduced = whitening(own, Arrays.copyOfRange(spread, projected.length, spread.length));
        double[][] columns = Matrices.transpose(projected);
        double[] resources = columns[layout.resourcesAt()];
        double[] betas = IntStream.range(0, sectors)
                .mapToDouble(
                        s -> Matrices.dot(resources, columns[layout.ownAt(s)]) / Matrices.dot(resources, resources))
                .toArray();
        return solve(Arrays.stream(STARTING_SHARES)
                .mapToObj(phi -> descend(layout.start(betas, phi), parameters -> reduced, 1e-3))
                .flatMap(Optional::stream)
                .min(Comparator.comparingDouble(Solution::criterion))
                .orElseThrow(ThreeStageSystem::lost)
                .parameters());
    }

    Solution solve(double[] start) {
        return descend(start, parameters -> whitening(layout.residuals(parameters), spread), TOLERANCE)
                .orElseThrow(ThreeStageSystem::lost);
    }

    private static FitException lost() {
        return new FitException(
                "the joint estimates did not settle, as when a fungible share is near 1 and leaves the needs unidentified");
    }

    /** The method of Gauss and Newton, with each step halved until it lowers the criterion under the Σ that it began with. */
    private Optional<Solution> descend(double[] start, Function<double[], double[][]> whitenings, double tolerance) {
        double[] point = start;
        for (int step = 0; step < MOST_STEPS; step++) {
            Solution here = linearize(point, whitenings.apply(point), step);
            QrFactor factor = here.aliasing().factor();
            double[] change = factor.regress(point.length, point.length);
            double[] gain = Matrices.times(change, here.slopes());
            double promised = Matrices.dot(gain, gain);
            if (promised < tolerance * tolerance) {
                return Optional.of(here);
            }
            int halvings = 0;
            double[] next = Matrices.plus(point, -1, change);
            // A step this short changes the criterion by less than its rounding.
            while (promised > 1e-8 && !(criterion(next, here.whitening()) < here.criterion())) {
                if (++halvings > MOST_HALVINGS) {
                    return Optional.empty();
                }
                next = Matrices.plus(point, -Math.scalb(1.0, -halvings), change);
            }
            point = next;
        }
        return Optional.empty();
    }

    /** A difference over any step is exact, since the residuals are linear in each parameter. */
    private Solution linearize(double[] point, double[][] whitening, int steps) {
        double[][] residuals = layout.residuals(point);
        double[][] slopes = new double[point.length][];
        for (int j = 0; j < point.length; j++) {
            double[] moved = point.clone();
            double step = Math.max(1, Math.abs(point[j]));
            moved[j] += step;
            slopes[j] = Matrices.scaled(
                    1 / step,
                    moments(Matrices.plus(layout.residuals(moved), Matrices.scaled(-1, residuals)), whitening));
        }
        double[] moments = moments(residuals, whitening);
        QrFactor factor =
                QrFactor.of(Concat.join(slopes, new double[][] {moments}), Matrices.filled(moments.length, 1));
        return new Solution(point, whitening, moments, slopes, Aliasing.of(factor, point.length), steps);
    }

    private double criterion(double[] point, double[][] whitening) {
        double[] moments = moments(layout.residuals(point), whitening);
        return Matrices.dot(moments, moments);
    }

    /** Equation by equation. */
    private double[] moments(double[][] residuals, double[][] whitening) {
        return Concat.join(Arrays.stream(Matrices.times(whitening, residuals))
                .map(each -> Matrices.times(projected, each))
                .toArray(double[][]::new));
    }

    private double[][] whitening(double[][] residuals, double[][] features) {
        QrFactor factor = QrFactor.of(
                Arrays.stream(residuals)
                        .map(each -> Matrices.times(features, each))
                        .toArray(double[][]::new),
                Matrices.filled(features.length, 1 / observations));
        if (factor.firstDependent().isPresent()) {
            throw new FitException(
                    "one sector's residual is a combination of the others', as when spending is fitted exactly");
        }
        return Matrices.transpose(factor.inverse());
    }
}
