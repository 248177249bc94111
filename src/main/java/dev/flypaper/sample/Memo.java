package dev.flypaper.sample;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What has been worked out from a block, kept for as long as the block is. It serves many threads, and travels empty. */
public final class Memo implements Serializable {
    private transient @Nullable Map<Object, Object> values;

    @SuppressWarnings("unchecked") // A key stands for one computation, and so for one type.
    public synchronized <T> T get(Object key, Supplier<T> computation) {
        if (values == null) {
            values = new HashMap<>();
        }
        return (T) values.computeIfAbsent(key, absent -> computation.get());
    }
}
