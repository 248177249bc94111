package dev.flypaper.model.rank;

import dev.flypaper.design.Aliasing;
import dev.flypaper.design.Columns;
import dev.flypaper.design.NamedColumn;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.Predictor;
import dev.flypaper.model.TestResult;
import dev.flypaper.model.Trace;
import dev.flypaper.model.leastsquares.Factorizer;
import dev.flypaper.model.leastsquares.GaussianErrors;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.model.leastsquares.Residuals;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Fits the unrestricted and the reduced-rank regression (Anderson 1951), and tests one against the other. */
record RankEstimator(RankTerms layout, Factorizer factorizer, List<String> terms)
        implements Estimator<OrthonormalBlock> {
    /** How far the statistic's mean may exceed the chi-square's before the reader is told. */
    private static final double INFLATED = 1.5;

    /** The coefficients of both models. */
    @Override
    public int parameterCount() {
        return 2 * layout.shape().regressors() * layout.shape().outcomes().size();
    }

    @Override
    public OrthonormalBlock prepare(ModelFrame frame) {
        return factorizer.prepare(frame, layout.shape().matrix(frame));
    }

    @Override
    public Fit<OrthonormalBlock> fit(WeightedSample<OrthonormalBlock> rows) {
        Factorizer.Factored factored = factorizer.factor(rows);
        CanonicalCorrelations solution = CanonicalCorrelations.of(layout.shape(), factored.factor());
        double[] values = layout.values(solution);
        Map<String, Notice> notes = new HashMap<>();
        for (int i = 0; i < values.length; i++) {
            if (Double.isNaN(values[i])) {
                String reason = terms.get(i).matches("(share|direct):.*")
                        ? "the restricted regressors have no effect on the total"
                        : "the outcome's mean is zero, or a regressor has no derivative at the means";
                notes.put(terms.get(i), NoticeCode.UNDEFINED.of(reason));
            }
        }
        for (int i = layout.shape().rank(); i < solution.odds().length; i++) {
            notes.put(
                    "correlation:" + (i + 1),
                    NoticeCode.NOT_A_TEST.of(
                            "a correlation cannot be negative, so its interval does not test for zero: use the rank test"));
        }
        TestResult test = TestResult.chiSquare(
                "rank", solution.statistic(), layout.shape().degrees());

        double nullMean = NullMeanCorrection.of(solution, solution.qr(), factored.of(rows));
        RankColumns shape = layout.shape();
        int outcomes = shape.outcomes().size();
        // Those of the bureaucratic model, with the covariance of its errors.
        int free = (shape.regressors() + shape.absorbed()) * outcomes - shape.degrees() + outcomes * (outcomes + 1) / 2;
        Diagnostics diagnostics = new Diagnostics(
                List.of(test.withBootstrap()),
                warnings(test, nullMean),
                notes,
                List.of(),
                Residuals.rSquared(factored.factor(), bureaucratic(values)));
        RankRefitter refitter =
                new RankRefitter(this, solution.departure(), nullMean * Residuals.observations(solution.qr()));
        Estimate estimate = Estimate.ok(solution.logLikelihood(), values);
        return new Fit<>(
                this,
                estimate,
                free,
                diagnostics,
                factorizer.refitter(refitter),
                (frame, signs) -> flip(factored, values, frame, signs));
    }

    @Override
    public Linearization<OrthonormalBlock> linearize(WeightedSample<OrthonormalBlock> rows, Estimate around) {
        Factorizer.Factored factored = factorizer.factor(rows);
        return RankErrors.linearize(
                        layout,
                        Aliasing.of(factored.factor(), layout.shape().regressors())
                                .factor())
                .on(factored.columns());
    }

    @Override
    public Optional<Scores<OrthonormalBlock>> logDensities(WeightedSample<OrthonormalBlock> rows, Estimate at) {
        return errors(rows, at).map(errors -> errors);
    }

    /** The likelihood is the bureaucratic model's, whose coefficients follow the political one's. */
    @Override
    public Trace trace(WeightedSample<OrthonormalBlock> rows, Estimate around, Linearization<OrthonormalBlock> linear) {
        return factorizer.trace(
                rows,
                errors(rows, around).orElseThrow(),
                linear,
                terms,
                IntStream.range(parameterCount() / 2, parameterCount()),
                layout.shape().regressors());
    }

    private Optional<GaussianErrors<OrthonormalBlock>> errors(WeightedSample<OrthonormalBlock> rows, Estimate at) {
        RankColumns shape = layout.shape();
        Factorizer.Factored factored = factorizer.factor(rows);
        Aliasing aliasing = Aliasing.of(factored.factor(), shape.regressors());
        double[] values = layout.values(CanonicalCorrelations.of(shape, aliasing.factor()), aliasing.unidentified());
        return factorizer.errors(rows, factored, bureaucratic(values), at.logLikelihood());
    }

    /** Those of the bureaucratic model, as the likelihood is. */
    @Override
    public Predictor predictor(WeightedSample<OrthonormalBlock> rows, Estimate at) {
        RankColumns shape = layout.shape();
        Factorizer.Factored factored = factorizer.factor(rows);
        double[][] weights = bureaucratic(layout.values(CanonicalCorrelations.of(shape, factored.factor())));
        return Residuals.predictor(
                NamedColumn.names(shape.outcomes()),
                frame -> factored.columns()
                        .over(factorizer.plain(frame, shape.matrix(frame)))
                        .times(weights));
    }

    /** The weights on the columns that give that model's residuals. */
    private double[][] bureaucratic(double[] values) {
        int outcomes = layout.shape().outcomes().size();
        return IntStream.range(0, outcomes)
                .mapToObj(s -> residualWeights(values, outcomes, s))
                .toArray(double[][]::new);
    }

    /** @param skipped how many equations' coefficients precede those of the model */
    private double[] residualWeights(double[] values, int skipped, int equation) {
        RankColumns shape = layout.shape();
        double[] weights = new double[shape.width()];
        for (int j = 0; j < shape.regressors(); j++) {
            weights[j] = -values[(skipped + equation) * shape.regressors() + j];
        }
        weights[shape.regressors() + equation] = 1;
        return weights;
    }

    /** Flips the political model's residuals, all of a row's together. */
    private ModelFrame flip(Factorizer.Factored factored, double[] values, ModelFrame frame, double[] signs) {
        RankColumns shape = layout.shape();
        Columns columns = factored.columns().over(factorizer.plain(frame, shape.matrix(frame)));
        ModelFrame flipped = frame;
        for (int s = 0; s < shape.outcomes().size(); s++) {
            double[] residual = residualWeights(values, 0, s);
            flipped = Residuals.flip(flipped, shape.outcomes().get(s).name(), columns.times(residual), signs);
        }
        return flipped;
    }

    private static List<Notice> warnings(TestResult test, double nullMean) {
        String text = "The errors are correlated within clusters or unequal in variance: a true rank would give a"
                + " statistic near " + Math.round(nullMean) + ", not " + Math.round(test.degrees())
                + ". Read the bootstrap p-value of the rank test, which is most accurate with scheme = pairs or wild.";
        return nullMean <= INFLATED * test.degrees() ? List.of() : List.of(NoticeCode.INFLATED_TEST.of(text));
    }
}
