package dev.flypaper.io.input;

import dev.flypaper.io.HadoopFiles;
import dev.flypaper.io.Locations;
import dev.flypaper.message.StorageException;
import dev.flypaper.spark.SubmittedFiles;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;

/**
 * One file of the data, as its file system holds it.
 *
 * @param name as messages show it
 * @param matched the values in folder names such as {@code year=2008} that a glob matched
 * @param partitions the values in such names further down, between the job's path and the file
 * @param checksums the CRC-32C of each chunk when the file was fingerprinted; empty until then
 */
public record StoredFile(
        HadoopFiles storage,
        URI uri,
        String name,
        long length,
        Map<String, String> matched,
        Map<String, String> partitions,
        int[] checksums)
        implements Serializable {
    /** Where this JVM finds it. */
    public Path path() {
        return storage.isLocal()
                ? Locations.path(SubmittedFiles.inTask(java.nio.file.Path.of(uri.getPath()))
                        .toString())
                : new Path(uri);
    }

    /** A power of two from 64 kB to 8 MB, which keeps the checksums few enough for tasks to carry. */
    int chunkBytes() {
        return (int) Math.max(1 << 16, Math.min(1 << 23, Long.highestOneBit(length >> 11)));
    }

    StoredFile withChecksums(int[] found) {
        return new StoredFile(storage, uri, name, length, matched, partitions, found);
    }

    /** Reads it all, and throws if it is no longer as it was fingerprinted. */
    public void verify() {
        try (CheckedChannel channel = new CheckedChannel(this)) {
            for (int chunk = 0; chunk < checksums.length; chunk++) {
                channel.chunk(chunk);
            }
        }
    }

    /** A failure of the file system, which says nothing of the file's content. */
    public StorageException unreachable(Throwable cause) {
        boolean elsewhere = storage.isLocal()
                && cause instanceof FileNotFoundException
                && TaskContext.get() != null
                && !SparkEnv.get().executorId().equals("driver");
        String advice =
                elsewhere ? ". Executors read large data, so put it on shared storage, or send it with --files." : "";
        return new StorageException("Cannot read " + name + ": " + StorageException.reason(cause) + advice, cause);
    }

    StorageException changed(String evidence) {
        return new StorageException(
                "The data file " + name + " changed while the job was reading it. Put it back as it was, or run the job"
                        + " again once nothing is writing to it.",
                new IOException(evidence));
    }
}
