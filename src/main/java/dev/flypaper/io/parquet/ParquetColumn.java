package dev.flypaper.io.parquet;

import dev.flypaper.column.ColumnBuilder;
import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Field;
import dev.flypaper.column.Labels;
import dev.flypaper.io.input.ClockTimes;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.function.Function;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/** How the values of a Parquet column become numbers or text. Dates and times become ISO text, in UTC. */
record ParquetColumn(Field field, @Nullable Decoder decoder) {
    private static final LocalDateTime EPOCH = LocalDate.EPOCH.atStartOfDay();
    private static final int JULIAN_EPOCH = 2_440_588;

    /** Stores the reader's current value. */
    interface Decoder {
        void store(ColumnReader reader, ColumnBuilder builder, int row);
    }

    static ParquetColumn of(org.apache.parquet.schema.Type column) {
        String name = column.getName();
        if (!column.isPrimitive() || column.isRepetition(org.apache.parquet.schema.Type.Repetition.REPEATED)) {
            return new ParquetColumn(Field.nested(name, "lists or records"), null);
        }
        PrimitiveTypeName stored = column.asPrimitiveType().getPrimitiveTypeName();
        LogicalTypeAnnotation meaning = column.getLogicalTypeAnnotation();
        if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
            return number(
                    name,
                    (reader, builder, row) ->
                            builder.decimal(row, new BigDecimal(unscaled(stored, reader), decimal.getScale())));
        }
        if (meaning instanceof DateLogicalTypeAnnotation) {
            return text(name, ColumnType.DATE, reader -> Labels.of(EPOCH.plusDays(reader.getInteger())));
        }
        if (meaning instanceof TimestampLogicalTypeAnnotation time) {
            ChronoUnit unit = ChronoUnit.valueOf(time.getUnit().name());
            return text(name, ColumnType.TIMESTAMP, reader -> Labels.of(EPOCH.plus(reader.getLong(), unit)));
        }
        if (meaning instanceof TimeLogicalTypeAnnotation time) {
            ChronoUnit unit = ChronoUnit.valueOf(time.getUnit().name());
            return text(
                    name,
                    ColumnType.TEXT,
                    reader -> ClockTimes.text(Duration.of(
                            stored == PrimitiveTypeName.INT32 ? reader.getInteger() : reader.getLong(), unit)));
        }
        boolean unsigned = meaning instanceof IntLogicalTypeAnnotation whole && !whole.isSigned();
        return switch (stored) {
            case BOOLEAN -> number(name, (reader, builder, row) -> builder.number(row, reader.getBoolean() ? 1 : 0));
            case INT32 ->
                number(
                        name,
                        (reader, builder, row) -> builder.whole(
                                row, unsigned ? Integer.toUnsignedLong(reader.getInteger()) : reader.getInteger()));
            case INT64 ->
                number(
                        name,
                        unsigned
                                ? (reader, builder, row) ->
                                        builder.decimal(row, new BigDecimal(Long.toUnsignedString(reader.getLong())))
                                : (reader, builder, row) -> builder.whole(row, reader.getLong()));
            case FLOAT -> number(name, (reader, builder, row) -> builder.single(row, reader.getFloat()));
            case DOUBLE -> number(name, (reader, builder, row) -> builder.number(row, reader.getDouble()));
            case INT96 ->
                text(name, ColumnType.TIMESTAMP, reader -> {
                    ByteBuffer bytes = reader.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
                    return Labels.of(EPOCH.plusNanos(bytes.getLong()).plusDays((long) bytes.getInt() - JULIAN_EPOCH));
                });
            case BINARY ->
                text(name, ColumnType.TEXT, reader -> {
                    String text = reader.getBinary().toStringUsingUTF8();
                    return text.indexOf('\ufffd') < 0 || meaning != null
                            ? text
                            : HexFormat.of().formatHex(reader.getBinary().getBytes());
                });
            case FIXED_LEN_BYTE_ARRAY ->
                meaning == null || meaning.toString().equals("UUID")
                        ? text(
                                name,
                                ColumnType.TEXT,
                                reader -> HexFormat.of()
                                        .formatHex(reader.getBinary().getBytes()))
                        : new ParquetColumn(Field.nested(name, meaning + " values"), null);
        };
    }

    private static BigInteger unscaled(PrimitiveTypeName stored, ColumnReader reader) {
        return switch (stored) {
            case INT32 -> BigInteger.valueOf(reader.getInteger());
            case INT64 -> BigInteger.valueOf(reader.getLong());
            default -> new BigInteger(reader.getBinary().getBytes());
        };
    }

    private static ParquetColumn number(String name, Decoder decoder) {
        return new ParquetColumn(Field.of(name, ColumnType.NUMBER), decoder);
    }

    private static ParquetColumn text(String name, ColumnType type, Function<ColumnReader, String> text) {
        return new ParquetColumn(Field.of(name, type), (reader, builder, row) -> builder.text(row, text.apply(reader)));
    }
}
