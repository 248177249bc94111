package dev.flypaper.io.xlsx;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * Cells of type {@code t="d"} hold a date as ISO text, as strict workbooks and openpyxl write them. The workbook library
 * refuses that type, but passes on the text of an error cell, {@code t="e"}, so in a copy they are given that type.
 */
final class IsoDates {
    private static final int TYPE = ' ' << 24 | 't' << 16 | '=' << 8 | '"';

    private int recent;
    private boolean inTag;

    /** Takes the next byte of a sheet's XML, and says whether it is the d of such a cell. */
    boolean isDateType(byte sign) {
        boolean found = sign == 'd' && inTag && recent == TYPE;
        inTag = sign == '<' || (inTag && sign != '>');
        recent = recent << 8 | (sign == '\'' ? '"' : sign & 0xff);
        return found;
    }

    /** The workbook's XML parts, with those cells retyped. */
    static InputStream retyped(ZipFile zip) throws IOException {
        ByteArrayOutputStream copy = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(copy)) {
            out.setLevel(1);
            for (ZipArchiveEntry part : XlsxValidator.parts(zip)) {
                out.putNextEntry(new ZipEntry(part.getName()));
                IsoDates dates = new IsoDates();
                try (InputStream content = zip.getInputStream(part)) {
                    byte[] buffer = new byte[1 << 16];
                    for (int count = content.read(buffer); count > 0; count = content.read(buffer)) {
                        for (int i = 0; XlsxValidator.isSheet(part) && i < count; i++) {
                            buffer[i] = dates.isDateType(buffer[i]) ? (byte) 'e' : buffer[i];
                        }
                        out.write(buffer, 0, count);
                    }
                }
            }
        }
        return new ByteArrayInputStream(copy.toByteArray());
    }
}
