package dev.flypaper.clusters;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.Outcome;
import dev.flypaper.numeric.Concat;
import dev.flypaper.system.Processes;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.fs.s3a.S3AFileSystem;

/**
 * A site as a user meets it: a Spark installation with its own spark-defaults.conf, and real HDFS, YARN and S3 servers.
 * Everything listens on loopback, and the S3 keys are dummies.
 */
final class Servers implements AutoCloseable {
    static final String SECRET = "dummy-secret-that-no-output-may-hold";
    static final String BUCKET = "s3a://bucket";

    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();
    /** What a Spark distribution has beyond spark-sql, and the S3 connector. */
    private static final Pattern CONNECTORS = Pattern.compile(
            ".*/(spark-yarn_[^/]*|spark-kubernetes_[^/]*|hadoop-aws|software/amazon|wildfly|io/fabric8|io/vertx|snakeyaml-engine|bouncycastle)/.*");

    final Processes processes;
    private final Path scratch;
    private final Path spark;
    private final Map<String, String> defaults = new LinkedHashMap<>();
    private final Configuration hadoop = new Configuration();
    private Path s3Log;

    Servers(Path scratch) throws IOException {
        this.scratch = scratch;
        spark = scratch.resolve("spark");
        install();
        processes = new Processes(scratch)
                .with("SPARK_HOME", spark.toString())
                .with("SPARK_SCALA_VERSION", "2.13")
                .with("SPARK_LOCAL_IP", "127.0.0.1")
                .with("AWS_EC2_METADATA_DISABLED", "true");
        setDefault("spark.ui.enabled", "false");
    }

    private void install() throws IOException {
        Path jars = Files.createDirectories(spark.resolve("jars"));
        Files.createDirectories(spark.resolve("conf"));
        Files.writeString(spark.resolve("RELEASE"), "");
        // Maven has no Spark scripts. Like Spark's own, this one has the launcher build the command, and runs it.
        // The command follows a line of its own, whose end is dropped by leaving the first word unquoted.
        Path submit = Files.writeString(
                Files.createDirectory(spark.resolve("bin")).resolve("spark-submit"), """
                #!/usr/bin/env bash
                mapfile -d '' words < <(%s -cp "$SPARK_HOME/jars/*" org.apache.spark.launcher.Main org.apache.spark.deploy.SparkSubmit "$@")
                words=("${words[@]:1}")
                exec ${words[0]} "${words[@]:1}"
                """.formatted(JAVA));
        assertThat(submit.toFile().setExecutable(true)).isTrue();
        try (Stream<Path> base = Files.list(Processes.HOME.resolve("target/spark/jars"))) {
            Stream<Path> connectors = Stream.of(classPath().split(File.pathSeparator, -1))
                    .filter(CONNECTORS.asMatchPredicate())
                    .map(Path::of);
            for (Path jar : Stream.concat(base, connectors).toList()) {
                Files.createSymbolicLink(jars.resolve(jar.getFileName()), jar);
            }
        }
    }

    /** Adds to the site's spark-defaults.conf, without which no command here would reach its store. */
    void setDefault(String key, String value) throws IOException {
        defaults.put(key, value);
        Files.write(
                spark.resolve("conf/spark-defaults.conf"),
                defaults.entrySet().stream()
                        .map(setting -> setting.getKey() + " " + setting.getValue())
                        .toList());
    }

    /** Starts HDFS and YARN, and returns the root of HDFS. */
    String startHadoop() throws Exception {
        Path folder = Files.createDirectory(scratch.resolve("hadoop"));
        Processes.Child server = java(
                "--add-opens=java.base/java.lang=ALL-UNNAMED",
                "-cp",
                classPath(),
                MiniHadoop.class.getName(),
                folder.toString());
        Path ready = folder.resolve("ready");
        Processes.await("Hadoop", () -> Files.exists(ready) || !server.process().isAlive());
        assertThat(ready).as(Files.readString(server.err())).exists();
        Path settings = Files.createDirectory(folder.resolve("conf"));
        for (String name : List.of("core-site.xml", "yarn-site.xml")) {
            hadoop.addResource(Files.copy(folder.resolve(name), settings.resolve(name))
                    .toUri()
                    .toURL());
        }
        processes.with("HADOOP_CONF_DIR", settings.toString());
        setDefault("spark.yarn.jars", "local:" + spark + "/jars/*");
        for (String environment : List.of("spark.yarn.appMasterEnv.", "spark.executorEnv.")) {
            setDefault(environment + "SPARK_LOCAL_IP", "127.0.0.1");
            setDefault(environment + "AWS_EC2_METADATA_DISABLED", "true");
            setDefault(environment + "JAVA_HOME", System.getProperty("java.home"));
        }
        return hadoop.get("fs.defaultFS");
    }

    /** Starts S3Proxy, with one empty bucket. */
    void startS3() throws Exception {
        int port = freePort();
        Path properties = Files.writeString(scratch.resolve("s3proxy.properties"), """
                s3proxy.endpoint=http://127.0.0.1:%d
                s3proxy.authorization=aws-v2-or-v4
                s3proxy.identity=dummy
                s3proxy.credential=%s
                s3proxy.ignore-unknown-headers=true
                jclouds.provider=transient
                jclouds.identity=dummy
                jclouds.credential=dummy
                """.formatted(port, SECRET));
        Processes.Child server = java(
                "-DLOG_LEVEL=debug",
                "-jar",
                Processes.HOME + "/target/clusters/s3proxy.jar",
                "--properties",
                properties.toString());
        s3Log = server.out();
        Processes.await("S3Proxy", () -> isListening(port));
        Map<String, String> settings = Map.of(
                "endpoint", "http://127.0.0.1:" + port,
                "endpoint.region", "us-east-1",
                "path.style.access", "true",
                "connection.ssl.enabled", "false",
                "input.stream.type", "classic",
                "aws.credentials.provider", "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
                "access.key", "dummy",
                "secret.key", SECRET);
        for (Map.Entry<String, String> setting : settings.entrySet()) {
            hadoop.set("fs.s3a." + setting.getKey(), setting.getValue());
            setDefault("spark.hadoop.fs.s3a." + setting.getKey(), setting.getValue());
        }
        ((S3AFileSystem) system(BUCKET))
                .getS3AInternals()
                .getAmazonS3Client("to make the bucket")
                .createBucket(request -> request.bucket("bucket"));
    }

    /** How many requests the S3 server has had. */
    long s3Requests() throws IOException {
        try (Stream<String> lines = Files.lines(s3Log)) {
            return lines.filter(line -> line.contains("request: Request")).count();
        }
    }

    /** Starts the command that a page shows after a heading, with these values for its variables. */
    Processes.Child documented(String page, String after, Map<String, String> variables) throws IOException {
        String text = Files.readString(Processes.HOME.resolve(page));
        Matcher command =
                Pattern.compile("(?m)(?<=^|^# )spark-submit (?:.*\\\\\n)*.*").matcher(text);
        assertThat(text.contains(after) && command.find(text.indexOf(after)))
                .as(after)
                .isTrue();
        List<String> words = new ArrayList<>(List.of("env", "-C", Processes.HOME.toString()));
        variables.forEach((name, value) -> words.add(name + "=" + value));
        words.addAll(List.of(
                "bash", "-uc", "exec " + spark + "/bin/" + command.group().replace("\n#", "\n")));
        return processes.start(words.toArray(String[]::new));
    }

    /** Starts spark-submit with options of its own, and then Flypaper's arguments. */
    Processes.Child submit(List<String> options, String... arguments) throws IOException {
        List<String> jar = List.of(Processes.HOME + "/target/flypaper.jar");
        return processes.start(Concat.join(List.of(spark + "/bin/spark-submit"), options, jar, List.of(arguments))
                .toArray(String[]::new));
    }

    /** Copies a local file to a store, and returns where it now is. */
    String upload(Path file, String folder) throws IOException {
        String target = folder + "/" + file.getFileName();
        try (OutputStream out = system(target).create(new org.apache.hadoop.fs.Path(target))) {
            Files.copy(file, out);
        }
        return target;
    }

    /** A local copy of an output folder, without its saved fits. */
    Outcome download(String folder) throws IOException {
        Path copy = Files.createTempDirectory(scratch, "download");
        for (String name :
                files(folder).stream().filter(each -> !each.endsWith(".batch")).toList()) {
            Files.createDirectories(copy.resolve(name).getParent());
            try (InputStream in = system(folder).open(new org.apache.hadoop.fs.Path(folder, name))) {
                Files.copy(in, copy.resolve(name));
            }
        }
        return Outcome.of(copy);
    }

    /** The names of all the files below a folder. */
    List<String> files(String folder) throws IOException {
        List<String> names = new ArrayList<>();
        org.apache.hadoop.fs.Path root = new org.apache.hadoop.fs.Path(folder);
        try {
            for (RemoteIterator<LocatedFileStatus> all = system(folder).listFiles(root, true); all.hasNext(); ) {
                names.add(root.toUri().relativize(all.next().getPath().toUri()).getPath());
            }
        } catch (FileNotFoundException notYet) {
            return List.of();
        }
        return names;
    }

    long checkpoints(String folder) throws IOException {
        return files(folder).stream().filter(name -> name.endsWith(".batch")).count();
    }

    Configuration hadoop() {
        return hadoop;
    }

    FileSystem system(String location) throws IOException {
        return FileSystem.get(URI.create(location), hadoop);
    }

    static int freePort() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return free.getLocalPort();
        }
    }

    private static boolean isListening(int port) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException notYet) {
            return false;
        }
    }

    private Processes.Child java(String... arguments) throws IOException {
        List<String> light = List.of(JAVA, "-Xmx1g", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1");
        return processes.start(Concat.join(light, List.of(arguments)).toArray(String[]::new));
    }

    private static String classPath() {
        return System.getProperty("surefire.test.class.path", System.getProperty("java.class.path"));
    }

    @Override
    public void close() throws IOException {
        FileSystem.closeAll();
        processes.close();
    }
}
