package dev.flypaper.model.kinked;

import dev.flypaper.api.InputException;
import dev.flypaper.model.OutcomeSimulator;
import dev.flypaper.model.likelihood.Likelihood;
import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.optimize.Objective;
import dev.flypaper.sample.Leverage;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Scores;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The two-error likelihood of demand on a piecewise-linear budget (Moffitt 1983), bound to a sample.
 *
 * @param held the fixed parameters, and NaN for the free ones
 */
record KinkedLikelihood(
        KinkedSpec spec,
        ParameterIndex layout,
        double[] held,
        double[][] basis,
        List<Constraint> constraints,
        KinkedStartValues startValues,
        Identification diagnosis)
        implements Likelihood<KinkedBlock> {

    @Override
    public List<String> parameters() {
        return layout.names();
    }

    /** The first release lost the segment beyond a very steep bracket. */
    @Override
    public int revision() {
        return 1;
    }

    @Override
    public KinkedBlock prepare(ModelFrame frame) {
        return spec.prepare(frame);
    }

    @Override
    public Objective weigh(KinkedBlock block, double[] weights) {
        WeightedRows rows = new WeightedRows(layout, block, weights);
        return (point, gradient) -> {
            double[] byParameter = new double[gradient.length];
            double value = rows.logLikelihood(preferences(point), byParameter);
            System.arraycopy(Matrices.times(byParameter, basis), 0, gradient, 0, gradient.length);
            return Double.isFinite(value) && Matrices.isFinite(gradient) ? value : Double.NEGATIVE_INFINITY;
        };
    }

    @Override
    public Scores<KinkedBlock> scores(double[] point) {
        return (block, sink) -> {
            Preferences preferences = preferences(point);
            RowDensity density = new RowDensity(block.budgets(), preferences);
            double[] byParameter = new double[point.length];
            for (int row = 0; row < block.size(); row++) {
                Arrays.fill(byParameter, 0);
                density.logDensity(row, preferences.index(block.design(), row), block.outcomes()[row]);
                density.addGradient(layout, block.design(), row, 1, byParameter);
                sink.accept(row, Matrices.times(byParameter, basis));
            }
        };
    }

    @Override
    public List<PostEstimation<KinkedBlock>> postEstimation() {
        List<PostEstimation<KinkedBlock>> parts = new ArrayList<>();
        parts.add(new Elasticities(spec.form(), layout));
        parts.add(new FitPlots(spec, layout));
        parts.add(new KinkDistances());
        if (!spec.scenarios().isEmpty()) {
            parts.add(new ScenarioTerms(
                    spec, layout, startValues.scales(), startValues.slutsky().formula()));
        }
        if (layout.hasFlypaper() && Double.isNaN(held[layout.flypaper()])) {
            parts.add(new FlypaperRatio());
        }
        if (spec.form() instanceof WrittenDemand && layout.hasFlypaper()) {
            parts.add(new SlutskyCheck(layout, 1e-7 * startValues.scales().outcome()));
        }
        if (!Double.isNaN(spec.naiveMargin())) {
            parts.add(new NaiveOls(spec, layout));
        }
        return parts;
    }

    /**
     * A row's information is taken to be that of a normal regression on its x, or the square of its score if that is
     * more. The score alone would not do, since it is 0 for the only row of a dummy.
     */
    @Override
    public Optional<Scores<KinkedBlock>> leverages(double[] point, double[][] covariance) {
        return Optional.of((block, sink) -> {
            Preferences preferences = preferences(point);
            double variance = Math.pow(preferences.taste(), 2) + Math.pow(preferences.noise(), 2);
            double[][] columns = block.observed(preferences.flypaper());
            double[] regressors = new double[point.length];
            scores(point).visit(block, (row, score) -> {
                Arrays.setAll(regressors, j -> j <= layout.lastEffect() ? columns[j][row] : 0);
                double linear = Matrices.quadratic(covariance, Matrices.times(regressors, basis)) / variance;
                sink.accept(row, new double[] {Math.max(linear, Matrices.quadratic(covariance, score))});
            });
        });
    }

    /** That of a normal regression on the observed segment, since the observed information swings wildly near a kink. */
    @Override
    public Leverage<KinkedBlock> partialLeverage(double[] point) {
        return Leverage.ofRoots((block, sink) -> {
            Preferences preferences = preferences(point);
            double deviation = Math.hypot(preferences.taste(), preferences.noise());
            double[][] columns = block.observed(preferences.flypaper());
            double[] regressors = new double[point.length];
            double[] spread = new double[point.length];
            spread[layout.taste()] = Math.sqrt(2) * preferences.taste() / deviation;
            spread[layout.noise()] = Math.sqrt(2) * preferences.noise() / deviation;
            double[] ofSpread = Matrices.times(spread, basis);
            for (int row = 0; row < block.size(); row++) {
                for (int j = 0; j <= layout.lastEffect(); j++) {
                    regressors[j] = columns[j][row];
                }
                sink.accept(row, Matrices.times(regressors, basis));
                sink.accept(row, ofSpread);
            }
        });
    }

    @Override
    public Optional<Scores<KinkedBlock>> logDensities(double[] point) {
        return Optional.of((block, sink) -> {
            Preferences preferences = preferences(point);
            RowDensity density = new RowDensity(block.budgets(), preferences);
            for (int row = 0; row < block.size(); row++) {
                sink.accept(row, new double[] {
                    density.logDensity(row, preferences.index(block.design(), row), block.outcomes()[row])
                });
            }
        });
    }

    @Override
    public Map<String, double[]> predict(ModelFrame frame, double[] parameters) {
        return new KinkedPredictions(spec, layout, startValues.scales()).of(prepare(frame), parameters);
    }

    @Override
    public Optional<OutcomeSimulator> simulator(double[] parameters) {
        return Optional.of((frame, random) -> simulate(frame, layout.read(parameters), random));
    }

    private ModelFrame simulate(ModelFrame frame, Preferences preferences, RandomStream random) {
        double[][] columns = spec.columns(frame);
        UtilityEnvelope envelope =
                new UtilityEnvelope(spec.budget().build(frame, spec.form(), preferences.flypaper()), preferences);
        double[] quantities = new double[frame.size()];
        for (int row = 0; row < quantities.length; row++) {
            if (!envelope.solve(row)) {
                throw new InputException("In row " + frame.rowNumbers()[row] + ", demand is not a finite number.");
            }
            double taste = preferences.index(columns, row) + preferences.taste() * random.normal();
            int rank = envelope.rankAt(taste);
            double observed =
                    spec.form().quantity(envelope.desired(rank, taste) + preferences.noise() * random.normal());
            quantities[row] = envelope.isCorner(rank) || (spec.budget().corner() && observed < 0) ? 0 : observed;
        }
        return frame.withNumbers(spec.outcome().expression(), quantities);
    }

    /** A sigma held at 0 stays exactly 0, since one of 1e-17 is a different model. */
    private Preferences preferences(double[] point) {
        double[] parameters = Matrices.times(basis, point);
        for (int sigma : new int[] {layout.taste(), layout.noise()}) {
            parameters[sigma] = held[sigma] == 0 ? 0 : parameters[sigma];
        }
        return layout.read(parameters);
    }
}
