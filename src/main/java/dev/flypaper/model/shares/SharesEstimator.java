package dev.flypaper.model.shares;

import dev.flypaper.design.Aliasing;
import dev.flypaper.design.Columns;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Fit;
import dev.flypaper.model.FitStatus;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.Predictor;
import dev.flypaper.model.Refitter;
import dev.flypaper.model.Regression;
import dev.flypaper.model.Trace;
import dev.flypaper.model.leastsquares.GaussianErrors;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.sample.Weights;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Fits the log shares by generalized least squares, and adds their elasticities.
 *
 * @param revision 1 under sampling weights, which the first release counted in the degrees of freedom
 */
record SharesEstimator(
        SharesModel model,
        PanelGls solver,
        PanelGls.Bases bases,
        Elasticities elasticities,
        List<String> terms,
        int revision)
        implements Estimator<Panel> {
    private static final String AT_ZERO = "sigma:category is at its bound of 0, so the slopes are the pooled ones";

    @Override
    public int parameterCount() {
        return solver.parameters().size();
    }

    @Override
    public Panel prepare(ModelFrame frame) {
        return model.panel(frame);
    }

    @Override
    public Fit<Panel> fit(WeightedSample<Panel> rows) {
        PanelFit solution = solve(rows);
        Estimate estimate = estimate(solution);
        Map<String, Notice> notes = new HashMap<>();
        for (int i = parameterCount(); i < terms.size(); i++) {
            if (Double.isNaN(estimate.values()[i])) {
                notes.put(terms.get(i), NoticeCode.UNDEFINED.of("it has no derivative at the categories' means"));
            }
        }
        if (solution.atBoundary()) {
            notes.put("sigma:category", NoticeCode.BOUNDARY.of("at its bound of 0, where it has no analytic error"));
        }
        List<Notice> warnings = solution.components() == null && Double.isNaN(solution.logLikelihood())
                ? List.of(NoticeCode.EXACT_FIT.of(
                        "The regressors fit the shares exactly, so the standard errors reflect only rounding."))
                : List.of();
        // The slopes, any fixed effects, and the variances.
        double contrasts = solution.copies().contrasts(solution.observations());
        int free = (int) Math.round(contrasts - solution.degrees()) + (solution.components() == null ? 1 : 2);
        Refitter<Panel> refitter =
                resamples -> resamples.each(resample -> Estimate.attempt(() -> estimate(solve(resample))));
        Diagnostics diagnostics = new Diagnostics(
                List.of(), warnings, notes, List.of(), solution.regression().rSquared());
        return new Fit<>(
                this,
                estimate,
                free,
                diagnostics,
                refitter,
                (frame, signs) -> flip(solution, frame, signs),
                (frame, weights) -> regression(solution.regression(), frame, weights),
                null);
    }

    /** Random effects are taken at their estimated variances, so that the transformed rows are a regression too. */
    private Regression.Rows regression(WithinRegression fit, ModelFrame frame, Weights weights) {
        Panel panel = model.panel(frame);
        double[][] basis = Matrices.times(
                Matrices.transpose(fit.qr().leading(fit.size()).inverse()),
                Arrays.copyOf(fit.within().apply(panel).dense(), fit.size()));
        return new Regression.Rows(
                fit.residuals(panel),
                basis,
                model.absorption(WeightedSample.of(frame, weights)).projection(frame, weights));
    }

    @Override
    public Linearization<Panel> linearize(WeightedSample<Panel> rows, Estimate around) {
        return SharesErrors.linearize(solve(rows), elasticities);
    }

    @Override
    public Optional<Scores<Panel>> logDensities(WeightedSample<Panel> rows, Estimate at) {
        return errors(rows, solve(rows)).map(errors -> errors);
    }

    @Override
    public Trace trace(WeightedSample<Panel> rows, Estimate around, Linearization<Panel> linear) {
        PanelFit solution = solve(rows);
        double scale = solution.degrees() / solution.copies().contrasts(solution.observations());
        return Trace.of(rows, linear, IntStream.range(0, solver.regressors().size()), scale, -1)
                .plus(errors(rows, solution).orElseThrow().trace(rows, solver.effects() == Effects.FIXED ? 1 : 0));
    }

    @Override
    public Predictor predictor(WeightedSample<Panel> rows, Estimate at) {
        return SharePredictions.of(model, solver, solve(rows), rows);
    }

    /** The likelihood is that of the contrasts within periods, and each row gets an equal part of its constant. */
    private Optional<GaussianErrors<Panel>> errors(WeightedSample<Panel> rows, PanelFit solution) {
        WithinRegression regression = solution.regression();
        int categories = solver.categories();
        boolean fixed = solver.effects() == Effects.FIXED;
        Blocks.Pass<Panel, int[][]> codes = panel -> {
            int[] periods = Arrays.stream(panel.periods())
                    .map(period -> categories + period)
                    .toArray();
            return fixed ? new int[][] {panel.categories(), periods} : new int[][] {periods};
        };
        double share = solution.copies().contrasts(solution.observations()) / solution.observations();
        return GaussianErrors.of(
                rows,
                panel -> new double[][] {regression.residuals(panel)},
                codes,
                categories + solver.periods(),
                share,
                solution.unidentified().isEmpty() ? solution.logLikelihood() : Double.NaN);
    }

    /** Flips the residual of the log outcome. A random effect is part of that residual; a fixed effect is not. */
    private ModelFrame flip(PanelFit solution, ModelFrame frame, double[] signs) {
        Columns transformed = solution.pooled().within().apply(model.panel(frame));
        double[] residuals = transformed.times(solution.regression().residual());
        double[] amounts = model.amounts(frame).clone();
        Arrays.setAll(amounts, i -> amounts[i] * Math.exp((signs[i] - 1) * residuals[i]));
        return frame.withNumbers(model.amount().expression(), amounts);
    }

    private PanelFit solve(WeightedSample<Panel> rows) {
        return solver.solve(rows, bases);
    }

    private Estimate estimate(PanelFit solution) {
        double[] values = Concat.join(
                solution.parameters(),
                Arrays.stream(elasticities.gradients())
                        .mapToDouble(gradient -> Aliasing.combine(gradient, solution.slopes()))
                        .toArray());
        return solution.atBoundary()
                ? new Estimate(FitStatus.BOUNDARY, AT_ZERO, solution.logLikelihood(), 0, values)
                : Estimate.ok(solution.logLikelihood(), values);
    }
}
