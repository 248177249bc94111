package dev.flypaper.io.dataset;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.flypaper.column.Dates;
import dev.flypaper.column.Labels;
import dev.flypaper.io.input.DataOptions;
import dev.flypaper.io.input.ForeignFormats;
import dev.flypaper.io.input.MissingCodeInput;
import dev.flypaper.io.text.RecordReader;
import dev.flypaper.io.text.TextFile;
import java.io.IOException;
import java.io.Serializable;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** The lines of a JSON file that start from one position up to another. */
record JsonLines(int fileNumber, TextFile source, long from, long to) implements Serializable {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    enum ValueKind {
        NUMBER,
        /** Empty text, or one of the job's codes. */
        MISSING,
        /** A word such as NA, which is missing among numbers and a label among text. */
        ABSENT,
        /** A number in quotes. */
        NUMERAL,
        DATE,
        TIMESTAMP,
        TEXT,
        NESTED
    }

    /**
     * What a first pass found.
     *
     * @param lines how many it read, the last of which is at fault if there is a fault
     * @param keys in the order met, each with the kinds of its values and an example of each kind
     */
    record Survey(
            long lines,
            long objects,
            Map<String, Map<ValueKind, String>> keys,
            @Nullable String fault) implements Serializable {}

    /** Checks that each line is one object, which Spark would report with no line or not at all. */
    Survey survey(DataOptions options) {
        Map<String, Map<ValueKind, String>> keys = new LinkedHashMap<>();
        long lines = 0;
        long objects = 0;
        String line = "";
        try (RecordReader reader = open()) {
            for (; reader.position() < to && reader.next(); lines++) {
                if (reader.width() > 1 || (!reader.isBlank() && reader.isGuessed(0))) {
                    return new Survey(
                            lines + 1,
                            objects,
                            keys,
                            "there is a control character, or text that is not UTF-8. Save it as UTF-8, or set data.encoding.");
                }
                if (!reader.isBlank()) {
                    line = reader.text(0);
                    note(line, options, keys);
                    objects++;
                }
            }
            return new Survey(lines, objects, keys, null);
        } catch (JsonProcessingException e) {
            if (from == 0 && objects == 0 && line.startsWith("{") && !line.endsWith("}")) {
                throw source.file().fault("is " + ForeignFormats.JSON_DOCUMENT);
            }
            return new Survey(
                    lines + 1,
                    objects,
                    keys,
                    "there is not one whole JSON object ("
                            + e.getOriginalMessage().split("[:(\n]", 2)[0].strip() + ").");
        } catch (RecordReader.MalformedRecordException e) {
            return new Survey(
                    lines + 1,
                    objects,
                    keys,
                    "the line is longer than 1 MB, which is the limit, or holds a zero byte.");
        } catch (IOException e) {
            throw source.file().unreadable(e);
        }
    }

    /** The lines that are not blank, for a task. */
    Iterator<String> read() {
        RecordReader reader = source.file().reading(this::open);
        TaskCompletionListener closer = task -> IOUtils.closeQuietly(reader);
        TaskContext.get().addTaskCompletionListener(closer);
        return Stream.generate(() -> source.file()
                        .reading(() -> reader.position() < to && reader.next()
                                ? Optional.of(reader.text(0))
                                : Optional.<String>empty()))
                .takeWhile(Optional::isPresent)
                .map(Optional::get)
                .filter(line -> !line.isEmpty())
                .iterator();
    }

    private RecordReader open() throws IOException {
        RecordReader reader = source.open(Math.max(0, from - 1));
        if (from > 0) {
            reader.skipLine();
        }
        return reader;
    }

    private static void note(String line, DataOptions options, Map<String, Map<ValueKind, String>> keys)
            throws IOException {
        try (JsonParser parser = JSON.createParser(line)) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                throw new JsonParseException(parser, "it does not start with a brace");
            }
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                Map<ValueKind, String> kinds =
                        keys.computeIfAbsent(parser.currentName(), key -> new EnumMap<>(ValueKind.class));
                JsonToken token = parser.nextToken();
                if (token.isStructStart()) {
                    kinds.put(ValueKind.NESTED, "");
                    parser.skipChildren();
                } else if (token == JsonToken.VALUE_STRING) {
                    kinds.putIfAbsent(kind(parser.getText(), parser.currentName(), options), parser.getText());
                } else if (token != JsonToken.VALUE_NULL) {
                    kinds.putIfAbsent(ValueKind.NUMBER, parser.getText());
                }
            }
            if (parser.nextToken() != null) {
                throw new JsonParseException(parser, "more follows the first");
            }
        }
    }

    private static ValueKind kind(String text, String key, DataOptions options) {
        if (text.isEmpty()
                || options.missingIn().getOrDefault(key, options.missing()).contains(text)) {
            return ValueKind.MISSING;
        }
        return MissingCodeInput.ABSENT.matcher(text).matches()
                ? ValueKind.ABSENT
                : switch (Dates.typeOf(text)) {
                    case DATE -> ValueKind.DATE;
                    case TIMESTAMP -> ValueKind.TIMESTAMP;
                    default -> Labels.isNumeral(text) ? ValueKind.NUMERAL : ValueKind.TEXT;
                };
    }
}
