package dev.flypaper.io.xlsx;

import dev.flypaper.api.InputException;
import dev.flypaper.io.input.DataFile;
import dev.flypaper.io.input.ForeignFormats;
import dev.flypaper.io.text.RecordReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.zip.CRC32;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** Checks a workbook's zip archive, in little memory, before anything trusts it. */
final class XlsxValidator {
    private static final long LARGEST_FILE = 100 << 20;
    private static final long LARGEST_SHEETS = 500 << 20;
    private static final long LARGEST_TABLES = 100 << 20;
    private static final String ADVICE = ", which is the limit for a workbook. Save the sheet as CSV.";

    private XlsxValidator() {}

    /** Whether a workbook has cell formats, and cells that {@link IsoDates} must retype. */
    record Features(boolean styled, boolean isoDates) implements Serializable {}

    /** Refuses what is no workbook, is damaged or is too large. */
    static Features check(DataFile file) throws IOException {
        if (file.length() > LARGEST_FILE) {
            throw file.fault("is larger than 100 MB" + ADVICE);
        }
        try (ZipFile zip = open(file)) {
            List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
            if (entries.stream().noneMatch(entry -> entry.getName().matches("(?i).*workbook\\d*\\.xml"))) {
                ForeignFormats.refuseDocument(
                        file, entries.stream().map(ZipArchiveEntry::getName).toList());
                throw file.fault("is a zip archive, but not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.");
            }
            List<ZipArchiveEntry> parts = parts(zip);
            long sheets = 0;
            long tables = 0;
            for (ZipArchiveEntry part : parts) {
                long size = Math.min(Math.max(0, part.getSize()), Integer.MAX_VALUE);
                sheets += isSheet(part) ? size : 0;
                tables += part.getName().matches("(?i).*(sharedStrings|styles|workbook|content_types).*") ? size : 0;
                if (sheets > LARGEST_SHEETS || size > LARGEST_SHEETS || tables > LARGEST_TABLES) {
                    throw file.fault("unpacks to more than 500 MB of sheets or 100 MB of text" + ADVICE);
                }
            }
            boolean isoDates = false;
            for (ZipArchiveEntry part : parts) {
                try (InputStream content = zip.getInputStream(part)) {
                    isoDates |= inspect(file, part, content) && isSheet(part);
                }
            }
            return new Features(
                    parts.stream().anyMatch(part -> part.getName().matches("(?i).*styles\\.xml")), isoDates);
        }
    }

    static List<ZipArchiveEntry> parts(ZipFile zip) {
        return Collections.list(zip.getEntries()).stream()
                .filter(entry -> entry.getName().matches("(?i).*\\.(xml|rels)"))
                .toList();
    }

    static ZipFile open(DataFile file) throws IOException {
        byte[] bytes;
        try (InputStream stream = file.open(0)) {
            bytes = stream.readAllBytes();
        }
        try {
            return ZipFile.builder()
                    .setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes))
                    .get();
        } catch (IOException e) {
            throw new InputException(file.name() + " is truncated or damaged: it does not end as a workbook does.", e);
        }
    }

    static boolean isSheet(ZipArchiveEntry part) {
        return part.getName().toLowerCase(Locale.ROOT).contains("sheet");
    }

    /**
     * The size and checksum must be as declared, no text too long, and no cell beyond column ZZZ. Returns whether it
     * holds an ISO date.
     */
    private static boolean inspect(DataFile file, ZipArchiveEntry part, InputStream content) throws IOException {
        CRC32 checksum = new CRC32();
        byte[] buffer = new byte[1 << 16];
        long size = 0;
        IsoDates dates = new IsoDates();
        boolean dated = false;
        int run = 0;
        int recent = 0;
        int letters = -1;
        for (int count = content.read(buffer); count > 0 && size <= part.getSize(); count = content.read(buffer)) {
            checksum.update(buffer, 0, count);
            size += count;
            for (int i = 0; i < count; i++) {
                byte sign = buffer[i];
                dated |= dates.isDateType(sign);
                run = sign == '<' ? 0 : run + 1;
                letters = letters >= 0 && sign >= 'A' && sign <= 'Z' ? letters + 1 : -1;
                recent = recent << 8 | (sign & 0xff);
                letters = recent == (' ' << 24 | 'r' << 16 | '=' << 8 | '"') ? 0 : letters;
                if (run > RecordReader.LONGEST_CELL || letters > 3) {
                    throw file.fault("has a cell that is longer than 1 MB or lies beyond column ZZZ" + ADVICE);
                }
            }
        }
        if (size != part.getSize() || checksum.getValue() != part.getCrc()) {
            throw new ZipException("the checksum of " + part.getName() + " is wrong.");
        }
        return dated;
    }
}
