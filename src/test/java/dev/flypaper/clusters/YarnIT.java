package dev.flypaper.clusters;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import dev.flypaper.numeric.Concat;
import dev.flypaper.system.Processes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The documented commands on a real YARN, and what YARN is told. The expected tables are those of a local run. */
class YarnIT {
    /** Its data is at ../data, which no container has. */
    private static final String JOB = Processes.HOME + "/jobs/anes.conf";

    private static final List<String> CLUSTER =
            List.of("--master", "yarn", "--deploy-mode", "cluster", "--files", JOB + "," + Workbench.ANES);

    @TempDir
    static Path scratch;

    private static Servers site;
    private static YarnClient yarn;
    private static String hdfs;
    private static List<String> local;

    @BeforeAll
    static void start() throws Exception {
        site = new Servers(scratch);
        hdfs = site.startHadoop();
        site.setDefault("spark.executor.instances", "1");
        yarn = YarnClient.createYarnClient();
        yarn.init(new YarnConfiguration(site.hadoop()));
        yarn.start();
        local = new Workbench(scratch)
                .run(Path.of(JOB), scratch.resolve("local"))
                .ok()
                .everything();
    }

    @AfterAll
    static void stop() throws IOException {
        yarn.close();
        site.close();
    }

    private static Map<String, String> variables(String folder) {
        return Map.of("JOB", JOB, "DATA", Workbench.ANES.toString(), "FOLDER", folder, "OUT", folder);
    }

    @Test
    void clientModePrintsItsResults() throws Exception {
        Outcome run = site.documented("docs/clusters.md", "## YARN and HDFS", variables("/client"))
                .finish(scratch)
                .ok();
        assertThat(run.out()).contains("self_placement");
        assertThat(site.download(hdfs + "/client").everything()).isEqualTo(local);
    }

    @Test
    void clusterModeSucceedsAndSoDoesACommandThatNeedsNoSpark() throws Exception {
        site.documented("docs/clusters.md", "### Cluster deploy mode", variables("/cluster"))
                .finish(scratch)
                .ok();
        assertEnded(FinalApplicationStatus.SUCCEEDED, 1);
        assertThat(site.download(hdfs + "/cluster").everything()).isEqualTo(local);

        site.submit(CLUSTER, "report", hdfs + "/cluster").finish(scratch).ok();
        assertEnded(FinalApplicationStatus.SUCCEEDED, 1);
    }

    @Test
    void theSuggestedSettingsKeepTheSitesDefaults() throws Exception {
        site.documented("conf/yarn.conf", "#", variables("/suggested"))
                .finish(scratch)
                .ok();
        assertEnded(FinalApplicationStatus.SUCCEEDED, 1);
        assertThat(site.download(hdfs + "/suggested").record("complete")).isEqualTo("true");
    }

    @Test
    void aMistakeIsShownAndTriedOnce() throws Exception {
        for (String mistake : List.of("bootstrap.sede = 1", "model.outcome = partyid2")) {
            Outcome run = site.submit(CLUSTER, "run", JOB, "--set", mistake, "--out", "/mistake")
                    .finish(scratch);
            assertThat(run.status()).isNotZero();
            assertThat(run.err()).containsPattern("Flypaper: .*(sede|partyid2)");
            assertEnded(FinalApplicationStatus.FAILED, 1);
        }
    }

    @Test
    void aFailureOfTheStoreIsShownAndTriedAgain() throws Exception {
        String file = site.upload(Workbench.ANES, hdfs);
        List<String> twice = List.of("--conf", "spark.yarn.maxAppAttempts=2");
        Outcome run = site.submit(Concat.join(CLUSTER, twice), "run", JOB, "--out", file + "/below")
                .finish(scratch);
        assertThat(run.status()).isNotZero();
        assertThat(run.err()).contains("Flypaper: Cannot");
        assertEnded(FinalApplicationStatus.FAILED, 2);
    }

    private static void assertEnded(FinalApplicationStatus status, int attempts) throws Exception {
        ApplicationReport last = yarn.getApplications().stream()
                .max(Comparator.comparing(ApplicationReport::getApplicationId))
                .orElseThrow();
        assertThat(last.getFinalApplicationStatus()).as(last.getDiagnostics()).isEqualTo(status);
        assertThat(yarn.getApplicationAttempts(last.getApplicationId())).hasSize(attempts);
    }
}
