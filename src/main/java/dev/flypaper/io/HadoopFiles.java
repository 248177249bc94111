package dev.flypaper.io;

import dev.flypaper.io.input.DataFile;
import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.util.SerializableConfiguration;

/** Hadoop's file systems as the session configures them, in a form that tasks can carry. */
public final class HadoopFiles implements Serializable {
    private static final long serialVersionUID = 1L;

    private final SerializableConfiguration configuration;

    public HadoopFiles(Configuration configuration) {
        this.configuration = new SerializableConfiguration(configuration);
    }

    public Configuration configuration() {
        return configuration.value();
    }

    public FSDataInputStream open(DataFile file, long offset) throws IOException {
        FSDataInputStream stream = system(file.path()).open(file.path());
        if (offset > 0) {
            stream.seek(offset);
        }
        return stream;
    }

    /** Without Hadoop's hidden checksum files, which go stale when someone edits a file that Spark wrote. */
    public FileSystem system(Path path) throws IOException {
        FileSystem system = path.getFileSystem(configuration());
        return system instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : system;
    }
}
