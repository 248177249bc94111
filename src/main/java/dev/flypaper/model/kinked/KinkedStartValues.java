package dev.flypaper.model.kinked;

import dev.flypaper.model.likelihood.StartValues;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Parameters to start from. Peaks differ chiefly in the split between the two variances and in the price and income
 * effects, so starts vary those, and take the other coefficients from least squares given them.
 *
 * @param held the fixed parameters, and NaN for the free ones
 */
record KinkedStartValues(
        ParameterIndex layout, double[] held, SampleScales scales, Slutsky slutsky, List<double[]> defaults)
        implements StartValues<KinkedBlock> {

    /** Ratios of σ_h to σ_r. */
    private static final double[] SPLITS = {1.5, 0.25, 6, 0.05, 30};

    /** The widest ratio that {@link #spread} gives, which reaches the floors. */
    private static final double WIDEST_SPLIT = 100;

    /** A larger sample has fewer peaks, and each start costs more, so it gets fewer. */
    private static final double LARGE = 20_000;

    private static final int MOST_SCATTERED = 80;
    /** Scattered starts times rows. */
    private static final double SCATTERED_ROWS = 16_000;

    static KinkedStartValues of(ParameterIndex layout, double[] held, SampleScales scales, Slutsky slutsky) {
        List<double[]> defaults = new KinkedStartValues(layout, held, scales, slutsky, List.of()).chooseDefaults();
        return new KinkedStartValues(layout, held, scales, slutsky, defaults);
    }

    @Override
    public boolean isUnimodal() {
        return false;
    }

    @Override
    public Optional<double[]> restart(WeightedSample<KinkedBlock> rows) {
        return Optional.of(defaults.get(0));
    }

    private List<double[]> chooseDefaults() {
        double[] central = regress(scales.central(), held);
        double[] naive = regress(scales.observed(), held);
        double gamma = allowedFlypaper(1);
        List<double[]> effects = new ArrayList<>();
        for (double[] guess : List.of(central, naive)) {
            effects.add(feasible(layout.effects(guess), gamma, 0.1));
        }
        boolean large = scales.weight() > LARGE;
        if (!large) {
            double[] stronger = layout.effects(central);
            stronger[0] = 2 * effects.get(0)[0];
            effects.add(feasible(layout.effects(central), gamma, 0.02));
            effects.add(feasible(stronger, gamma, 0.6));
        }
        List<double[]> starts = new ArrayList<>();
        for (double[] effect : effects) {
            for (double split : large ? Arrays.copyOf(SPLITS, 3) : SPLITS) {
                double[] start = complete(effect, gamma, split);
                if (starts.stream().noneMatch(earlier -> Arrays.equals(earlier, start))) {
                    starts.add(start);
                }
            }
        }
        // The small peaks near a floor lie further afield, and the smaller the sample, the more they matter.
        int scattered = (int) Math.min(MOST_SCATTERED, SCATTERED_ROWS / scales.weight());
        RandomStream random = new RandomStream(0);
        for (int i = 0; i < scattered; i++) {
            double[] unit =
                    DoubleStream.generate(random::uniform).limit(layout.size()).toArray();
            starts.add(i % 2 == 0 ? reshape(spread(unit), 0) : spread(unit));
        }
        return starts;
    }

    @Override
    public double[] spread(double[] unit) {
        double[] central = regress(scales.central(), held);
        double gamma = allowedFlypaper(layout.hasFlypaper() ? 2 * unit[layout.flypaper()] : 1);
        int first = layout.firstEffect();
        double[] effects = new double[layout.effects().size()];
        Arrays.setAll(
                effects, k -> central[first + k] + (k == 0 ? 2 : 1) * (unit[first + k] - 0.5) * scales.unit(first + k));
        double[] start = complete(
                feasible(effects, gamma, 0.01 + 0.5 * Math.abs(unit[first] - 0.5)),
                gamma,
                Math.pow(WIDEST_SPLIT, 2 * unit[layout.taste()] - 1));
        double[][] basis = scales.basis();
        double reach = Math.hypot(start[layout.taste()], start[layout.noise()]) / scales.outcome();
        for (int j = 0; j < layout.firstEffect(); j++) {
            if (Double.isNaN(held[j])) {
                double step = (unit[j] - 0.5) * reach * (j == 0 ? 1 : 1 / Math.sqrt(layout.firstEffect()));
                start[j] += step * basis[j][j];
                start[0] += j > 0 ? step * basis[0][j] : 0;
            }
        }
        for (int sigma : new int[] {layout.taste(), layout.noise()}) {
            start[sigma] = Math.max(lowestSigma(), start[sigma] * (0.7 + 0.8 * unit[layout.noise()]));
        }
        return ParameterIndex.overridden(start, held);
    }

    /** The same total variance, split evenly at 0.5, with σ_h at its floor at 0 and σ_r at its floor at 1. */
    @Override
    public double[] reshape(double[] parameters, double shape) {
        double total = Math.hypot(parameters[layout.taste()], parameters[layout.noise()]);
        double split = Math.pow(WIDEST_SPLIT, 2 * shape - 1);
        double floor = ParameterConstraints.FLOOR * scales.outcome();
        double[] changed = parameters.clone();
        changed[layout.taste()] = shape == 0 ? floor : Math.max(floor, total * split / Math.hypot(1, split));
        changed[layout.noise()] = shape == 1 ? floor : Math.max(floor, total / Math.hypot(1, split));
        return ParameterIndex.overridden(changed, held);
    }

    /** The nearest γ well inside its range. */
    private double allowedFlypaper(double wanted) {
        Slutsky.Bounds range = slutsky.flypaper();
        return range.low() == range.high()
                ? range.low()
                : Math.max(1 + 0.9 * (range.low() - 1), Math.min(1 + 0.9 * (range.high() - 1), wanted));
    }

    private double[] feasible(double[] effects, double gamma, double margin) {
        return slutsky.feasible(effects, layout.effects(held), gamma, margin, scales);
    }

    private double[] complete(double[] effects, double gamma, double split) {
        double[] given = held.clone();
        System.arraycopy(effects, 0, given, layout.firstEffect(), effects.length);
        double[] start = regress(scales.observed(), given);
        double[] residual = Arrays.copyOf(start, layout.lastEffect() + 2);
        residual[layout.lastEffect() + 1] = -1;
        residual = Matrices.times(scales.observed().rows(), residual);
        double total = Math.sqrt(Matrices.dot(residual, residual) / scales.weight());
        if (layout.hasFlypaper()) {
            start[layout.flypaper()] = gamma;
        }
        start[layout.taste()] = Math.max(lowestSigma(), total * split / Math.hypot(1, split));
        start[layout.noise()] = Math.max(lowestSigma(), total / Math.hypot(1, split));
        return ParameterIndex.overridden(start, held);
    }

    private double lowestSigma() {
        return 1.1 * ParameterConstraints.FLOOR * scales.outcome();
    }

    /** Least squares for the coefficients that are not given. One whose column adds nothing gets 0. */
    private double[] regress(QrFactor qr, double[] given) {
        int outcome = layout.lastEffect() + 1;
        double[][] columns = Matrices.transpose(qr.rows());
        double[] result = new double[layout.size()];
        List<Integer> free = new ArrayList<>();
        for (int j = 0; j < outcome; j++) {
            if (Double.isNaN(given[j])) {
                free.add(j);
            } else {
                result[j] = given[j];
                Matrices.addTo(columns[outcome], -given[j], columns[j]);
            }
        }
        while (true) {
            QrFactor reduced = QrFactor.of(
                    Stream.concat(free.stream(), Stream.of(outcome))
                            .map(j -> columns[j])
                            .toArray(double[][]::new),
                    Matrices.filled(outcome + 1, 1));
            int dependent = reduced.firstDependent().orElse(free.size());
            if (dependent == free.size()) {
                double[] coefficients = reduced.regress(free.size(), free.size());
                IntStream.range(0, free.size()).forEach(i -> result[free.get(i)] = coefficients[i]);
                return result;
            }
            free.remove(dependent);
        }
    }
}
