package dev.flypaper.results;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/** One optional column of a row group, as a single page. Doubles are written plainly, and other values as places in a dictionary. */
final class ParquetColumnChunk {
    private final ColumnDescriptor column;
    private final Statistics<?> statistics;
    private final boolean plain;
    private final BitSet absent = new BitSet();
    private final Map<Object, Integer> dictionary = new HashMap<>();
    /** The doubles, or the entries of the dictionary. */
    private ByteBuffer values = ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN);

    private int[] places = new int[64];
    private List<String> lastTexts = List.of();
    private int[] lastPlaces = {};
    private int rows;
    private int present;

    ParquetColumnChunk(ColumnDescriptor column) {
        this.column = column;
        statistics = Statistics.createStats(column.getPrimitiveType());
        plain = column.getPrimitiveType().getPrimitiveTypeName() == PrimitiveTypeName.DOUBLE;
    }

    /** NaN is written as null. */
    void addAll(double[] numbers) {

        for (double number : numbers) {
            add(number);
        }
    }

    /** Adds values of the dictionary. A list that comes again is not looked up again. Returns how many bytes the dictionary has grown by. */
    int addAll(List<String> texts) {
        int before = values.position();
        if (!texts.equals(lastTexts)) {
            lastTexts = texts;
            lastPlaces = texts.stream().mapToInt(this::place).toArray();
        }
        int at = extend(lastPlaces.length);
        System.arraycopy(lastPlaces, 0, places, at, lastPlaces.length);
        return values.position() - before;
    }

    private void add(double value) {
        if (Double.isNaN(value)) {
            addNull();
        } else {
            rows++;
            statistics.updateStats(value);
            room(Double.BYTES).putDouble(value);
        }
    }

    /** Adds a value once, or a value of the dictionary several times. Returns how many bytes the dictionary has grown by. */
    int add(@Nullable Object value, int times) {
        if (value == null || plain) {
            add(value == null ? Double.NaN : (Double) value);
            return 0;
        }
        int before = values.position();
        int at = extend(times);
        Arrays.fill(places, at, at + times, place(value));
        return values.position() - before;
    }

    /** Makes room for more places, and returns where they go. */
    private int extend(int count) {
        if (present + count > places.length) {
            places = Arrays.copyOf(places, 2 * (present + count));
        }
        present += count;
        rows += count;
        return present - count;
    }

    private int place(Object value) {
        Integer known = dictionary.get(value);
        return known == null ? enter(value) : known;
    }

    private void addNull() {
        absent.set(rows++);
        statistics.incrementNumNulls();
    }

    private int enter(Object value) {
        switch (column.getPrimitiveType().getPrimitiveTypeName()) {
            case INT32 -> {
                statistics.updateStats((int) (Integer) value);
                room(Integer.BYTES).putInt((Integer) value);
            }
            case INT64 -> {
                statistics.updateStats((long) (Long) value);
                room(Long.BYTES).putLong((Long) value);
            }
            default -> {
                byte[] text = ((String) value).getBytes(StandardCharsets.UTF_8);
                statistics.updateStats(Binary.fromConstantByteArray(text));
                room(Integer.BYTES + text.length).putInt(text.length).put(text);
            }
        }
        dictionary.put(value, dictionary.size());
        return dictionary.size() - 1;
    }

    private ByteBuffer room(int bytes) {
        if (values.remaining() < bytes) {
            values = ByteBuffer.allocate(2 * (values.position() + bytes))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(values.flip());
        }
        return values;
    }

    @SuppressWarnings("deprecation") // PLAIN_DICTIONARY is what a page of version 1 names, and every reader knows it.
    void writeTo(ParquetFileWriter file) throws IOException {
        file.startColumn(column, rows, CompressionCodecName.UNCOMPRESSED);
        BytesInput body = BytesInput.from(values.array(), 0, values.position());
        if (!dictionary.isEmpty()) {
            file.writeDictionaryPage(new DictionaryPage(body, dictionary.size(), Encoding.PLAIN_DICTIONARY));
            int width = Math.max(1, BytesUtils.getWidthFromMaxInt(dictionary.size() - 1));
            body = BytesInput.concat(BytesInput.from(new byte[] {(byte) width}), runs(places, present, width));
        }
        int[] levels = new int[rows];
        Arrays.fill(levels, 1);
        absent.stream().forEach(row -> levels[row] = 0);
        BytesInput defined = runs(levels, rows, 1);
        BytesInput page = BytesInput.concat(BytesInput.fromInt((int) defined.size()), defined, body);
        file.writeDataPage(
                rows,
                (int) page.size(),
                page,
                statistics,
                rows,
                Encoding.RLE,
                Encoding.RLE,
                dictionary.isEmpty() ? Encoding.PLAIN : Encoding.PLAIN_DICTIONARY);
        file.endColumn();
    }

    /** Parquet's hybrid encoding: a run of eight or more is its length and its value, and other values are packed into bits, eight at a time. */
    private static BytesInput runs(int[] numbers, int count, int width) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (int from = 0, to; from < count; from = to) {
            to = endOfRun(numbers, from, count);
            if (to - from >= 8) {
                BytesUtils.writeUnsignedVarInt((to - from) << 1, out);
                BytesUtils.writeIntLittleEndianPaddedOnBitWidth(out, numbers[from], width);
                continue;
            }
            // Like the library, it puts at most 63 groups under one header.
            to = from + 8;
            while (to < count && to - from < 8 * 63 && endOfRun(numbers, to, Math.min(count, to + 8)) < to + 8) {
                to += 8;
            }
            BytesUtils.writeUnsignedVarInt(((to - from) / 8) << 1 | 1, out);
            out.writeBytes(packed(numbers, from, to, count, width));
        }
        return BytesInput.from(out.toByteArray());
    }

    private static int endOfRun(int[] numbers, int from, int count) {
        int to = from + 1;
        while (to < count && numbers[to] == numbers[from]) {
            to++;
        }
        return to;
    }

    /** From the lowest bit up, with zeros beyond the count. */
    private static byte[] packed(int[] numbers, int from, int to, int count, int width) {
        byte[] bytes = new byte[(to - from) / 8 * width];
        long bits = 0;
        for (int i = from, held = 0, at = 0; i < to; i++) {
            bits |= (long) (i < count ? numbers[i] : 0) << held;
            for (held += width; held >= 8; held -= 8, bits >>>= 8) {
                bytes[at++] = (byte) bits;
            }
        }
        return bytes;
    }
}
