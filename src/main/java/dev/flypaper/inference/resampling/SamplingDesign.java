package dev.flypaper.inference.resampling;

import dev.flypaper.model.Variable;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The variables that say how the rows were sampled.
 *
 * @param scale brings the sampling weights to a mean of 1
 */
public record SamplingDesign(
        @Nullable Variable weights,
        @Nullable Variable counts,
        @Nullable Variable cluster,
        @Nullable Variable strata,
        double scale)
        implements Serializable {

    public List<Variable> variables() {
        return Stream.of(weights, counts, cluster, strata)
                .filter(Objects::nonNull)
                .toList();
    }

    /** With the scale that these rows call for. */
    public SamplingDesign scaledTo(Blocks<ModelFrame> frames, long rows) {
        if (weights == null) {
            return this;
        }
        String column = weights.expression();
        double total = frames.reduce(frame -> Matrices.sum(frame.numbers(column)), Double::sum);
        return new SamplingDesign(weights, counts, cluster, strata, rows / total);
    }

    public SamplingUnits units(ModelFrame frame) {
        return new SamplingUnits(
                frame.rowNumbers(),
                weights == null ? null : Matrices.scaled(scale, frame.numbers(weights.expression())),
                counts == null ? null : frame.numbers(counts.expression()),
                cluster == null ? null : frame.keys(cluster.expression()),
                strata == null ? null : frame.codes(strata.expression()));
    }

    /** The design of {@link #individuals}, in which each row is one. */
    public SamplingDesign uncounted() {
        return new SamplingDesign(weights, null, cluster, strata, scale);
    }

    /** The frame with a row for each individual. The counts' column keeps its values, since the model may use it too. */
    public ModelFrame individuals(ModelFrame frame) {
        if (counts == null) {
            return frame;
        }
        double[] sizes = frame.numbers(counts.expression());
        return frame.select(IntStream.range(0, sizes.length)
                .flatMap(row -> IntStream.range(0, (int) sizes[row]).map(copy -> row))
                .toArray());
    }
}
