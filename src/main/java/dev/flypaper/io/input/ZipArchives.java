package dev.flypaper.io.input;

import dev.flypaper.api.InputException;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.StorageException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** Reads the one data file in a zip archive, and tells such archives from the documents that are zip archives too. */
final class ZipArchives {
    private ZipArchives() {}

    /** The name of the archive's only file, or null if the archive is an .xlsx workbook. Any other is refused. */
    static @Nullable String loneEntry(DataFile file) {
        try (ZipFile zip = directory(file.stored())) {
            List<ZipArchiveEntry> entries = Collections.list(zip.getEntries()).stream()
                    .filter(entry -> !entry.isDirectory()
                            && !entry.getName().matches("__MACOSX/.*|(.*/)?(\\.[^/]*|Thumbs\\.db)"))
                    .toList();
            List<String> names = entries.stream().map(ZipArchiveEntry::getName).toList();
            if (names.stream().anyMatch(name -> name.matches("(?i).*workbook\\d*\\.xml"))) {
                return null;
            }
            ForeignFormats.refuseDocument(file, names);
            if (entries.size() != 1) {
                throw file.fault(
                        entries.isEmpty()
                                ? "is an empty zip archive."
                                : "is a zip archive of " + MessageText.count(names.size(), "file") + " ("
                                        + MessageText.list(names, 5)
                                        + "), but only a file that is alone in one can be read. Unpack it, and name the data file in data.path.");
            }
            if (!zip.canReadEntryData(entries.get(0))) {
                throw file.fault(
                        "is a zip archive with a password, or with a method of compression that Flypaper lacks. Unpack it first.");
            }
            return names.get(0);
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    static InputStream open(StoredFile file, String entry) throws IOException {
        ZipFile zip = directory(file);
        try {
            return new FilterInputStream(zip.getInputStream(zip.getEntry(entry))) {
                @Override
                public void close() throws IOException {
                    try (zip) {
                        super.close();
                    }
                }
            };
        } catch (IOException | RuntimeException e) {
            zip.close();
            throw e;
        }
    }

    /** The entry's unpacked length, once its checksum is found to be as declared. */
    static long verifiedSize(StoredFile file, String name) throws IOException {
        try (ZipFile zip = directory(file);
                CheckedInputStream content =
                        new CheckedInputStream(zip.getInputStream(zip.getEntry(name)), new CRC32())) {
            long size = IOUtils.consume(content);
            if (content.getChecksum().getValue() != zip.getEntry(name).getCrc()) {
                throw new ZipException("the checksum of " + name + " is wrong.");
            }
            return size;
        }
    }

    private static ZipFile directory(StoredFile file) {
        CheckedChannel channel = new CheckedChannel(file);
        try {
            return ZipFile.builder().setSeekableByteChannel(channel).get();
        } catch (IOException | RuntimeException e) {
            channel.close();
            if (e instanceof StorageException passing) {
                throw passing;
            }
            throw new InputException(
                    file.name() + " is truncated or damaged: it does not end as a workbook or a zip archive does.", e);
        }
    }
}
