package dev.flypaper.spark;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** Hadoop's configuration, sent to each executor once. Tasks then carry neither its bulk nor any keys in it. */
public final class BroadcastConfiguration extends Configuration {
    private final Broadcast<JavaSerialized<Map<String, String>>> broadcast;

    public BroadcastConfiguration(JavaSparkContext context) {
        super(context.hadoopConfiguration());
        broadcast = context.broadcast(new JavaSerialized<>(withoutDefaults(context.hadoopConfiguration())));
    }

    /** Gives settings in a task. */
    public interface Settings extends Supplier<Map<String, String>>, Serializable {}

    /** The settings of a configuration, for tasks. Only one that was not broadcast, as for a local master, is copied. */
    public static Settings settingsOf(Configuration hadoop) {
        if (hadoop instanceof BroadcastConfiguration shared) {
            Broadcast<JavaSerialized<Map<String, String>>> sent = shared.broadcast;
            return () -> sent.value().open();
        }
        Map<String, String> copy = withoutDefaults(hadoop);
        return () -> copy;
    }

    private static Map<String, String> withoutDefaults(Configuration hadoop) {
        Map<String, String> settings = new HashMap<>();
        for (Map.Entry<String, String> setting : hadoop) {
            String[] sources = hadoop.getPropertySources(setting.getKey());
            if (sources == null || sources.length == 0 || !sources[sources.length - 1].endsWith("-default.xml")) {
                settings.put(setting.getKey(), setting.getValue());
            }
        }
        return settings;
    }
}
