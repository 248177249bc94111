package dev.flypaper.job;

import dev.flypaper.inference.Method;
import dev.flypaper.model.Scheme;
import dev.flypaper.model.Settings;
import dev.flypaper.numeric.RandomStream;
import java.io.Serializable;
import java.util.List;

/** A job's {@code bootstrap} block, less the variables that {@link Sampling} holds. */
public record Bootstrap(int replicates, long seed, Scheme scheme, double level, List<Method> intervals)
        implements Serializable {
    private static final int MOST_REPLICATES = 100_000_000;

    static Bootstrap read(Settings block) {
        block.allow("replicates", "seed", "scheme", "cluster", "strata", "level", "intervals");
        double level = block.number("level", 0.95);
        if (!(level > 0 && level < 1)) {
            throw block.fault("level", "is " + block.text("level") + ", but must lie between 0 and 1, such as 0.95.");
        }
        List<Method> intervals = block.distinctTexts("intervals").stream()
                .map(word -> block.with("intervals", word).choice("intervals", Method.class))
                .toList();
        return new Bootstrap(
                (int) block.whole("replicates", 999, 0, MOST_REPLICATES),
                block.whole("seed", 1, Long.MIN_VALUE, Long.MAX_VALUE),
                block.choice("scheme", Scheme.class),
                level,
                intervals.isEmpty() ? List.of(Method.PERCENTILE) : intervals);
    }

    /** The key of a replicate, numbered from 1. */
    public long key(long replicate) {
        return RandomStream.key(seed, replicate);
    }

    /** The block with its defaults spelled out. */
    Settings spelledOut(Settings block) {
        return block.with("replicates", replicates)
                .with("seed", seed)
                .with("scheme", scheme.label())
                .with("level", level)
                .with("intervals", intervals.stream().map(Method::label).toList());
    }
}
