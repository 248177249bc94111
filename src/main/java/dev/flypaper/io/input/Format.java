package dev.flypaper.io.input;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The kinds of file, told apart by their first bytes rather than by their names. */
public enum Format {
    TEXT,
    PARQUET,
    XLSX,
    STATA;

    private static final Map<String, String> FOREIGN = Map.of(
            "\u00d0\u00cf\u0011\u00e0.*", "an old or encrypted Excel workbook",
            "\\$FL[23].*", "an SPSS file",
            "\u0000{12}\u00c2\u00ea.*|HEADER RECORD\\*.*", "a SAS file",
            "RD[XA][23]\n.*|X\n\u0000.*", "an R data file",
            "BZh[1-9]1AY.*|\u00fd7zXZ.*|\\(\u00b5/\u00fd.*|7z\u00bc\u00af.*", "compressed, but not with gzip",
            "ARROW1.*", "an Arrow file",
            "%PDF-.*", "a PDF document",
            "(?i)<(\\?xml|!doctype|html|table).*", "a web page or an XML file",
            "\\[?\\s*\\{\\s*\".*", "a JSON file");

    /** The format that all the files share. */
    public static Format of(List<DataFile> files, String given) {
        return switch (given) {
            case "csv", "tsv" -> TEXT;
            case "parquet" -> PARQUET;
            case "xlsx" -> XLSX;
            case "dta" -> STATA;
            default -> shared(files);
        };
    }

    private static Format shared(List<DataFile> files) {
        Format format = of(files.get(0));
        for (DataFile file : files.subList(1, files.size())) {
            if (!extension(file).equals(extension(files.get(0))) && of(file) != format) {
                throw file.fault("is not in the same format as " + files.get(0).name()
                        + ". Choose files of one format with a glob in data.path, such as \"folder/*.csv\".");
            }
        }
        return format;
    }

    private static String extension(DataFile file) {
        return file.name().substring(file.name().lastIndexOf('.') + 1);
    }

    private static Format of(DataFile file) {
        String start = file.ascii(0, 32);
        if (start.matches("(?s)PAR1[\\x00-\\x1f&&[^\t\r\n]].*")
                || (start.startsWith("PAR") && extension(file).equals("parquet"))) {
            return PARQUET;
        }
        if (start.startsWith("PK\u0003\u0004")) {
            return XLSX;
        }
        if (start.startsWith("<stata_dta>") || start.matches("(?s)[f-s][\u0001\u0002]\u0001.*")) {
            return STATA;
        }
        FOREIGN.forEach((pattern, kind) -> {
            if (Pattern.compile(pattern, Pattern.DOTALL).matcher(start).matches()) {
                throw file.fault("is " + kind + ". Save it as CSV, Parquet, .xlsx or Stata .dta.");
            }
        });
        return TEXT;
    }
}
