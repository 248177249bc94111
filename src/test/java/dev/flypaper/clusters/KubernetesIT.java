package dev.flypaper.clusters;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.server.mock.KubernetesCrudDispatcher;
import io.fabric8.kubernetes.client.server.mock.KubernetesMockServer;
import io.fabric8.mockwebserver.Context;
import io.fabric8.mockwebserver.MockWebServer;
import io.fabric8.mockwebserver.http.MockResponse;
import io.fabric8.mockwebserver.http.RecordedRequest;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Submits to a mock API server on loopback, and reads the pod that Spark asks for. No pod runs. */
class KubernetesIT {
    @TempDir
    Path scratch;

    @ParameterizedTest
    @CsvSource({"docs/clusters.md, ## Kubernetes", "conf/kubernetes.conf, #"})
    void theDocumentedCommandAsksForADriverPod(String page, String after) throws Exception {
        Applied applied = new Applied();
        KubernetesMockServer api =
                new KubernetesMockServer(new Context(), new MockWebServer(), new HashMap<>(), applied, false);
        api.init(InetAddress.getLoopbackAddress(), 0);
        try (Servers site = new Servers(scratch);
                KubernetesClient client = api.createClient()) {
            site.setDefault("spark.kubernetes.submission.waitAppCompletion", "false");
            site.setDefault("spark.kubernetes.namespace", "research");
            site.setDefault("spark.hadoop.fs.s3a.endpoint", "http://127.0.0.1:9");
            Map<String, String> variables = Map.of(
                    "API_SERVER",
                    "http://127.0.0.1:" + api.getPort(),
                    "IMAGE",
                    "flypaper:1",
                    "JOB",
                    "s3a://bucket/job.conf",
                    "OUT",
                    "s3a://bucket/out");
            site.documented(page, after, variables).finish(scratch).ok();

            List<Pod> pods = client.pods().inNamespace("research").list().getItems();
            assertThat(pods).hasSize(1);
            Container driver = pods.get(0).getSpec().getContainers().get(0);
            assertThat(driver.getImage()).isEqualTo("flypaper:1");
            assertThat(driver.getArgs())
                    .startsWith("driver")
                    .endsWith(
                            "--class",
                            "dev.flypaper.cli.Main",
                            "local:///opt/flypaper.jar",
                            "run",
                            "s3a://bucket/job.conf",
                            "--out",
                            "s3a://bucket/out");
            assertThat(pods.get(0).getSpec().getServiceAccountName()).isEqualTo("spark");
            assertThat(applied.objects)
                    .as("the site's defaults reach the driver")
                    .anySatisfy(json -> assertThat(json).contains("ConfigMap", "spark.hadoop.fs.s3a.endpoint"));
        } finally {
            api.destroy();
        }
    }

    /** Kubernetes creates the object of a server-side apply if it is absent, and returns it. The library's mock does not. */
    private static final class Applied extends KubernetesCrudDispatcher {
        final List<String> objects = new CopyOnWriteArrayList<>();

        @Override
        public MockResponse dispatch(RecordedRequest request) {
            if (!request.getPath().contains("fieldManager=")) {
                return super.dispatch(request);
            }
            String object = request.getUtf8Body();
            objects.add(object);
            return new MockResponse().setResponseCode(201).setBody(object);
        }
    }
}
