package dev.flypaper.io.stata;

import java.io.IOException;
import java.io.Serializable;

/**
 * A variable, as each row stores it.
 *
 * @param type its code from release 117 on, which for a fixed string is its length
 * @param offset of its bytes within a row
 * @param labelSet the name of its value labels; empty if it has none
 * @param daily whether its format shows it as a date
 */
record DtaVariable(String name, int type, int offset, String labelSet, boolean daily) implements Serializable {
    static final int LONGEST_FIXED = 2045;
    static final int LONG_STRING = 32768;
    static final int DOUBLE = 65526;
    static final int FLOAT = 65527;
    static final int LONG = 65528;
    static final int INT = 65529;
    static final int BYTE = 65530;

    /** Before release 117, byte is 251, and int, long, float and double follow. */
    static int modernType(int old) {
        return old > 250 ? BYTE + 251 - old : old;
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

    /** NaN for each of the 27 missing values, which lie above a type's largest number. */
    double number(byte[] row, boolean bigEndian) {
        return switch (type) {
            case BYTE -> upTo(row[offset], 100);
            case INT -> upTo((short) DtaStream.unsigned(row, offset, 2, bigEndian), 32_740);
            case LONG -> upTo((int) DtaStream.unsigned(row, offset, 4, bigEndian), 2_147_483_620);
            case FLOAT ->
                upTo(Float.intBitsToFloat((int) DtaStream.unsigned(row, offset, 4, bigEndian)), Math.nextDown(0x1p127));
            default ->
                upTo(Double.longBitsToDouble(DtaStream.unsigned(row, offset, 8, bigEndian)), Math.nextDown(0x1p1023));
        };
    }

    private static double upTo(double value, double largest) {
        return value <= largest ? value : Double.NaN;
    }
}
