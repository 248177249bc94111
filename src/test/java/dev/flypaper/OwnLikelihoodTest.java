package dev.flypaper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flypaper.api.InputException;
import dev.flypaper.api.Parameter;
import dev.flypaper.api.RowLikelihood;
import dev.flypaper.run.CodeDigest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.random.RandomGenerator;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A user's likelihood that throws, or changes between runs. Every expected table is that of a fresh run. */
class OwnLikelihoodTest {
    /** Changes the likelihood's behaviour where no digest of its code or fields can see it. */
    private static volatile String hidden = "";

    private static final AtomicInteger SIMULATED = new AtomicInteger();
    private static final int ROWS = 60;

    private final SparkSession spark = TestSpark.session();

    @TempDir
    Path scratch;

    @AfterEach
    void mend() {
        hidden = "";
    }

    /** A normal mean, with one of several changes. */
    private static final class Mean implements RowLikelihood {
        private static final long serialVersionUID = 1L;
        private final String own;

        Mean(String own) {
            this.own = own;
        }

        private boolean has(String change) {
            return own.equals(change) || hidden.equals(change);
        }

        @Override
        public List<Parameter> parameters(List<String> regressors) {
            return List.of(Parameter.of("mean", 0));
        }

        @Override
        public boolean hasSinglePeak() {
            return true;
        }

        @Override
        public double logLikelihood(double[] parameters, double outcome, double[] x) {
            if (has("throws always") || (has("throws on draws") && outcome > 2.5)) {
                throw new ArrayIndexOutOfBoundsException("the user's index");
            }
            double gap = outcome - parameters[0] - (has("shifted") ? 1 : 0);
            return has("undefined on draws") && outcome > 2.5
                    ? Double.NaN
                    : has("unbounded") ? parameters[0] : -gap * gap / 2;
        }

        @Override
        public double simulate(double[] parameters, double[] x, RandomGenerator random) {
            if (has("interrupted") && SIMULATED.incrementAndGet() > 10 * ROWS) {
                throw new IllegalStateException("interrupted");
            }
            return parameters[0] + (has("wider") ? 2 : 1) * random.nextGaussian();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"throws always", "throws on draws"})
    void anExceptionStopsTheRunAndTheMendedCodeResumes(String fault) {
        assertThatThrownBy(() -> job(fault, "out").run(spark)).hasStackTraceContaining("the user's index");
        assertThat(scratch.resolve("out/estimates.parquet")).doesNotExist();
        job("", "out").run(spark);
        assertFresh();
    }

    @Test
    void aPassingFaultKeepsTheReplicatesBeforeIt() {
        interrupt("");
        job("", "out").run(spark);
        assertThat(Integer.parseInt(Outcome.of(scratch.resolve("out")).record("replicates_computed")))
                .isBetween(1, 29);
        assertFresh();
    }

    @ParameterizedTest
    @ValueSource(strings = {"shifted", "wider"})
    void codeThatChangedAfterAnInterruptionIsRefusedOrStartsAfresh(String change) {
        interrupt(change);
        assertThatThrownBy(() -> job("", "out").run(spark))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("--overwrite");
        job("", "out").overwrite().run(spark);
        assertFresh();
    }

    @ParameterizedTest
    @ValueSource(strings = {"shifted", "wider"})
    void aChangeThatNoDigestShowsIsRefusedToo(String change) {
        hidden = change;
        job("", "out").run(spark);
        hidden = "";
        assertThatThrownBy(() -> job("", "out").run(spark)).isInstanceOf(InputException.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aMendedBranchThatOnlyResamplesReachHasThemComputedAgain(boolean unseen) {
        hidden = unseen ? "undefined on draws" : "";
        job(unseen ? "" : "undefined on draws", "out").run(spark);
        assertThat(Outcome.of(scratch.resolve("out")).number("select replicates_failed from fits"))
                .isBetween(1.0, 29.0);
        hidden = "";
        assertThat(job("", "out").run(spark).warnings()).anyMatch(warning -> warning.contains("computed again"));
        assertFresh();
    }

    @Test
    void anOverwritingRunThatFitsNothingLeavesTheEarlierResults() throws IOException {
        job("", "out").run(spark);
        Map<Path, String> before = Workbench.contents(scratch.resolve("out"));
        assertThatThrownBy(() -> job("unbounded", "out").overwrite().run(spark))
                .hasMessageContaining("left as they were");
        assertThat(Workbench.contents(scratch.resolve("out"))).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "model.x = [absent]",
                "data.where = \"id < 0\"",
                "engine.mode = partitioned",
                "engine.mode = broadcast"
            })
    void aFailedCallLeavesNothingCached(String setting) {
        int cached = spark.sparkContext().getPersistentRDDs().size();
        Flypaper job =
                job("throws always", "out").set("bootstrap.scheme = poisson").set(setting);
        assertThatThrownBy(() -> job.run(spark)).isInstanceOf(RuntimeException.class);
        assertThat(spark.sparkContext().getPersistentRDDs().size()).isEqualTo(cached);
    }

    @Test
    void theDigestFollowsCodeAndFields() {
        assertThat(CodeDigest.of(new Mean("")))
                .isEqualTo(CodeDigest.of(new Mean("")))
                .isNotIn(CodeDigest.of(new Mean("wider")), CodeDigest.of(new Tobit()));
    }

    private void interrupt(String change) {
        hidden = "interrupted";
        SIMULATED.set(0);
        assertThatThrownBy(() -> job(change, "out").run(spark)).hasStackTraceContaining("interrupted");
        hidden = "";
    }

    private Flypaper job(String change, String folder) {
        return Flypaper.fromText("""
                model { type = mean, outcome = "sin(id)" }
                bootstrap { scheme = parametric, replicates = 30 }
                starts.grid.mean = [-1, 2]
                surfaces.around.mean { from = -1.5, to = 1, steps = 3 }""")
                .likelihood("mean", new Mean(change))
                .data(spark.range(ROWS).toDF())
                .output(scratch.resolve(folder).toString());
    }

    private void assertFresh() {
        job("", "fresh").run(spark);
        assertThat(Outcome.of(scratch.resolve("out")).everything())
                .isEqualTo(Outcome.of(scratch.resolve("fresh")).everything());
    }
}
