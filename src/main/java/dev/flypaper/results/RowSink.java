package dev.flypaper.results;

import dev.flypaper.message.Labelled;
import org.jspecify.annotations.Nullable;

/** Receives a table's rows, each with a value for every column in order. */
@FunctionalInterface
public interface RowSink {
    void add(@Nullable Object... row);

    /** A sink that turns NaN, infinities and empty text into null, and an enum into its label. */
    default RowSink withNulls() {
        return row -> {
            for (int j = 0; j < row.length; j++) {
                boolean absent = row[j] instanceof Double number ? !Double.isFinite(number) : "".equals(row[j]);
                row[j] = absent ? null : row[j] instanceof Labelled constant ? constant.label() : row[j];
            }
            add(row);
        };
    }
}
