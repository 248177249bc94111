package dev.flypaper.model;

import dev.flypaper.api.InputException;
import dev.flypaper.design.RedundantColumn;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.message.Notice;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;

/** A job's {@code model} block, validated, before it has seen data. */
public interface ModelSpec extends Serializable {

    DataRequirements needs();

    /** The variables that it explains: by default, the first that it needs. */
    default List<Variable> outcomes() {
        return needs().variables().subList(0, 1);
    }

    /** For each row, a key of the values that its likelihood explains. Likelihoods are comparable only where these are equal. */
    default long[] outcomeKeys(ModelFrame frame) {
        return frame.numberKeys(Variable.expressions(outcomes()));
    }

    /** The rows to which its likelihood gives a probability, and not a density. */
    default IntPredicate pointMasses(ModelFrame frame) {
        return row -> false;
    }

    /** The part that a term plays, by which results are ordered and drawn. */
    default TermRole role(String term) {
        return TermRole.ofPlain(term);
    }

    /** Its name in a paper, if that is not just its type. */
    default Optional<String> title() {
        return Optional.empty();
    }

    /** Its terms in a paper's words: by a term's whole name, or by a prefix that ends in a colon, with %s for the rest. */
    default Map<String, String> phrases() {
        return Map.of();
    }

    /** What precedes a column's name in the names of its coefficients, for a column that this key's entries give. */
    default List<String> prefixes(String key) {
        return List.of("");
    }

    /** The regressors that are taken to be correlated with the error. */
    default List<Variable> endogenous() {
        return List.of();
    }

    default List<Variable> instruments() {
        return List.of();
    }

    /** Whether its {@link Fit} has a {@link Regression}. */
    default boolean isRegression() {
        return false;
    }

    /** Whether its {@link Fit} can have a test that holds however weak the instruments are. */
    default boolean hasAndersonRubin() {
        return false;
    }

    /** The columns to leave out, which are sought once {@link #bind} has refused the whole design. */
    default List<RedundantColumn> redundant(Schema schema, WeightedSample<ModelFrame> rows) {
        return List.of();
    }

    /** Levels of factors that predict their rows' outcomes perfectly, and so are left out with those rows. */
    default List<ModelFrame.Level> perfectLevels(Schema schema, WeightedSample<ModelFrame> rows) {
        return List.of();
    }

    /** What a reader should know of these rows before anything is fitted. */
    default List<Notice> notices(WeightedSample<ModelFrame> rows) {
        return List.of();
    }

    /** The scheme that it serves beside the weighted ones. Its {@link Fit} then has the means to draw outcomes. */
    default Optional<ResamplingScheme> redrawScheme() {
        return fixed().map(likelihood -> ResamplingScheme.PARAMETRIC);
    }

    /** The cluster to resample when the job names none. */
    default Optional<String> defaultCluster() {
        return Optional.empty();
    }

    /** The parameters that the job holds, if the model is fitted by maximum likelihood, and otherwise empty. */
    default Optional<Map<String, Double>> fixed() {
        return Optional.empty();
    }

    /** Whether its estimator has a {@link Estimator#simulator}. */
    default boolean simulates() {
        return fixed().isPresent();
    }

    /** Joint tests that come with the model, as a job's {@code tests} block would give them: by name, terms that are all 0 under the null. */
    default Map<String, List<String>> tests(List<String> terms) {
        return Map.of();
    }

    /** An expression for a valid outcome, which stands in when data that has none is simulated. */
    default String placeholderOutcome() {
        return "1";
    }

    /**
     * Checks the data and learns its scales, on the driver. It fits nothing.
     *
     * @throws InputException when these rows cannot serve this model
     */
    Estimator<?> bind(Schema schema, WeightedSample<ModelFrame> rows, RegressorDerivatives derivatives);
}
