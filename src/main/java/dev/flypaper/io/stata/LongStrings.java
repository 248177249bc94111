package dev.flypaper.io.stata;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** A file's strL values, which rows refer to by a variable and an observation. */
final class LongStrings {
    static final long MOST_BYTES = 256 << 20;

    private static final int LONGEST = 1 << 20;

    private final DtaHeader header;
    private final Map<Long, String> values = new HashMap<>();
    private final Set<Long> tooLong = new HashSet<>();

    /** Reads them all, but for any that is too long. */
    LongStrings(DtaHeader header) throws IOException {
        this.header = header;
        try (DtaStream bytes = new DtaStream(header.file(), header.longStrings(), header.bigEndian())) {
            bytes.expect("<strls>");
            while (bytes.accept("GSO")) {
                long key = key(bytes.unsigned(4), bytes.unsigned(header.release() == 117 ? 4 : 8));
                bytes.skip(1);
                long length = bytes.unsigned(4);
                if (length > LONGEST) {
                    bytes.skip(length);
                    tooLong.add(key);
                } else {
                    values.put(key, header.strings().decode(bytes.take(length), 0, (int) length));
                }
            }
            bytes.expect("</strls>");
        }
    }

    String of(DtaVariable variable, byte[] row) throws IOException {
        int first = header.release() == 117 ? 4 : header.release() == 118 ? 2 : 3;
        long key = key(
                DtaStream.unsigned(row, variable.offset(), first, header.bigEndian()),
                DtaStream.unsigned(row, variable.offset() + first, 8 - first, header.bigEndian()));
        String value = key == 0 ? "" : values.get(key);
        if (tooLong.contains(key)) {
            throw header.file()
                    .fault("has a value of '" + variable.name()
                            + "' that is longer than 1 MB, which is the limit. Shorten or encode it in Stata.");
        }
        if (value == null) {
            throw new IOException("a value of '" + variable.name() + "' is lost.");
        }
        return value;
    }

    private static long key(long variable, long observation) {
        return observation << 20 | variable;
    }
}
