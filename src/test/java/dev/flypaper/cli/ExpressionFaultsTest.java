package dev.flypaper.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.Outcome;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Whole jobs whose expressions could be misread. Expected rows are counted in the files, or by Spark SQL. */
class ExpressionFaultsTest extends CommandTest {
    private Outcome run(String name, String... flags) {
        Path job = Path.of("src/test/resources/expression-faults", name, "job.conf");
        return bench.run(job.toAbsolutePath(), scratch.resolve(name + flags.length), flags);
    }

    @Test
    void aChainedComparisonPointsToBetween() {
        run("chained-comparison").refused("data.where", "between");
    }

    @Test
    void aDateIsComparedAsADateOrRefused() {
        assertThat(run("date-literal").ok().number("select n from fits")).isEqualTo(10);
        run("date-literal", "--set", "data.where=\"d >= '03/01/2020'\"").refused("'2020-03-01'");
    }

    @Test
    void aUnitOfRoundingIsRefusedAndABaseThatComesLastIsWarnedOf() {
        run("habit-arguments").refused("round(x, 0.1)", "decimal places");
        assertThat(run("habit-arguments", "--set", "model.x=[\"log(x, 10)\"]")
                        .ok()
                        .err())
                .contains("base last", "log10(x)");
    }

    @Test
    void aLagIsNotReadAsTheLogarithm() {
        Outcome run = run("lag-reads-log");
        run.refused("L.wage", "cannot take a lag", "Add that column");
        assertThat(run.err()).doesNotContain("Did you mean");
    }

    @Test
    void aNumberUsedAsTextKeepsItsDigits() {
        assertThat(run("number-as-text").ok().rows("select term from estimates"))
                .contains("substring(ymd from 1 for 4)=2020");
    }

    @Test
    void aNumberThatNamesAColumnIsWarnedOf() {
        assertThat(run("year-column-as-constant").ok().err()).contains("2000 is read as a number", "`2000`");
    }

    @Test
    void aLongChainOfColumnsMeetsTheLimit() {
        String columns = IntStream.range(1000, 1800)
                .mapToObj(i -> "data.columns.c" + i + " = \"c" + (i + 1) + " + 1\"\n")
                .collect(Collectors.joining());
        bench.run(PROBIT + columns + "data.columns.c1800 = age").refused("120 steps");
    }
}
