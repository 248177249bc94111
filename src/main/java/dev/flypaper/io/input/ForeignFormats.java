package dev.flypaper.io.input;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Names the kinds of file that hold data but cannot be read, each with a way to convert it. */
public final class ForeignFormats {
    private static final String RESAVE = "Open it in a spreadsheet, and save it as .xlsx or CSV.";
    private static final String EXPORT = "Export the table from it as CSV or Parquet.";
    private static final String UNPACK = "Unpack it, or compress it with gzip instead.";
    private static final String R_DATA =
            "an R data file. Save it as CSV, Parquet or Stata .dta, as with write.csv(readRDS(file), \"data.csv\") in R, or load(file) for an .RData file.";
    public static final String JSON_DOCUMENT =
            "a JSON document, and not JSON lines, which has one object on each line. Convert it, as with pandas.read_json(file).to_csv(\"data.csv\").";

    /** A pattern for the start of a file, or for a name, and the words that follow "is". */
    private record Signature(String pattern, String kind) {}

    private static final List<Signature> STARTS = List.of(
            new Signature(
                    "\\xd0\\xcf\\x11\\xe0.*E\0n\0c\0r\0y\0p\0t\0e\0d\0P",
                    "an encrypted Excel workbook. Remove its password in Excel, and save it as .xlsx or CSV."),
            new Signature(
                    "\\xd0\\xcf\\x11\\xe0|\t[\0\2\4\10][\4\6\10\20]\0",
                    "an old Excel workbook (.xls), or an encrypted one. " + RESAVE),
            new Signature(
                    "\\$FL[23]|.{0,200}SPSS PORT FILE",
                    "an SPSS file. Save it as CSV or Stata .dta in SPSS, or read it with haven::read_spss in R and write it with write_dta."),
            new Signature(
                    "\0{12}\\xc2\\xea|HEADER RECORD\\*|\\*\\*COMPRESSED\\*\\*",
                    "a SAS file. Export it as CSV in SAS, or read it with haven::read_sas or read_xpt in R and write it with write_dta."),
            new Signature("RD[XAB][23]\r?\n|X\n\0|B\n[\2\3]\0|A\r?\n[23]\r?\n\\d{6}\r?\n(131840|197888)\r?\n", R_DATA),
            new Signature(
                    "ARROW1\0|FEA1\0|\\xff{4}..\0\0",
                    "an Arrow or Feather file. Convert it, as with pandas.read_feather(file).to_parquet(\"data.parquet\")."),
            new Signature(
                    "\\x80[\2-\5][\\x95c(}\\]]",
                    "a Python pickle. Convert it, as with pandas.read_pickle(file).to_parquet(\"data.parquet\")."),
            new Signature("PARE[\0-\10\16-\37]", "an encrypted Parquet file. Save it without encryption."),
            new Signature("BZh[1-9]1AY", "compressed with bzip2 (.bz2). " + UNPACK),
            new Signature("\\xfd7zXZ|]\0\0[\0\\x80]", "compressed with xz or LZMA. " + UNPACK),
            new Signature("\\(\\xb5/\\xfd", "compressed with Zstandard (zstd). " + UNPACK),
            new Signature("\4\"M\30", "compressed with LZ4. " + UNPACK),
            new Signature("\\xff\6\0\0sNaPpY|\\x82SNAPPY", "compressed with Snappy. " + UNPACK),
            new Signature("\37\\x9d", "compressed with Unix compress (.Z). " + UNPACK),
            new Signature("7z\\xbc\\xaf", "a 7z archive. " + UNPACK),
            new Signature("Rar!\32", "a RAR archive. " + UNPACK),
            new Signature(
                    ".{257}ustar[\0 ][0 ][0\0]", "a tar archive. Unpack it, and name the data file in data.path."),
            new Signature("Obj\1", "an Avro file. " + EXPORT),
            new Signature(
                    "MATLAB \\d\\.\\d MAT-file", "a MATLAB file. Write the table as CSV with writetable in MATLAB."),
            new Signature("\\x89HDF\r\n|CDF[\1\2\5]", "an HDF5 or netCDF file. " + EXPORT),
            new Signature("\\x93NUMPY", "a NumPy array. " + EXPORT),
            new Signature("SQLite format 3\0", "an SQLite database. " + EXPORT),
            new Signature(".{8}DUCK.\0", "a DuckDB database. " + EXPORT),
            new Signature("\0\1\0\0Standard (Jet|ACE) DB", "an Access database. " + EXPORT),
            new Signature("New MicroTSP Workfile|EViews File", "an EViews workfile. " + EXPORT),
            new Signature("[\3\\x30\\x83\\x8b\\xf5].[\1-\14][\1-\37].{8}\0\0", "a dBase file (.dbf). " + RESAVE),
            new Signature("%PDF-", "a PDF document. Find the same table as CSV or .xlsx."),
            new Signature(
                    "version https://git-lfs",
                    "a Git LFS pointer, and not the data itself. Fetch that with git lfs pull."),
            new Signature(
                    "(?i)(\\xef\\xbb\\xbf)?\\s*<(\\?xml|!doctype|html|table)",
                    "a web page or an XML file. If it holds a table, open it in a spreadsheet, and save it as .xlsx or CSV."),
            new Signature("(\\xef\\xbb\\xbf)?\\s*\\[\\s*(\\{\\s*|\\[\\s*)\"", JSON_DOCUMENT));

    private static final List<Signature> ENTRIES = List.of(
            new Signature("xl/workbook\\.bin", "a binary Excel workbook (.xlsb). " + RESAVE),
            new Signature("META-INF/manifest\\.xml", "an OpenDocument file (.ods). " + RESAVE),
            new Signature("Index/Document\\.iwa", "an Apple Numbers file. Export it as .xlsx or CSV."),
            new Signature(
                    "word/document\\.xml",
                    "a Word document. Copy its table to a spreadsheet, and save that as .xlsx or CSV."));

    private ForeignFormats() {}

    /** What the file is and how to convert it, if it is of a known kind. Its start has a character for each byte. */
    static Optional<String> describe(String name, String start) {
        // R compresses in many ways, and unpacking would not help.
        if (name.matches("(?i).*\\.(rds|rda|rdata|fst|qs)") && start.indexOf(0) >= 0) {
            return Optional.of(R_DATA);
        }
        return STARTS.stream()
                .filter(each -> Pattern.compile(each.pattern, Pattern.DOTALL)
                        .matcher(start)
                        .lookingAt())
                .map(Signature::kind)
                .findFirst();
    }

    /** Refuses a zip archive whose entries show it to be a document. */
    public static void refuseDocument(DataFile file, List<String> entries) {
        for (Signature each : ENTRIES) {
            if (entries.stream().anyMatch(name -> name.matches(each.pattern))) {
                throw file.fault("is " + each.kind);
            }
        }
    }
}
