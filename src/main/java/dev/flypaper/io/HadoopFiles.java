package dev.flypaper.io;

import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.jspecify.annotations.Nullable;

/** One of Hadoop's file systems, as the session configures it. Tasks carry only the settings that are not defaults. */
public final class HadoopFiles implements Serializable {
    private final URI uri;
    private final Map<String, String> settings = new HashMap<>();
    private transient @Nullable FileSystem system;

    /** The file system that holds a qualified path. */
    public HadoopFiles(Path path, Configuration hadoop) {
        uri = path.toUri();
        for (Map.Entry<String, String> setting : hadoop) {
            String[] sources = hadoop.getPropertySources(setting.getKey());
            if (sources == null || sources.length == 0 || !sources[sources.length - 1].endsWith("-default.xml")) {
                settings.put(setting.getKey(), setting.getValue());
            }
        }
    }

    public Configuration configuration() {
        // Loading the defaults is slow, and local files need none.
        Configuration configuration = new Configuration(!isLocal());
        settings.forEach(configuration::set);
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
            FileSystem found = FileSystem.get(uri, configuration());
            system = found instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : found;
        }
        return system;
    }

    /** Local files, without the chmod process that Hadoop starts for each. */
    private static final class PlainFiles extends RawLocalFileSystem {
        @Override
        public void setPermission(Path path, FsPermission permission) {}
    }
}
