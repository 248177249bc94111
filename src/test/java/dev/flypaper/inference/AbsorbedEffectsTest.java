package dev.flypaper.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Absorbed effects must give what their dummies do, in the sample and in every replicate. */
class AbsorbedEffectsTest {
    private static final String FUNGIBILITY = """
   type = fungibility, resources = income, price-effects = [educ, other]
   sectors = [{ name = educ, own = own_educ, grant = grant_educ }, { name = other, own = own_other, grant = grant_other }]
   instruments = ["ln(grant_educ)", "ln(grant_other)", "grant_educ / income"]""";
    private static final String RANK =
            "type = reduced-rank, outcomes = [own_educ, own_other, grant_other], restricted = [income, grant_educ]";
    private static final String LINEAR = "type = linear, outcome = own_educ";

    @TempDir
    Path scratch;

    static Stream<Arguments> models() {
        return Stream.of(
                Arguments.of(LINEAR, "income, students", "cluster = state"),
                Arguments.of(LINEAR, "income, students", "scheme = wild, cluster = state"),
                Arguments.of(LINEAR, "income", "scheme = wild"),
                Arguments.of(
                        LINEAR + ", endogenous = [grant_educ], instruments = [students, grant_other]",
                        "income",
                        "intervals = [studentized]"),
                Arguments.of(RANK, "students", "cluster = state"),
                Arguments.of(FUNGIBILITY, "", "cluster = state"));
    }

    /** The panel is unbalanced, and the third set is a cohort, of which the other two span a trend. */
    @ParameterizedTest
    @MethodSource("models")
    void theyGiveWhatDummiesDo(String model, String x, String bootstrap) {
        Workbench bench = new Workbench(scratch);
        String job = "data { path = \"" + Path.of("data/state_grants.csv").toAbsolutePath()
                + "\", weights = students, where = \"(state + 3 * year) % 7 > 0\" }\n"
                + "data.columns.cohort = \"year - state % 5\", bootstrap { replicates = 39, " + bootstrap
                + " }\nmodel { " + model + " }\n";
        boolean priced = model.equals(FUNGIBILITY);
        // With price effects, every entry of x is also multiplied by m, so only the model without them has a twin.
        String plain = priced ? "model.price-effects = []\n" : "";
        Outcome absorbed = bench.run(job + plain + "model { x = [" + x + "], absorb = [state, year, cohort] }")
                .ok();
        Outcome dummies = bench.run(
                        job + plain + "model.x = [\"factor(state)\", \"factor(year)\", \"factor(cohort)\", " + x + "]")
                .ok();
        String terms = absorbed.rows("select term from estimates").stream()
                .collect(Collectors.joining("', '", "term in ('", "')"));
        for (String column : List.of(
                "estimate", "std_error_model", "std_error_robust", "std_error", "conf_low", "effective_units")) {
            assertAlike(absorbed, dummies, "select " + column + " from estimates where " + terms + " order by term");
        }
        assertAlike(absorbed, dummies, "select statistic from tests union all select aic from fits");
        if (priced) {
            assertThat(bench.run(job + "model.absorb = [state, year]")
                            .ok()
                            .rows("select term from estimates where term like 'phi:%' and std_error > 0"))
                    .isNotEmpty();
        }
    }

    /** One absorbed level is the constant. */
    @Test
    void priceEffectsAreThoseOfTheConstantThatIsAbsorbed() {
        Workbench bench = new Workbench(scratch);
        String job = "data.path = \"" + Path.of("data/state_grants.csv").toAbsolutePath()
                + "\", bootstrap.replicates = 19, model { x = [students], " + FUNGIBILITY + " }\n";
        assertAlike(
                bench.run(job + "model.absorb = [\"year > 0\"]").ok(),
                bench.run(job).ok(),
                "select unnest([estimate, std_error, std_error_robust]) from estimates where term not like '%(intercept)'");
    }

    private static void assertAlike(Outcome first, Outcome second, String query) {
        double[] expected = second.numbers(query);
        double[] found = first.numbers(query);
        assertThat(found).as(query).hasSameSizeAs(expected).isNotEmpty();
        for (int k = 0; k < found.length; k++) {
            if (Double.isNaN(expected[k])) {
                assertThat(found[k]).as(query).isNaN();
            } else {
                assertThat(found[k]).as(query).isCloseTo(expected[k], withinPercentage(1e-4));
            }
        }
    }
}
