package dev.flypaper.io.dataset;

import dev.flypaper.api.InputException;
import dev.flypaper.column.Batch;
import dev.flypaper.column.ColumnResolver;
import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Field;
import dev.flypaper.column.Labels;
import dev.flypaper.io.dataset.JsonLines.ValueKind;
import dev.flypaper.io.input.DataFile;
import dev.flypaper.io.input.DataFiles;
import dev.flypaper.io.input.DataOptions;
import dev.flypaper.io.input.ForeignFormats;
import dev.flypaper.io.input.Input;
import dev.flypaper.io.text.TextFile;
import dev.flypaper.io.text.TypeInference;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Files with one JSON object on each line, parsed by Spark SQL. A first pass takes the place of Spark's inference of the
 * schema, which would turn a column of numbers into text, silently, for one stray word.
 */
public final class JsonLinesInput {
    private JsonLinesInput() {}

    public static Input open(DataFiles data, DataOptions options) {
        List<JsonLines> spans = spans(data, options);
        Map<String, Map<ValueKind, String>> keys = merge(spans, data.runner().map(spans, span -> span.survey(options)));
        List<String> names = List.copyOf(keys.keySet());
        ColumnResolver resolver = new ColumnResolver(names);
        Set<Integer> typed =
                options.types().keySet().stream().map(resolver::find).collect(Collectors.toSet());
        List<Field> fields = new ArrayList<>();
        keys.forEach((name, kinds) -> fields.add(field(name, kinds, typed.contains(fields.size()))));
        StructType schema = DataTypes.createStructType(names.stream()
                .map(name -> DataTypes.createStructField(name, DataTypes.StringType, true))
                .toList());

        SparkSession session = DatasetInput.session(data);
        JavaRDD<String> lines = data.runner()
                .tasks()
                .parallelize(spans)
                .flatMap(span -> span.open().read());
        Dataset<Row> rows = session.read()
                .schema(schema)
                .option("mode", "FAILFAST")
                .option("columnNameOfCorruptRecord", "\0")
                .json(session.createDataset(lines.rdd(), Encoders.STRING()));
        JavaRDD<Batch> batches = DatasetInput.batches(
                rows, fields, IntStream.range(0, fields.size()).toArray());
        return Snapshot.take(
                batches,
                fields,
                data.files().size(),
                partition -> spans.get(partition).fileNumber(),
                data.note("JSON lines"));
    }

    /** A value of a column of numbers, from the text that Spark gives for it. Any word left in it means missing. */
    static @Nullable Object number(String text) {
        if (Labels.isNumeral(text)) {
            return text.length() > 15 && Labels.isCode(text) ? new BigDecimal(text) : (Object) Double.valueOf(text);
        }
        return switch (text.replace("\"", "")) {
            case "true" -> 1.0;
            case "false" -> 0.0;
            case "Infinity", "+Infinity", "INF", "+INF" -> Double.POSITIVE_INFINITY;
            case "-Infinity", "-INF" -> Double.NEGATIVE_INFINITY;
            default -> null;
        };
    }

    private static List<JsonLines> spans(DataFiles data, DataOptions options) {
        List<JsonLines> spans = new ArrayList<>();
        for (int i = 0; i < data.files().size(); i++) {
            DataFile file = data.files().get(i);
            TextFile source = file.reading(() -> TextFile.ofLines(file, options));
            long[] starts = source.splitStarts(0, data.runner().splitBytes());
            for (int k = 0; k < starts.length; k++) {
                spans.add(new JsonLines(i, source, starts[k], k + 1 < starts.length ? starts[k + 1] : Long.MAX_VALUE));
            }
        }
        return spans;
    }

    /** Adds the surveys up in order, which gives a fault its true line. */
    private static Map<String, Map<ValueKind, String>> merge(List<JsonLines> spans, List<JsonLines.Survey> surveys) {
        Map<String, Map<ValueKind, String>> keys = new LinkedHashMap<>();
        long lines = 0;
        long objects = 0;
        for (int i = 0; i < spans.size(); i++) {
            JsonLines.Survey survey = surveys.get(i);
            TextFile source = spans.get(i).source();
            lines = survey.lines() + (spans.get(i).from() == 0 ? 0 : lines);
            objects += survey.objects();
            if (survey.fault() != null) {
                throw new InputException("On " + source.place(lines) + ", " + survey.fault());
            }
            survey.keys()
                    .forEach((key, kinds) -> kinds.forEach(
                            keys.computeIfAbsent(key, each -> new EnumMap<>(ValueKind.class))::putIfAbsent));
        }
        if (keys.isEmpty()
                || (objects == 1 && keys.values().stream().anyMatch(kinds -> kinds.containsKey(ValueKind.NESTED)))) {
            throw spans.get(0)
                    .source()
                    .file()
                    .fault(keys.isEmpty() ? "is empty." : "is " + ForeignFormats.JSON_DOCUMENT);
        }
        return keys;
    }

    /** A column with a type from the job is read as text, and converted like that of any typed format. */
    private static Field field(String name, Map<ValueKind, String> kinds, boolean typeGiven) {
        if (kinds.containsKey(ValueKind.NESTED)) {
            return Field.nested(name, "lists or records");
        }
        Optional<String> word = Stream.of(ValueKind.TEXT, ValueKind.NUMERAL, ValueKind.DATE, ValueKind.TIMESTAMP)
                .filter(kinds::containsKey)
                .map(kinds::get)
                .findFirst();
        if (word.isEmpty() && (kinds.containsKey(ValueKind.NUMBER) || !kinds.containsKey(ValueKind.ABSENT))) {
            return Field.of(name, ColumnType.NUMBER);
        }
        if (kinds.containsKey(ValueKind.NUMBER) && !typeGiven) {
            return Field.unusable(
                    name,
                    "numbers and text",
                    "The column '" + name + "' holds numbers, and also the text " + Labels.quoted(word.orElseThrow())
                            + ". Mend it, or list it in data.missing, or set data.types { \"" + name
                            + "\" = number } or text.");
        }
        if (typeGiven
                || Stream.of(ValueKind.TEXT, ValueKind.NUMERAL, ValueKind.ABSENT)
                        .anyMatch(kinds::containsKey)) {
            return new Field(name, ColumnType.TEXT, "text", null, typeGiven ? List.of() : doubts(name, kinds));
        }
        return Field.of(name, kinds.containsKey(ValueKind.TIMESTAMP) ? ColumnType.TIMESTAMP : ColumnType.DATE);
    }

    private static List<Notice> doubts(String name, Map<ValueKind, String> kinds) {
        String numeral = kinds.get(ValueKind.NUMERAL);
        if (numeral != null) {
            return List.of(
                    NoticeCode.READ_AS_TEXT.of("The column '" + name + "' is read as text, since numbers such as "
                            + Labels.quoted(numeral) + " are in quotes. Set data.types { \"" + name
                            + "\" = number } to change that, or text to confirm it."));
        }
        String example = Labels.quoted(kinds.getOrDefault(ValueKind.TEXT, ""));
        return TypeInference.timeAsText(example, example + " in the column '" + name + "'").stream()
                .toList();
    }
}
