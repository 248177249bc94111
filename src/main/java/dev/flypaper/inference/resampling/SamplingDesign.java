package dev.flypaper.inference.resampling;

import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.Variable;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Strata;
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
 * @param supplied the columns of replicate weights
 * @param sizes null until the rows are counted, and then unless there are strata or emptied units or the scheme needs them
 */
public record SamplingDesign(
        @Nullable Variable weights,
        @Nullable Variable counts,
        @Nullable Variable cluster,
        @Nullable Variable strata,
        double scale,
        List<Variable> supplied,
        @Nullable Strata sizes,
        @Nullable UnitRanks ranks)
        implements Serializable {
    public SamplingDesign(
            @Nullable Variable weights,
            @Nullable Variable counts,
            @Nullable Variable cluster,
            @Nullable Variable strata,
            double scale) {
        this(weights, counts, cluster, strata, scale, List.of(), null, null);
    }

    public SamplingDesign withSupplied(List<Variable> columns) {
        return new SamplingDesign(weights, counts, cluster, strata, scale, columns, sizes, ranks);
    }

    /** The variables that say which unit a row belongs to. */
    public SamplingDesign unitsOnly() {
        return new SamplingDesign(null, counts, cluster, strata, 1);
    }

    /** With the sizes of its strata, and with its units numbered if the scheme needs that. */
    public SamplingDesign counted(Strata found, ResamplingScheme scheme, Blocks<ModelFrame> frames) {
        boolean follows = scheme.has(ResamplingScheme.Property.FOLLOWS_DESIGN);
        boolean plain = strata == null && found.emptied()[0] == 0 && !follows;
        return new SamplingDesign(
                weights,
                counts,
                cluster,
                strata,
                scale,
                supplied,
                plain ? null : found,
                follows ? UnitRanks.of(frames.map(this::units), found.count(), cluster != null) : null);
    }

    public List<Variable> variables() {
        return Stream.concat(Stream.of(weights, counts, cluster, strata), supplied.stream())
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
        return new SamplingDesign(weights, counts, cluster, strata, rows / total, supplied, sizes, ranks);
    }

    public SamplingUnits units(ModelFrame frame) {
        SamplingUnits units = new SamplingUnits(
                frame.rowNumbers(),
                weights == null ? null : Matrices.scaled(scale, frame.numbers(weights.expression())),
                counts == null ? null : frame.numbers(counts.expression()),
                cluster == null ? null : frame.keys(cluster.expression()),
                strata == null ? null : frame.codes(strata.expression()),
                sizes,
                null,
                supplied.stream()
                        .map(column -> frame.numbers(column.expression()))
                        .toArray(double[][]::new),
                scale);
        return ranks == null || frame.size() == 0 ? units : units.ranked(ranks);
    }

    /** The design of {@link #individuals}, in which each row is one. */
    public SamplingDesign uncounted() {
        return new SamplingDesign(weights, null, cluster, strata, scale, supplied, sizes, null);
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
