package dev.flypaper.io;

import dev.flypaper.api.InputException;
import dev.flypaper.message.StorageException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;

/** Paths and URIs as users write them. A plain path is local, whatever Hadoop's default file system is. */
public final class Locations {
    private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:/");
    private static final int LARGEST_TEXT = 16 << 20;

    private Locations() {}

    public static boolean isUri(String location) {
        return SCHEME.matcher(location).lookingAt();
    }

    public static String absolute(String location) {
        return isUri(location) ? location : Path.of(location).toAbsolutePath().toString();
    }

    /** As Hadoop names it. */
    public static org.apache.hadoop.fs.Path path(String location) {
        return isUri(location)
                ? new org.apache.hadoop.fs.Path(location)
                : new org.apache.hadoop.fs.Path("file", null, absolute(location));
    }

    /** The same location with a plain path taken on Hadoop's default file system, as Spark takes it. */
    public static String onDefaultFileSystem(String location, Configuration hadoop) {
        String system = hadoop.get("fs.defaultFS", "file:///");
        if (isUri(location) || system.startsWith("file:")) {
            return location;
        }
        try {
            HadoopFiles files =
                    new HadoopFiles(new org.apache.hadoop.fs.Path(FileSystem.getDefaultUri(hadoop)), hadoop);
            return files.system()
                    .makeQualified(new org.apache.hadoop.fs.Path(location))
                    .toString();
        } catch (IOException e) {
            throw new StorageException("Cannot reach the default file system " + system + ": " + e.getMessage(), e);
        }
    }

    /** Reads a small text file. Hadoop is slow to start, so it is asked for only when the location is a URI. */
    public static String readText(String location, Supplier<Configuration> hadoop) {
        try (InputStream in = isUri(location)
                ? Folder.parentOf(location, hadoop.get()).open(name(location))
                : Files.newInputStream(Path.of(location))) {
            byte[] bytes = in.readNBytes(LARGEST_TEXT + 1);
            if (bytes.length > LARGEST_TEXT) {
                throw new InputException(location + " is over 16 MB, too large for a job file. Is it the data?");
            }
            return decode(bytes, location);
        } catch (FileNotFoundException | NoSuchFileException e) {
            throw new InputException("The job file " + location + " does not exist.", e);
        } catch (IOException e) {
            String message = "Cannot read the job file " + location + ": " + StorageException.reason(e);
            throw isUri(location) ? new StorageException(message, e) : new InputException(message, e);
        }
    }

    /** The last part. */
    public static String name(String location) {
        return location.substring(location.lastIndexOf('/') + 1);
    }

    private static String decode(byte[] bytes, String location) {
        // Both bytes of UTF-16's byte-order mark are illegal in UTF-8.
        Charset charset =
                bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8;
        try {
            String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (CharacterCodingException e) {
            throw new InputException("The job file " + location + " is not UTF-8 text. Save it as UTF-8.", e);
        }
    }
}
