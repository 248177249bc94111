package dev.flypaper.io.input;

import java.util.Objects;
import java.util.regex.Pattern;

/** The kinds of file, told apart by their first bytes rather than by their names. */
public enum Format {
    TEXT("text"),
    PARQUET("a Parquet file"),
    XLSX("a workbook"),
    STATA("a Stata file"),
    ORC("an ORC file"),
    JSON("JSON lines");

    private static final int START_BYTES = 1 << 13;
    private static final String CONTROL = "[\\x00-\\x08\\x0e-\\x19\\x1c-\\x1f]";

    private final String kind;

    Format(String kind) {
        this.kind = kind;
    }

    /** The file's format. The job's {@code data.format} prevails, unless the file is binary and plainly of another. */
    static Format of(DataFile file, String given) {
        String start = file.ascii(0, START_BYTES);
        Format found = detect(Objects.requireNonNullElse(file.entry(), file.name()), start);
        Format named = switch (given) {
            case "csv", "tsv" -> TEXT;
            case "parquet" -> PARQUET;
            case "xlsx" -> XLSX;
            case "dta" -> STATA;
            case "orc" -> ORC;
            case "jsonl" -> JSON;
            default -> found;
        };
        boolean textual = found == TEXT || found == JSON;
        boolean overruled = !given.equals("auto")
                && named == TEXT
                && !Pattern.compile(CONTROL).matcher(start).find();
        if (textual && !overruled) {
            ForeignFormats.describe(file.name(), start).ifPresent(kind -> {
                throw file.fault("is " + kind);
            });
        }
        if (named != found && !overruled && !(textual && (named == TEXT || named == JSON))) {
            throw file.fault((found == TEXT ? "does not start as " + named.kind + " does" : "is " + found.kind)
                    + ", but data.format is " + given + ". Remove that key.");
        }
        return named;
    }

    private static Format detect(String name, String start) {
        if (begins(start, "PAR1[\\x00-\\x1f&&[^\t\r\n]]") || (start.startsWith("PAR1") && name.endsWith(".parquet"))) {
            return PARQUET;
        }
        if (start.startsWith("PK\u0003\u0004")) {
            return XLSX;
        }
        if (begins(start, "<stata_dta>|[f-s][\u0001\u0002]\u0001")) {
            return STATA;
        }
        if (begins(start, "ORC.{0,60}" + CONTROL)) {
            return ORC;
        }
        // Without its zeros and its mark, UTF-16 looks like UTF-8 here.
        return begins(start.replace("\0", ""), "[\\xef\\xbb\\xbf\\xfe\\xff]*((#|//|```)[^\n]*\n)?\\s*\\{\\s*\"")
                ? JSON
                : TEXT;
    }

    private static boolean begins(String start, String pattern) {
        return Pattern.compile(pattern, Pattern.DOTALL).matcher(start).lookingAt();
    }
}
