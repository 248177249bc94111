package dev.flypaper.column;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Consecutive rows, by column.
 *
 * @param firstRow the first row's place in the data, from 1
 */
@DefaultSerializer(JavaSerializer.class) // See JavaSerialized.
public record Batch(long firstRow, int size, List<Column> columns) implements Serializable {
    /** The most rows that a reader puts in one batch. */
    public static final int ROWS = 32_768;

    /** The same rows with other columns. */
    public Batch with(List<Column> others) {
        return new Batch(firstRow, size, others);
    }

    /** The memory held, roughly. */
    public long bytes() {
        return columns.stream().mapToLong(Column::bytes).sum();
    }

    /** This batch cut into batches of at most so many rows. */
    public List<Batch> slices(int rows) {
        if (size <= rows) {
            return List.of(this);
        }
        List<Batch> slices = new ArrayList<>();
        for (int start = 0; start < size; start += rows) {
            int from = start;
            int to = Math.min(size, from + rows);
            slices.add(new Batch(
                    firstRow + from,
                    to - from,
                    columns.stream().map(column -> column.slice(from, to)).toList()));
        }
        return slices;
    }

    /** Consecutive batches as one. */
    public static Batch join(List<Batch> batches) {
        Batch first = batches.get(0);
        if (batches.size() == 1) {
            return first;
        }
        int size = Math.toIntExact(batches.stream().mapToLong(Batch::size).sum());
        List<Column> columns = new ArrayList<>();
        for (int j = 0; j < first.columns.size(); j++) {
            double[] values = first.columns.get(j).values() == null ? null : new double[size];
            String[] texts = null;
            int at = 0;
            for (Batch batch : batches) {
                Column run = batch.columns.get(j);
                if (values != null) {
                    System.arraycopy(run.numbers(), 0, values, at, batch.size);
                }
                if (run.texts() != null) {
                    texts = texts == null ? new String[size] : texts;
                    System.arraycopy(run.texts(), 0, texts, at, batch.size);
                }
                at += batch.size;
            }
            columns.add(new Column(values, texts));
        }
        return new Batch(first.firstRow, size, columns);
    }
}
