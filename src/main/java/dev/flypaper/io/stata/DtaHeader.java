package dev.flypaper.io.stata;

import dev.flypaper.io.input.DataFile;
import java.io.EOFException;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a .dta file says of itself before its rows.
 *
 * @param width a row's bytes
 * @param data the position of the first row
 * @param longStrings the position of the long strings, which end where the labels start
 * @param labels the position of the value labels
 */
record DtaHeader(
        DataFile file,
        int release,
        boolean bigEndian,
        DtaTextDecoder strings,
        List<DtaVariable> variables,
        long rows,
        int width,
        long data,
        long longStrings,
        long labels)
        implements Serializable {

    private static final int WIDEST_ROW = 16 << 20;
    private static final int MOST_VARIABLES = 120_000;

    static DtaHeader read(DataFile file, @Nullable String encoding) throws IOException {
        try (DtaStream bytes = new DtaStream(file, 0, false)) {
            return bytes.accept("<stata_dta>") ? tagged(bytes, file, encoding) : old(bytes, file, encoding);
        }
    }

    boolean isTagged() {
        return release >= 117;
    }

    /** The bytes of a name. */
    static int nameSize(int release) {
        return release >= 118 ? 129 : release >= 110 ? 33 : 9;
    }

    private static DtaHeader old(DtaStream bytes, DataFile file, @Nullable String encoding) throws IOException {
        int release = requireKnown(file, (int) bytes.unsigned(1), Set.of(105, 108, 110, 111, 113, 114, 115));
        bytes.bigEndian = bytes.unsigned(1) == 1;
        bytes.skip(2);
        int count = (int) bytes.unsigned(2);
        long rows = bytes.unsigned(4);
        int labelSize = release == 105 ? 32 : 81;
        bytes.skip(labelSize + 18L);
        int[] types = new int[count];
        for (int i = 0; i < count; i++) {
            types[i] = DtaVariable.modernType(release, (int) bytes.unsigned(1));
        }
        DtaTextDecoder strings = new DtaTextDecoder(encoding);
        List<String> names = texts(bytes, strings, count, nameSize(release));
        bytes.skip(2L * (count + 1));
        List<String> formats = texts(bytes, strings, count, release >= 114 ? 49 : 12);
        List<DtaVariable> variables =
                variables(file, release, types, names, formats, texts(bytes, strings, count, nameSize(release)));
        bytes.skip((long) labelSize * count);
        // Characteristics, up to one of type 0.
        for (long type = 1; type != 0; ) {
            type = bytes.unsigned(1);
            bytes.skip(bytes.unsigned(release >= 110 ? 4 : 2));
        }
        int width = width(variables);
        if (rows * width > bytes.left()) {
            throw new EOFException();
        }
        long end = bytes.position() + rows * width;
        return new DtaHeader(
                file, release, bytes.bigEndian, strings, variables, rows, width, bytes.position(), end, end);
    }

    private static DtaHeader tagged(DtaStream bytes, DataFile file, @Nullable String encoding) throws IOException {
        bytes.expect("<header><release>");
        int release = requireKnown(file, release(bytes.ascii(3)), Set.of(117, 118, 119));
        bytes.expect("</release><byteorder>");
        bytes.bigEndian = bytes.accept("MSF");
        bytes.expect(bytes.bigEndian ? "" : "LSF");
        bytes.expect("</byteorder><K>");
        long declared = bytes.unsigned(release == 119 ? 4 : 2);
        if (declared > MOST_VARIABLES) {
            throw new IOException("it claims more variables than Stata allows.");
        }
        int count = (int) declared;
        bytes.expect("</K><N>");
        long rows = bytes.unsigned(release == 117 ? 4 : 8);
        bytes.expect("</N><label>");
        bytes.skip(bytes.unsigned(release == 117 ? 1 : 2));
        bytes.expect("</label><timestamp>");
        bytes.skip(bytes.unsigned(1));
        bytes.expect("</timestamp></header><map>");
        long[] map = new long[14];
        for (int i = 0; i < map.length; i++) {
            map[i] = bytes.unsigned(8);
        }
        bytes.expect("</map><variable_types>");
        int[] types = new int[count];
        for (int i = 0; i < count; i++) {
            types[i] = (int) bytes.unsigned(2);
        }
        DtaTextDecoder strings = new DtaTextDecoder(encoding == null || release == 117 ? encoding : "UTF-8");
        bytes.expect("</variable_types><varnames>");
        List<String> names = texts(bytes, strings, count, nameSize(release));
        bytes.skipTo(map[5]);
        bytes.expect("<formats>");
        List<String> formats = texts(bytes, strings, count, release == 117 ? 49 : 57);
        bytes.expect("</formats><value_label_names>");
        List<DtaVariable> variables =
                variables(file, release, types, names, formats, texts(bytes, strings, count, nameSize(release)));
        bytes.skipTo(map[9]);
        bytes.expect("<data>");
        int width = width(variables);
        if (map[10] > file.length() || map[11] > file.length()) {
            throw new EOFException();
        }
        long length = map[10] - bytes.position() - "</data>".length();
        if (rows < 0 || length % width != 0 || length / width != rows) {
            throw new IOException("its data is not as long as its header says.");
        }
        return new DtaHeader(
                file, release, bytes.bigEndian, strings, variables, rows, width, bytes.position(), map[10], map[11]);
    }

    private static int release(String digits) throws IOException {
        if (!digits.matches("\\d{3}")) {
            throw new IOException("its release is not a number.");
        }
        return Integer.parseInt(digits);
    }

    private static int requireKnown(DataFile file, int release, Set<Integer> known) {
        if (!known.contains(release)) {
            throw file.fault(
                    "is a Stata file of release " + release
                            + ", but only those of Stata 5 and later (releases 105 to 119) can be read."
                            + " Save it again in Stata, with saveold if it has alias variables, or convert it with haven::read_dta and write_dta in R.");
        }
        return release;
    }

    private static List<String> texts(DtaStream bytes, DtaTextDecoder strings, int count, int size) throws IOException {
        List<String> texts = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            texts.add(strings.decode(bytes.take(size), 0, size));
        }
        return texts;
    }

    private static List<DtaVariable> variables(
            DataFile file, int release, int[] types, List<String> names, List<String> formats, List<String> labelSets)
            throws IOException {
        List<DtaVariable> variables = new ArrayList<>();
        int offset = 0;
        for (int i = 0; i < types.length; i++) {
            variables.add(new DtaVariable(names.get(i), release, types[i], offset, labelSets.get(i), formats.get(i)));
            offset += DtaVariable.size(types[i]);
        }
        if (offset == 0 || offset > WIDEST_ROW) {
            throw file.fault(offset == 0 ? "has no variables." : "has rows longer than 16 MB, which is the limit.");
        }
        return variables;
    }

    private static int width(List<DtaVariable> variables) throws IOException {
        DtaVariable last = variables.get(variables.size() - 1);
        return last.offset() + DtaVariable.size(last.type());
    }
}
