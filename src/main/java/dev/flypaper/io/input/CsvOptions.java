package dev.flypaper.io.input;

import dev.flypaper.model.Settings;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the job says of a text file or a sheet. Whatever is absent is detected.
 *
 * @param quote 0 when nothing quotes a field
 * @param backslash whether a backslash escapes the next character of a quoted field
 * @param decimal {@code auto}, {@code point} or {@code comma}
 * @param header the header's line; 0 when there is none, and -1 to detect it
 * @param firstLine the line of the table's first row, or 0 to detect it
 * @param notMissing words such as NA that are real labels in a text column
 * @param flags marks after a number, such as p for provisional, that are ignored
 */
public record CsvOptions(
        @Nullable String sheet,
        @Nullable String encoding,
        @Nullable Character separator,
        char quote,
        boolean backslash,
        String decimal,
        long header,
        long firstLine,
        long lastLine,
        List<String> notMissing,
        List<String> flags)
        implements Serializable {

    private static final Map<String, Character> NAMED =
            Map.of("comma", ',', "semicolon", ';', "tab", '\t', "\\t", '\t', "bar", '|', "space", ' ');

    static CsvOptions read(Settings data) {
        Character separator = data.has("separator") ? NAMED.get(data.text("separator")) : null;
        if (separator == null && data.has("separator")) {
            separator = character(data, "separator", "comma, semicolon, tab, bar, space");
        }
        char quote = '"';
        if (data.has("quote")) {
            quote = data.text("quote").equals("none") ? '\0' : character(data, "quote", "none");
        }
        if (separator != null && separator == quote) {
            throw data.fault("separator", "cannot also be the quote.");
        }
        long header = data.whole("header", -1, 0, 10_000);
        long firstLine = data.whole("first-line", 0, 1, 10_000);
        if (firstLine > 0 && firstLine <= header) {
            throw data.fault(
                    "first-line",
                    "is " + firstLine + ", but the first row must come after the header on line " + header + ".");
        }
        if (data.texts("flags").stream().anyMatch(flag -> !flag.matches("\\D*[^\\d\\s]"))) {
            throw data.fault("flags", "must list the marks that follow numbers, such as p or \"*\", and no digits.");
        }
        return new CsvOptions(
                data.optionalText("sheet").orElse(null),
                data.has("encoding") ? encoding(data) : null,
                separator,
                quote,
                data.choice("escape", List.of("doubled", "backslash")).equals("backslash"),
                switch (data.optionalText("decimal").orElse("")) {
                    case "." -> "point";
                    case "," -> "comma";
                    default -> data.choice("decimal", List.of("auto", "point", "comma"));
                },
                header,
                firstLine,
                data.whole("last-line", Long.MAX_VALUE, 1, Long.MAX_VALUE),
                data.texts("not-missing"),
                data.texts("flags"));
    }

    private static char character(Settings data, String key, String words) {
        String text = data.text(key);
        if (!text.matches("[\\x01-\\x7e&&[^\\r\\n\\p{Alnum}]]")) {
            throw data.fault(key, "is '" + text + "', but must be " + words + " or one ASCII sign in quotes.");
        }
        return text.charAt(0);
    }

    private static String encoding(Settings data) {
        String name = data.text("encoding");
        try {
            return Charset.forName(name.replaceFirst("(?i)^latin-", "latin")).name();
        } catch (IllegalArgumentException e) {
            throw data.fault(
                    "encoding", "is '" + name + "', but must name an encoding, such as UTF-8, UTF-16 or windows-1252.");
        }
    }
}
