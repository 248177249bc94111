package dev.flypaper.io.input;

import dev.flypaper.api.InputException;
import dev.flypaper.io.HadoopFiles;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.apache.commons.io.function.IOSupplier;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;

/**
 * One file of the data.
 *
 * @param name as messages show it
 * @param partitions the values in folder names such as {@code year=2008}, between the job's path and the file
 */
public record DataFile(HadoopFiles storage, URI uri, String name, long length, Map<String, String> partitions)
        implements Serializable {
    public Path path() {
        return new Path(uri);
    }

    public InputStream open(long offset) throws IOException {
        FSDataInputStream stream = storage.system().open(path());
        if (offset > 0) {
            stream.seek(offset);
        }
        return stream;
    }

    /** Up to so many bytes, with a character for each. */
    public String ascii(long offset, int count) {
        try (InputStream stream = open(offset)) {
            return new String(stream.readNBytes(count), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /** Does work that reads this file, and reports its failure as a fault of the file. */
    public <R> R reading(IOSupplier<R> work) {
        try {
            return work.get();
        } catch (IOException | RuntimeException e) {
            throw unreadable(e);
        }
    }

    public InputException fault(String problem) {
        return new InputException(name + " " + problem);
    }

    /** The fault to report when reading failed. */
    public InputException unreadable(Exception cause) {
        if (cause instanceof InputException fault) {
            return fault;
        }
        if (cause instanceof CharacterCodingException) {
            return fault("is truncated, or is not in the encoding that its first bytes or data.encoding name.");
        }
        String reason = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
        return new InputException(
                cause instanceof EOFException
                        ? name + " is truncated: it ends too early. Copy or save it again."
                        : name + " is damaged or cannot be read: " + reason,
                cause);
    }
}
