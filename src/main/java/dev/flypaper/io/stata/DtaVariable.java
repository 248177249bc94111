package dev.flypaper.io.stata;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * A variable, as each row stores it.
 *
 * @param type its code from release 117 on, which for a fixed string is its length
 * @param offset of its bytes within a row
 * @param labelSet the name of its value labels; empty if it has none
 * @param format how Stata displays it, which alone marks a date
 */
record DtaVariable(String name, int release, int type, int offset, String labelSet, String format)
        implements Serializable {
    static final int LONGEST_FIXED = 2045;
    static final int LONG_STRING = 32768;
    static final int DOUBLE = 65526;
    static final int FLOAT = 65527;
    static final int LONG = 65528;
    static final int INT = 65529;
    static final int BYTE = 65530;

    /** From release 111, byte is 251, and int, long, float and double follow. Before it, types are their initials. */
    static int modernType(int release, int old) {
        if (release >= 111) {
            return old > 250 ? BYTE + 251 - old : old;
        }
        int initial = "bilfd".indexOf(old);
        return initial >= 0 ? BYTE - initial : old - 127;
    }

    boolean daily() {
        return format.matches("%-?t?d.*");
    }

    /** What its numbers count, if it is a time other than a day or a year. */
    Optional<String> timeUnit() {
        int unit = format.matches("%-?t[cCwmqh].*") ? "cCwmqh".indexOf(format.charAt(format.indexOf('t') + 1)) : -1;
        return unit < 0
                ? Optional.empty()
                : Optional.of(List.of("milliseconds", "milliseconds", "weeks", "months", "quarters", "half-years")
                        .get(unit));
    }

    static int size(int type) throws IOException {
        if (type >= 1 && type <= LONGEST_FIXED) {
            return type;
        }
        return switch (type) {
            case BYTE -> 1;
            case INT -> 2;
            case LONG, FLOAT -> 4;
            case DOUBLE, LONG_STRING -> 8;
            default -> throw new IOException("a variable has the unknown type " + type + ".");
        };
    }

    boolean isText() {
        return type <= LONG_STRING;
    }

    /** NaN for the missing values, which lie above a type's largest number: 27 from release 113, and one before it. */
    double number(byte[] row, boolean bigEndian) {
        int spare = release >= 113 ? 0 : 26;
        return switch (type) {
            case BYTE -> upTo(row[offset], 100 + spare);
            case INT -> upTo((short) DtaStream.unsigned(row, offset, 2, bigEndian), 32_740 + spare);
            case LONG -> upTo((int) DtaStream.unsigned(row, offset, 4, bigEndian), 2_147_483_620 + spare);
            case FLOAT ->
                upTo(Float.intBitsToFloat((int) DtaStream.unsigned(row, offset, 4, bigEndian)), Math.nextDown(0x1p127));
            default -> {
                double value = Double.longBitsToDouble(DtaStream.unsigned(row, offset, 8, bigEndian));
                // Stata 5 had its own missing value for doubles.
                yield release == 105 && value == 0x1p333 ? Double.NaN : upTo(value, Math.nextDown(0x1p1023));
            }
        };
    }

    private static double upTo(double value, double largest) {
        return value <= largest ? value : Double.NaN;
    }
}
