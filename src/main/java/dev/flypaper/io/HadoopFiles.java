package dev.flypaper.io;

import dev.flypaper.api.InputException;
import dev.flypaper.message.StorageException;
import dev.flypaper.spark.BroadcastConfiguration;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.VersionInfo;
import org.jspecify.annotations.Nullable;

/** One of Hadoop's file systems, as the session configures it. It can travel to executors. */
public final class HadoopFiles implements Serializable {
    private final URI uri;
    private final BroadcastConfiguration.Settings settings;
    private transient @Nullable FileSystem system;

    /** The file system that holds a qualified path. */
    public HadoopFiles(Path path, Configuration hadoop) {
        uri = path.toUri();
        settings = BroadcastConfiguration.settingsOf(hadoop);
    }

    public Configuration configuration() {
        // Loading the defaults is slow, and local files need none.
        Configuration configuration = new Configuration(!isLocal());
        settings.get().forEach(configuration::set);
        return configuration;
    }

    public boolean isLocal() {
        return "file".equals(uri.getScheme());
    }

    /** Without Hadoop's hidden checksum files, which go stale when someone edits a file that Spark wrote. */
    public synchronized FileSystem system() throws IOException {
        if (system == null && isLocal()) {
            system = new PlainFiles();
            system.initialize(URI.create("file:///"), configuration());
        } else if (system == null) {
            FileSystem found = connect();
            system = found instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : found;
        }
        return system;
    }

    private FileSystem connect() throws IOException {
        try {
            return FileSystem.get(uri, configuration());
        } catch (UnsupportedFileSystemException | NoClassDefFoundError e) {
            throw noConnector(e);
        } catch (RuntimeException e) {
            if (ExceptionUtils.indexOfType(e, ClassNotFoundException.class) >= 0) {
                throw noConnector(e);
            }
            // HDFS reports an unknown host so.
            throw new IOException(e.getMessage(), e);
        }
    }

    private InputException noConnector(Throwable cause) {
        String scheme = String.valueOf(uri.getScheme());
        String advice = scheme.startsWith("s3")
                ? "Write s3a://, and pass --packages org.apache.hadoop:hadoop-aws:" + VersionInfo.getVersion()
                        + " to spark-submit, or put that and the AWS SDK among Spark's jars."
                : "Check its spelling, or pass its Hadoop connector to spark-submit with --packages or --jars.";
        return new InputException(
                "No connector for " + scheme + ":// is installed (" + StorageException.reason(cause) + "). " + advice,
                cause);
    }

    /** Local files, without the chmod process that Hadoop starts for each. */
    private static final class PlainFiles extends RawLocalFileSystem {
        @Override
        public void setPermission(Path path, FsPermission permission) {}
    }
}
