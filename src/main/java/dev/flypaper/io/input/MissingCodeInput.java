package dev.flypaper.io.input;

import dev.flypaper.api.InputException;
import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import dev.flypaper.column.ColumnBuilder;
import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Field;
import dev.flypaper.column.Labels;
import dev.flypaper.spark.Batches;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Typed data under the job's {@code missing} codes and {@code types}. */
public final class MissingCodeInput implements Input {

    private static final Pattern ABSENT = Pattern.compile("(?i)|na|n/a|#n/a|nan|null|\\.");

    private final Input input;
    private final List<ColumnReadOptions> readings;
    private final List<Field> fields = new ArrayList<>();

    private MissingCodeInput(Input input, List<ColumnReadOptions> readings) {
        this.input = input;
        this.readings = readings;
        for (int j = 0; j < readings.size(); j++) {
            Field field = input.fields().get(j);
            ColumnType type = readings.get(j).type();
            fields.add(
                    type == null || type == field.type() || field.fault() != null
                            ? field
                            : Field.of(field.name(), type));
        }
    }

    public static Input of(Input input, DataOptions options) {
        return new MissingCodeInput(
                input,
                ColumnReadOptions.of(input.fields().stream().map(Field::name).toList(), options));
    }

    @Override
    public List<Field> fields() {
        return fields;
    }

    @Override
    public long[] rowsByFile() {
        return input.rowsByFile();
    }

    @Override
    public List<String> notes() {
        return input.notes();
    }

    @Override
    public void release() {
        input.release();
    }

    @Override
    public Batches read(int[] wanted) {
        List<Field> types = Arrays.stream(wanted).mapToObj(fields::get).toList();
        List<ColumnReadOptions> rules =
                Arrays.stream(wanted).mapToObj(readings::get).toList();
        return input.read(wanted)
                .map(batch -> batch.with(IntStream.range(0, wanted.length)
                        .mapToObj(j -> recode(batch, batch.columns().get(j), types.get(j), rules.get(j)))
                        .toList()));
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
