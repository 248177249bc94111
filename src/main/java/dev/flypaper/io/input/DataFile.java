package dev.flypaper.io.input;

import dev.flypaper.api.InputException;
import java.io.EOFException;
import java.io.Serializable;
import java.net.URI;
import java.util.Map;
import org.apache.hadoop.fs.Path;

/**
 * One file of the data.
 *
 * @param name as messages show it
 * @param partitions the values in folder names such as {@code year=2008}, between the job's path and the file
 */
public record DataFile(URI uri, String name, long length, Map<String, String> partitions) implements Serializable {
    public Path path() {
        return new Path(uri);
    }

    public InputException fault(String problem) {
        return new InputException(name + " " + problem);
    }

    /** The fault to report when reading failed. */
    public InputException unreadable(Exception cause) {
        if (cause instanceof InputException fault) {
            return fault;
        }
        String reason = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
        return new InputException(
                cause instanceof EOFException
                        ? name + " is truncated: it ends too early. Copy or save it again."
                        : name + " is damaged or cannot be read: " + reason,
                cause);
    }
}
