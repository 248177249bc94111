package dev.flypaper.cli;

import dev.flypaper.message.Credentials;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.client.api.AMRMClient;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.exceptions.YarnException;

/**
 * Tells YARN how a command ended in cluster deploy mode. Spark's application master knows two endings: a driver that
 * started Spark and returned has succeeded, and any other is tried again. So the others are reported from here.
 */
final class YarnAttempt {
    private YarnAttempt() {}

    /** Returns if the JVM should now exit with the command's status. */
    static void end(Optional<Failure> failure) {
        String message = Credentials.redact(
                failure.map(each -> "Flypaper: " + each.message()).orElse(""));
        if (failure.filter(Failure::passing).isPresent()) {
            throw new IllegalStateException(message);
        }
        try (AMRMClient<AMRMClient.ContainerRequest> client = AMRMClient.createAMRMClient()) {
            YarnConfiguration settings = new YarnConfiguration(new SparkHost(null, Map.of()).plainHadoop());
            client.init(settings);
            client.start();
            if (!SparkHost.hasStarted()) {
                client.registerApplicationMaster("", -1, "");
            }
            client.unregisterApplicationMaster(
                    failure.isEmpty() ? FinalApplicationStatus.SUCCEEDED : FinalApplicationStatus.FAILED, message, "");
        } catch (IOException | YarnException e) {
            throw new IllegalStateException(message + " The outcome could not be reported to YARN.", e);
        }
    }
}
