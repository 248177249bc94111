package dev.flypaper.io.input;

import dev.flypaper.api.InputException;
import dev.flypaper.message.StorageException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.channels.Channels;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/**
 * The content of one file of the data, unpacked from any zip archive and gzip around it.
 *
 * @param entry its name in a zip archive, if it is in one
 * @param gzips how many times it was gzipped, inside any archive
 * @param length of the content; for a packed file, known only once it is {@link #measured}
 */
public record DataFile(StoredFile stored, @Nullable String entry, int gzips, long length) implements Serializable {
    private static final int MOST_GZIPS = 3;

    /** Finds how the file is packed. */
    static DataFile of(StoredFile stored) {
        DataFile file = new DataFile(stored, null, 0, stored.length());
        if (file.ascii(0, 4).matches("PK(\u0003\u0004|\u0005\u0006)")) {
            file = new DataFile(stored, ZipArchives.loneEntry(file), 0, stored.length());
        }
        while (file.gzips < MOST_GZIPS && file.ascii(0, 2).equals("\u001f\u008b")) {
            file = new DataFile(stored, file.entry, file.gzips + 1, stored.length());
        }
        return file;
    }

    /** Unpacks it once, which finds its length and any damage. */
    DataFile measured() {
        if (!isPacked()) {
            return this;
        }
        return reading(() -> {
            long size = entry == null ? 0 : ZipArchives.verifiedSize(stored, entry);
            if (gzips > 0) {
                try (InputStream content = open(0)) {
                    size = IOUtils.consume(content);
                }
            }
            return new DataFile(stored, entry, gzips, size);
        });
    }

    public String name() {
        return stored.name();
    }

    public URI uri() {
        return stored.uri();
    }

    /** If so, reading from an offset means unpacking all that comes before it. */
    public boolean isPacked() {
        return entry != null || gzips > 0;
    }

    public InputStream open(long offset) throws IOException {
        InputStream stream =
                entry == null ? Channels.newInputStream(new CheckedChannel(stored)) : ZipArchives.open(stored, entry);
        try {
            for (int i = 0; i < gzips; i++) {
                stream = GzipCompressorInputStream.builder()
                        .setInputStream(new BufferedInputStream(stream, 1 << 16))
                        .setDecompressConcatenated(true)
                        .get();
            }
            stream.skipNBytes(offset);
            return stream;
        } catch (IOException | RuntimeException e) {
            stream.close();
            throw e;
        }
    }

    /** Up to so many bytes, with a character for each. */
    public String ascii(long offset, int count) {
        try (InputStream stream = open(offset)) {
            return new String(stream.readNBytes(count), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /** Does work that reads this file, and explains its failure. */
    public <R> R reading(IOSupplier<R> work) {
        try {
            return work.get();
        } catch (IOException | RuntimeException e) {
            throw unreadable(e);
        }
    }

    public InputException fault(String problem) {
        return new InputException(name() + " " + problem);
    }

    /**
     * What to throw when reading failed. A parser's {@link IOException} shows that the content breaks its format. Any
     * other exception of a library may as well come of a feature that it lacks, so it is not called damage.
     */
    public RuntimeException unreadable(Exception failure) {
        for (Throwable cause : ExceptionUtils.getThrowableList(failure)) {
            if (cause instanceof InputException || cause instanceof StorageException) {
                return (RuntimeException) cause;
            }
        }
        String reason = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
        String problem;
        if (failure instanceof EOFException) {
            problem = "is truncated: it ends too early. Copy or save it again.";
        } else if (failure instanceof CharacterCodingException) {
            problem = "is truncated, or is not in the encoding that its first bytes or data.encoding name.";
        } else if (failure instanceof IOException) {
            problem = "is damaged: " + reason;
        } else {
            problem =
                    "cannot be read (" + reason + "). Save it again from the program that made it, as CSV if need be.";
        }
        return new InputException(name() + " " + problem, failure);
    }
}
