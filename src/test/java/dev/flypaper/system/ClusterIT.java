package dev.flypaper.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** A standalone master and two workers on loopback, from the jars that Maven fetched. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ClusterIT {
    private static final Path SPARK = Processes.HOME.resolve("target/spark");
    private static final Pattern FINISHED_TASK =
            Pattern.compile("SparkListenerTaskEnd.*\"Reason\":\"Success\".*?\"Executor ID\":\"(\\d+)\"");

    private final List<Processes.Child> workers = new ArrayList<>();
    private Path scratch;
    private Workbench bench;
    private Processes processes;
    private String master;

    @BeforeAll
    void startCluster(@TempDir Path folder) throws Exception {
        scratch = folder;
        bench = new Workbench(folder);
        Files.writeString(SPARK.resolve("RELEASE"), "");
        processes = new Processes(folder)
                .with("SPARK_HOME", SPARK.toString())
                .with("SPARK_SCALA_VERSION", "2.13")
                .with("SPARK_LOCAL_IP", "127.0.0.1");
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        master = "spark://127.0.0.1:" + port;
        Processes.Child leader = spark(
                "deploy.master.Master", "--host", "127.0.0.1", "--port", String.valueOf(port), "--webui-port", "0");
        Processes.await("the master", () -> Files.readString(leader.err()).contains("ALIVE"));
        for (String name : List.of("first", "second")) {
            workers.add(spark(
                    "deploy.worker.Worker",
                    master,
                    "--host",
                    "127.0.0.1",
                    "--webui-port",
                    "0",
                    "--cores",
                    "1",
                    "--memory",
                    "2g",
                    "--work-dir",
                    folder.resolve(name).toString()));
        }
        Processes.await(
                "two workers",
                () -> Files.readString(leader.err())
                                .lines()
                                .filter(line -> line.contains("Registering worker"))
                                .count()
                        >= 2);
    }

    @AfterAll
    void stopCluster() {
        processes.close();
    }

    @Test
    void twoExecutorsGiveTheEmbeddedResultDespiteKryoSpeculationAndAKilledExecutor() throws Exception {
        Path job = bench.job(Processes.SLOW_JOB);
        Path folder = scratch.resolve("client");
        Path events = Files.createDirectory(scratch.resolve("events"));
        Path settings = bench.file("client.properties", """
                spark.ui.enabled false
                spark.cores.max 2
                spark.scheduler.minRegisteredResourcesRatio 1
                spark.serializer org.apache.spark.serializer.KryoSerializer
                spark.speculation true
                spark.speculation.quantile 0.1
                spark.speculation.multiplier 0.1
                spark.speculation.minTaskRuntime 1ms
                spark.speculation.efficiency.enabled false
                spark.eventLog.enabled true
                spark.eventLog.compress false
                spark.eventLog.rolling.enabled false
                spark.eventLog.dir\s""" + events.toUri());
        Processes.Child submit = spark(
                "deploy.SparkSubmit",
                "--master",
                master,
                "--properties-file",
                settings.toString(),
                jar(),
                "run",
                job.toString(),
                "--out",
                folder.toString());
        Processes.await(
                "saved batches",
                () -> Processes.batches(folder) > 6 || !submit.process().isAlive());
        workers.get(0).process().children().forEach(ProcessHandle::destroyForcibly);
        Outcome submitted = submit.finish(folder).ok();
        assertThat(submitted.out()).contains("self_placement");
        assertThat(submitted.everything())
                .isEqualTo(bench.run(job, scratch.resolve("embedded")).ok().everything());
        String log = Files.readString(events.resolve(events.toFile().list()[0]));
        assertThat(FINISHED_TASK
                        .matcher(log)
                        .results()
                        .map(task -> task.group(1))
                        .distinct())
                .hasSizeGreaterThan(1);
        assertThat(log).contains("SparkListenerExecutorRemoved");
    }

    @Test
    void inClusterDeployModeTheJobArrivesByFilesAndRowsMayStayPartitioned() throws Exception {
        Path job = bench.file(
                "sent/shipped.conf", Workbench.PROBIT + "bootstrap.scheme = poisson, engine.mode = partitioned");
        Path folder = scratch.resolve("deployed");
        spark(
                        "deploy.SparkSubmit",
                        "--master",
                        master,
                        "--deploy-mode",
                        "cluster",
                        "--properties-file",
                        Processes.HOME + "/conf/standalone.conf",
                        "--executor-cores",
                        "1",
                        "--executor-memory",
                        "1g",
                        "--driver-memory",
                        "1g",
                        "--conf",
                        "spark.driver.supervise=false",
                        "--conf",
                        "spark.ui.enabled=false",
                        "--conf",
                        "spark.serializer=org.apache.spark.serializer.KryoSerializer",
                        "--conf",
                        "spark.standalone.submit.waitAppCompletion=true",
                        "--files",
                        job.toString(),
                        jar(),
                        "run",
                        "shipped.conf",
                        "--out",
                        folder.toString())
                .finish(folder)
                .ok();
        assertThat(Outcome.of(folder).record("complete")).isEqualTo("true");
        Outcome embedded = bench.run(job, scratch.resolve("broadcast"), "--set", "engine.mode=broadcast")
                .ok();
        assertThat(Outcome.of(folder).numbers("select value from draws"))
                .containsExactly(embedded.numbers("select value from draws"), within(1e-9));
    }

    private static String jar() {
        return Processes.HOME.resolve("target/flypaper.jar").toString();
    }

    private Processes.Child spark(String main, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@" + Processes.HOME.resolve("conf/jvm.options"),
                "-Xmx1g",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=" + (main.endsWith("Submit") ? 4 : 1),
                "-Dspark.master.rest.enabled=false",
                "-cp",
                SPARK.resolve("jars") + "/*",
                "org.apache.spark." + main));
        command.addAll(List.of(arguments));
        return processes.start(command.toArray(String[]::new));
    }
}
