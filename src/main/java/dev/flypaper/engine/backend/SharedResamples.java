package dev.flypaper.engine.backend;

import dev.flypaper.inference.resampling.SamplingUnits;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.sample.Weights;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The resamples that have been drawn in one JVM, for the specifications of a grid that have the same units. Nothing is kept
 * until a second specification asks. When it is full it keeps what it has, since each specification goes through the replicates in order.
 */
final class SharedResamples {
    private static final long MOST_BYTES =
            Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 16);

    private record Key(ResamplingScheme scheme, long seed, int replicate) {}

    private final SamplingUnits units;
    private final String firstSpecification;
    private final Map<Key, Weights> drawn = new ConcurrentHashMap<>();
    private volatile boolean shared;

    private SharedResamples(SamplingUnits units, String firstSpecification) {
        this.units = units;
        this.firstSpecification = firstSpecification;
    }

    /** The last one used, if it has these units, or else a new one. */
    static SharedResamples after(@Nullable SharedResamples last, SamplingUnits units, String specification) {
        if (last == null || !last.units.hasSameDraws(units)) {
            return new SharedResamples(units, specification);
        }
        last.shared = last.shared || !last.firstSpecification.equals(specification);
        return last;
    }

    Weights get(ResamplingScheme scheme, long seed, int replicate, Supplier<Weights> draw) {
        if (!shared) {
            return draw.get();
        }
        Key key = new Key(scheme, seed, replicate);
        Weights known = drawn.get(key);
        if (known != null) {
            return known;
        }
        Weights weights = draw.get();
        long bytes = 100 + (weights.ofRows() == weights.ofUnits() ? 9L : 17L) * units.size();
        if (drawn.size() * bytes < MOST_BYTES) {
            drawn.put(key, weights);
        }
        return weights;
    }
}
