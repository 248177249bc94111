package dev.flypaper.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.Outcome;
import dev.flypaper.numeric.RandomStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Corners, jumps and ragged brackets, through the commands. */
class KinkedBudgetsTest extends CommandTest {
    private static final String WORK =
            "data.path = \"" + Path.of("data/labour_supply.csv").toAbsolutePath() + "\"\n" + """
            model {
              type = kinked-budget, outcome = hours, x = [children]
              budget { income = other_income, wage = wage, entry-cost = "500 * (1 + children)", taxes = [
                { deduction = 8000, brackets = [{ from = 0, rate = 0.15 }] }
                { when = "children > 0", lump-sum = -2400, brackets = [{ from = 24000, rate = 0, jump = 2400 }] }] }
            }
            bootstrap.replicates = 0
            """;
    private static final String FIXED = """
            model.fixed { "(intercept)" = 500, children = -150, "demand:price" = -70, "demand:income" = -0.02, "sigma:taste" = 600, "sigma:noise" = 150 }
            """;

    @Test
    void rowsAtZeroWithoutACornerGetAWarning() {
        Outcome run = bench.run(WORK + FIXED + "model.budget.entry-cost = null").ok();
        assertThat(run.rows("select message from messages where code = 'rows-at-zero'"))
                .singleElement()
                .asString()
                .contains("model.budget.corner");
    }

    @Test
    void aBudgetMayNotUseTheOutcome() {
        bench.run(WORK + "data.columns.rest = \"other_income - 0.01 * wage * hours\", model.budget.income = rest")
                .refused("model.budget.income ('rest')", "'hours'");
    }

    @Test
    void anImpossibleRowIsNamed() {
        bench.run(WORK + FIXED + "model.fixed.\"sigma:noise\" = 0")
                .refused("In row ", "impossible with sigma:noise = 0");
    }

    @Test
    void aLevelWhoseRowsAreAllAtZeroIsRefused() {
        bench.run(WORK + "data.columns.idle = \"hours = 0 and wage < 10\", model.x = [children, idle]")
                .refused("In the rows above 0", "'idle'");
    }

    @Test
    void withNoIncomeEffectTheIsoelasticFormTakesAnyIncome() {
        String job = WORK + """
                data.where = "hours > 0"
                model { form = isoelastic, budget.entry-cost = null, budget.taxes = [{ on = earnings, brackets = [{ from = 20000, rate = 0.3, jump = 500 }] }] }
                model.fixed { "(intercept)" = 6, children = 0, "demand:price" = 0.4, "demand:income" = 0, "sigma:taste" = 0.5, "sigma:noise" = 0.2 }
                grid.income { rich.model.budget.income = 1000, indebted.model.budget.income = -50000 }
                """;
        double[] likelihoods = bench.run(job).ok().numbers("select log_lik from fits");
        assertThat(likelihoods[1]).isCloseTo(likelihoods[0], within(1e-7));
    }

    @Test
    void simulatedRowsGiveBackTheirParametersInBothModes() {
        Path data = scratch.resolve("drawn.csv");
        bench.command("simulate", bench.job(WORK + FIXED).toString(), "--out", data.toString())
                .ok();
        String job = WORK + "data.path = drawn.csv\n" + """
                model { welfare = true, scenarios { parents { where = "children > 2", budget.entry-cost = 0 }, typical { where = "children > 0", at = means } } }
                model.fixed { children = -150, "sigma:noise" = 150 }
                starts { grid."sigma:taste" = [500], effort = 0 }
                bootstrap { scheme = poisson, replicates = 3 }
                """;
        Outcome broadcast = bench.run(job).ok();
        Map.of("(intercept)", 500.0, "demand:price", -70.0, "demand:income", -0.02, "sigma:taste", 600.0)
                .forEach((term, truth) -> assertThat(broadcast.term(term, "estimate"))
                        .isCloseTo(truth, within(4 * broadcast.term(term, "std_error_model"))));
        String draws = "select value from draws order by replicate, term";
        assertAgree(
                bench.run(job, "--set=engine.mode=partitioned").ok().numbers(draws), broadcast.numbers(draws), 1e-4);
        assertThat(broadcast.folder().resolve("report.html"))
                .content()
                .contains("The rows at 0 are not drawn", "equivalent variation");
    }

    /** Rows that ignore a notch put the maximum where the substitution effect is 0, at which a switch has no derivative. */
    @Test
    void aNotchThatNobodyHeedsEndsOnTheSlutskyBoundary() {
        RandomStream random = new RandomStream(4);
        bench.file(
                "flat.csv",
                IntStream.range(0, 300)
                        .mapToObj(row -> {
                            double price = 1 + random.uniform();
                            return (16 + 3 * price + 4 * random.normal()) + "," + price + "\n";
                        })
                        .collect(Collectors.joining("", "use,price\n", "")));
        Outcome run = bench.run("""
                data.path = flat.csv
                model { type = kinked-budget, outcome = use, budget { income = 500, tariff = [{ from = 0, price = price }, { from = 20, price = price, jump = 3 }] } }
                model.fixed { "demand:income" = 0, "sigma:noise" = 1 }
                bootstrap.replicates = 20
                """).ok();
        assertThat(run.rows("select status, message, replicates_failed from fits"))
                .singleElement()
                .asString()
                .matches("boundary.*Slutsky.*\\|0");
    }
}
