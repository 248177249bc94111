package dev.flypaper.model.fungibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The data is simulated, and the expected values are those of iterated nonlinear three-stage least squares in NumPy. */
class JointMethodTest {
    private static final Path JOB = Path.of("src/test/resources/fungibility-joint/job.conf");

    @TempDir
    Path scratch;

    private Outcome run(String keys) {
        return new Workbench(scratch)
                .run(JOB, scratch.resolve("out" + keys.hashCode()), "--set", keys)
                .ok();
    }

    @ParameterizedTest
    @ValueSource(strings = {"broadcast", "partitioned"})
    void agreesWithTheReferenceAndItsDrawsWithItsErrors(String mode) {
        Outcome run = run("engine.mode = " + mode + ", bootstrap { scheme = poisson, replicates = "
                + (mode.equals("broadcast") ? 199 : 0) + " }, grid = null, model.phi = [time], predictions = true");
        assertThat(run.term("phi:time", "estimate")).isCloseTo(0.02665761156, within(1e-6));
        assertThat(run.term("pi", "estimate")).isCloseTo(9.85553967, within(1e-4));
        assertThat(run.term("phi:educ", "std_error_model")).isCloseTo(0.02967607384, withinPercentage(0.01));
        assertThat(run.numbers("select unnest([statistic, df]) from tests where test = 'overidentification'"))
                .containsExactly(new double[] {13.56674885, 16}, within(1e-3));
        assertThat(run.number("select sum(estimate) from estimates where term like 'dollar:educ:%'"))
                .isCloseTo(1, within(1e-12));
        assertThat(run.number(
                        "select abs(avg(value)) / stddev(value) from predictions where term = 'residual:own_educ'"))
                .isLessThan(0.05);
        if (mode.equals("broadcast")) {
            // The draws of π are skewed, since only its product with φ is well determined.
            assertThat(run.number("select median(std_error / std_error_robust) from estimates"))
                    .isBetween(0.9, 1.2);
        }
    }

    @Test
    void aCommonShareLiesBetweenTheSectorsOwn() {
        Outcome run = run("bootstrap.replicates = 0, grid = null, model.common-phi = true");
        assertThat(run.term("phi", "estimate")).isBetween(0.5765, 0.6863);
        assertThat(run.number("select df from tests where test = 'overidentification'"))
                .isEqualTo(8);
    }

    /** Resources enter every equation linearly, so a state's effect takes up whatever is added to all its years. */
    @Test
    void absorbedEffectsTakeUpAShiftInEachStatesResources() {
        String keys =
                "bootstrap.replicates = 9, grid = null, data.columns.shifted = \"income + 300 * (state % 5)\", model { phi = [time], absorb = [state] }";
        Outcome run = run(keys);
        Outcome shifted = run(keys + ", model.resources = shifted");
        for (String term : List.of("phi:time", "pi", "beta:educ")) {
            assertThat(shifted.term(term, "estimate"))
                    .isCloseTo(run.term(term, "estimate"), within(1e-3 * run.term(term, "std_error_robust")));
            assertThat(run.term(term, "std_error_robust") / run.term(term, "std_error_model"))
                    .isBetween(0.7, 1.4);
        }
        assertThat(run.number("select replicates_ok from fits")).isEqualTo(9);
    }

    /** Model I's separate equations give π once for each equation and grant. */
    @Test
    void withNoPriceEffectTheNeedsAreNotIdentifiedAndSaySo() {
        Outcome run = run(
                "bootstrap.replicates = 9, grid { phi { constant {}, trend.model { phi = null, method = separate } } }, model.price-effects = []");
        assertThat(run.term("need:private:students", "estimate")).isNaN();
        assertThat(run.err()).contains("do not identify");
        assertThat(run.term("pi:educ:grant:educ", "estimate"))
                .isCloseTo(
                        (run.term("educ:grant:educ", "estimate") + 1) / run.term("educ:resources", "estimate"),
                        within(1e-9));
    }
}
