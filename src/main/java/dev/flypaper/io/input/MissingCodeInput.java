package dev.flypaper.io.input;

import dev.flypaper.api.InputException;
import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import dev.flypaper.column.ColumnBuilder;
import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Field;
import dev.flypaper.column.Labels;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Typed data under the job's {@code missing} codes and {@code types}. */
public final class MissingCodeInput {

    /** Words for a missing value among numbers. */
    public static final Pattern ABSENT = Pattern.compile("(?i)|na|n/a|#n/a|nan|null|\\.");

    private MissingCodeInput() {}

    public static Input of(Input input, DataOptions options) {
        List<ColumnReadOptions> readings = ColumnReadOptions.of(input.names(), options);
        List<Field> fields = new ArrayList<>();
        for (int j = 0; j < readings.size(); j++) {
            Field field = input.fields().get(j);
            ColumnType type = readings.get(j).type();
            fields.add(
                    type == null || type == field.type() || field.fault() != null
                            ? field
                            : Field.of(field.name(), type));
        }
        return input.withColumns(
                fields,
                wanted -> input.read(wanted)
                        .map(batch -> batch.with(IntStream.range(0, wanted.length)
                                .mapToObj(j -> recode(
                                        batch, batch.columns().get(j), fields.get(wanted[j]), readings.get(wanted[j])))
                                .toList())));
    }

    private static Column recode(Batch batch, Column column, Field field, ColumnReadOptions reading) {
        if (reading.type() == null && reading.words().isEmpty()) {
            return column;
        }
        ColumnBuilder builder = new ColumnBuilder(field.type(), batch.size());
        double[] values = column.values();
        for (int i = 0; i < batch.size(); i++) {
            String text = column.text(i);
            if (column.isMissing(i)
                    || (values != null && reading.isMissing(values[i]))
                    || (text != null && reading.words().contains(text))) {
                continue;
            }
            if (values != null || text == null || field.type().isHeldAsText()) {
                builder.copy(i, column);
            } else if (Labels.isNumeral(text.strip())) {
                double value = Double.parseDouble(text);
                if (!reading.isMissing(value)) {
                    builder.number(i, value);
                    builder.text(i, Labels.isCode(text.strip()) ? text.strip() : null);
                }
            } else if (!ABSENT.matcher(text.strip()).matches()) {
                throw new InputException("On row " + (batch.firstRow() + i) + " of the data, " + Labels.quoted(text)
                        + " in the column '" + field.name()
                        + "' is not a number, as data.types requires. Mend it, or list it in data.missing.");
            }
        }
        return builder.build();
    }
}
