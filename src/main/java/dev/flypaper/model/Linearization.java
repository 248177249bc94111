package dev.flypaper.model;

import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.Leverage;
import dev.flypaper.sample.Scores;
import java.io.Serializable;
import java.util.function.UnaryOperator;

/**
 * The terms as linear functions near an estimate, from which the engine takes analytic errors and BCa's acceleration.
 * A term with no such error has a row of NaN.
 *
 * @param jacobian each term's derivative by the model's own coordinates
 * @param covariance the model-based covariance of those coordinates
 * @param influence for each term, the row that turns a weighted score into the change that it makes in the term
 * @param leverage for those rows of influence
 */
public record Linearization<B>(
        double[][] jacobian, double[][] covariance, double[][] influence, Scores<B> scores, Leverage<B> leverage)
        implements Serializable {

    /** The same, on blocks from which a function makes its own. */
    public <C> Linearization<C> on(Blocks.Pass<C, B> view) {
        Leverage<B> own = leverage;
        return new Linearization<>(
                jacobian,
                covariance,
                influence,
                scores.on(view),
                rows -> own.on(rows).on(view));
    }

    /** With the terms' rows changed, as to add or drop some. */
    public Linearization<B> withRows(UnaryOperator<double[][]> change) {
        return new Linearization<>(change.apply(jacobian), covariance, change.apply(influence), scores, leverage);
    }
}
