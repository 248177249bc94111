package dev.flypaper.clusters;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;

/**
 * HDFS and YARN on loopback, in a JVM of their own. It writes their addresses to a folder that serves as HADOOP_CONF_DIR,
 * and runs until its standard input closes.
 */
final class MiniHadoop {
    private static final List<String> MANAGER_ADDRESSES =
            List.of("address", "scheduler.address", "resource-tracker.address", "admin.address", "webapp.address");

    private MiniHadoop() {}

    public static void main(String[] arguments) throws IOException {
        Path folder = Path.of(arguments[0]);
        Configuration hdfs = new Configuration();
        hdfs.set(MiniDFSCluster.HDFS_MINIDFS_BASEDIR, folder.resolve("hdfs").toString());
        MiniDFSCluster files = new MiniDFSCluster.Builder(hdfs).build();
        files.waitActive();
        Configuration site = new Configuration(false);
        site.set("fs.defaultFS", files.getURI().toString());
        site.set("dfs.replication", "1");
        site.set(YarnConfiguration.YARN_MINICLUSTER_NM_PMEM_MB, "16384");
        for (String address : MANAGER_ADDRESSES) {
            site.set("yarn.resourcemanager." + address, "localhost:" + Servers.freePort());
        }
        Map.of(
                        "yarn.minicluster.fixed.ports", "true",
                        "yarn.resourcemanager.hostname", "localhost",
                        "yarn.nodemanager.hostname", "localhost",
                        "yarn.resourcemanager.am.max-attempts", "4",
                        "yarn.nodemanager.vmem-check-enabled", "false",
                        "yarn.nodemanager.pmem-check-enabled", "false",
                        "yarn.nodemanager.disk-health-checker.max-disk-utilization-per-disk-percentage", "100",
                        "yarn.scheduler.capacity.root.queues", "default",
                        "yarn.scheduler.capacity.root.default.capacity", "100",
                        "yarn.scheduler.capacity.maximum-am-resource-percent", "1")
                .forEach(site::set);
        YarnConfiguration yarn = new YarnConfiguration();
        site.forEach(setting -> yarn.set(setting.getKey(), setting.getValue()));
        MiniYARNCluster manager = new MiniYARNCluster("flypaper", 1, 1, 1);
        manager.init(yarn);
        manager.start();
        for (String name : List.of("core-site.xml", "yarn-site.xml")) {
            try (Writer out = Files.newBufferedWriter(folder.resolve(name))) {
                site.writeXml(out);
            }
        }
        Files.writeString(folder.resolve("ready"), files.getURI().toString());
        System.in.readAllBytes();
        Runtime.getRuntime().halt(0);
    }
}
