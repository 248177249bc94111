package dev.flypaper.model.ordered;

import dev.flypaper.design.Design;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.likelihood.MleContext;
import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Rubinfeld, Shapiro and Roberts's demand for spending, recovered from the probit by dividing through by b_A.
 *
 * @param instruments the names of their design columns; none for the single-equation model
 */
record TieboutTerms(LatentIndex index, List<String> instruments) implements PostEstimation<OrderedBlock> {
    /** Below this likelihood ratio for b_A = 0, about three standard errors, resamples reach the pole. */
    private static final double WEAK = 9;

    @Override
    public List<String> terms() {
        List<String> demand = new ArrayList<>(List.of(Design.INTERCEPT));
        demand.addAll(index.design().names().subList(0, actualAt()));
        List<String> terms =
                new ArrayList<>(demand.stream().map(name -> "demand:" + name).toList());
        terms.addAll(List.of("survey:threshold", "survey:sigma"));
        if (!instruments.isEmpty()) {
            terms.add("survey:lambda");
            Stream.concat(demand.stream(), instruments.stream()).forEach(name -> terms.add("matching:" + name));
        }
        return terms;
    }

    @Override
    public double[] values(WeightedSample<OrderedBlock> rows, double[] parameters) {
        double sigma = -1 / parameters[actualAt()];
        double lower = parameters[index.slopes()];
        double upper = parameters[index.slopes() + 1];
        double[] demand = Matrices.scaled(
                sigma, Concat.join(new double[] {-(lower + upper) / 2}, Arrays.copyOf(parameters, actualAt())));
        double[] survey = {sigma * (upper - lower) / 2, sigma};
        if (instruments.isEmpty()) {
            return Concat.join(demand, survey);
        }
        int residualAt = index.size();
        double[] matching =
                Arrays.copyOfRange(parameters, residualAt + 1, residualAt + 1 + demand.length + instruments.size());
        Matrices.addTo(matching, -1, Arrays.copyOf(demand, matching.length));
        return Concat.join(demand, survey, new double[] {sigma * parameters[residualAt]}, matching);
    }

    @Override
    public Diagnostics diagnostics(MleContext<OrderedBlock> mle) {
        String actual = index.design().names().get(actualAt());
        List<Notice> warnings = new ArrayList<>();
        if (mle.best().values()[actualAt()] >= 0) {
            warnings.add(NoticeCode.AGAINST_THEORY.of(
                    "People ask for more where '" + actual + "' is higher, which the model cannot explain:"
                            + " survey:sigma is negative. Check that model.levels runs less, same, more."));
        }
        if (!mle.isFixed(actual) && mle.ratio(mle.holding(actual, 0)) < WEAK) {
            warnings.add(
                    NoticeCode.WEAK_DENOMINATOR.of(
                            "The slope of '" + actual
                                    + "' is weak, and the demand, survey and matching terms divide by it."
                                    + " Their draws have heavy tails and may change sign: trust the interval, not the standard error."));
        }
        return Diagnostics.of(List.of(), warnings);
    }

    private int actualAt() {
        return index.slopes() - 1;
    }
}
