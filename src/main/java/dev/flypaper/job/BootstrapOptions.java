package dev.flypaper.job;

import dev.flypaper.api.InputException;
import dev.flypaper.inference.intervals.IntervalType;
import dev.flypaper.inference.resampling.SamplingDesign;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.Settings;
import java.io.Serializable;
import java.util.List;

/** A job's {@code bootstrap} block, less the variables that {@link SamplingDesign} holds. */
public record BootstrapOptions(
        int replicates, long seed, ResamplingScheme scheme, double level, List<IntervalType> intervals)
        implements Serializable {
    private static final int MOST_REPLICATES = 100_000_000;

    static BootstrapOptions read(Settings block) {
        block.allow("replicates", "seed", "scheme", "cluster", "strata", "level", "intervals");
        double level = block.number("level", 0.95);
        if (!(level > 0 && level < 1)) {
            throw block.fault("level", "is " + block.text("level") + ", but must lie between 0 and 1, such as 0.95.");
        }
        List<IntervalType> intervals = block.distinctTexts("intervals").stream()
                .map(word -> block.with("intervals", word).choice("intervals", IntervalType.class))
                .toList();
        return new BootstrapOptions(
                (int) block.whole("replicates", 999, 0, MOST_REPLICATES),
                block.whole("seed", 1, Long.MIN_VALUE, Long.MAX_VALUE),
                block.choice("scheme", ResamplingScheme.class),
                level,
                intervals.isEmpty() ? List.of(IntervalType.PERCENTILE) : intervals);
    }

    /** Refuses a scheme that needs all the rows in one place, which they are not for this reason. */
    public void requirePartitionable(String reason, String alternative) {
        if (!scheme.has(ResamplingScheme.Property.PARTITIONABLE)) {
            throw new InputException(reason + ", but the " + scheme.label() + " scheme needs all the rows in one place."
                    + " Set bootstrap.scheme = poisson (or bayesian)" + alternative + ".");
        }
    }

    /** Whether each replicate needs its own robust errors. */
    public boolean isStudentized() {
        return intervals.contains(IntervalType.STUDENTIZED);
    }

    /** The block with its defaults spelled out. */
    public Settings spelledOut(Settings block) {
        return block.with("replicates", replicates)
                .with("seed", seed)
                .with("scheme", scheme.label())
                .with("level", level)
                .with("intervals", intervals.stream().map(IntervalType::label).toList());
    }
}
