package dev.flypaper.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import dev.flypaper.model.ModelType;
import dev.flypaper.model.Models;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a newcomer types first. */
class FirstStepsTest extends CommandTest {
    private static final String LINEAR = "data.path = \"" + Workbench.ANES
            + "\", bootstrap.replicates = 9, model { type = linear, outcome = party_id }\n";

    static Stream<String> types() {
        return Models.TYPES.stream().map(ModelType::name);
    }

    @ParameterizedTest
    @MethodSource("types")
    void initWritesAJobThatNamesTheColumnsAndOverwritesNothing(String type) throws IOException {
        Path job = scratch.resolve("first.conf");
        String[] command = {"init", Workbench.ANES.toString(), "--model", type, "--out", job.toString()};
        bench.command(command).ok();
        String written = Files.readString(job);
        assertThat(written).contains("#   dole_placement", "type = " + type);
        Outcome check = bench.command("check", job.toString());
        if (type.matches("linear|ordered.*")) {
            check.ok();
        } else {
            check.refused("YOUR_");
        }
        bench.command(command).refused("overwrites nothing");
        assertThat(job).hasContent(written);
    }

    @Test
    void aSlipGetsTheRightThingToType() {
        bench.command("run", "wages.csv").refused("flypaper init wages.csv");
        bench.command("rnu", "job.conf").refused("Did you mean 'run'?");
        bench.command("job.conf").refused("flypaper run job.conf");
        bench.run(LINEAR + "model.type = ols").refused("Write type = linear");
        bench.run(LINEAR + "model.type = probit").refused("Write type = ordered-probit");
        bench.run(LINEAR + "model.x = [i.education]").refused("factor(");
        assertThat(bench.command("--help").ok().out()).contains("flypaper init", "type = linear", "kinked-budget");
    }

    @Test
    void aFactorsBaseCanBeChosen() {
        String job = LINEAR + "model.x = [\"factor(education)\"]\n";
        Outcome lowest = bench.run(job).ok();
        Outcome chosen = bench.run(job + "data.base.education = 4").ok();
        assertThat(chosen.term("education=1", "estimate"))
                .isCloseTo(-lowest.term("education=4", "estimate"), within(1e-10));
        assertThat(chosen.rows("select term from estimates")).doesNotContain("education=4");
        bench.run(job + "data.base.education = 9").refused("data.base.education", "Allowed");
        bench.run(job + "data.base.age = 40").refused("data.base", "not a factor");
    }

    /** With age and its square, the effect is b + 2c·mean(age). */
    @Test
    void aLinearModelsMarginalEffectsGoThroughEveryEntry() {
        Outcome run = bench.run(LINEAR + """
                model { x = [age, "age^2", "factor(vote)", "income * factor(vote)", income], marginal-effects = true }
                derived { of_age = "age + 2 * `age^2` * mean(age)", of_vote = "`vote=1` + `income * vote=1` * mean(income)" }""").ok();
        Function<String, double[]> draws =
                term -> run.numbers("select value from draws where term = '" + term + "' order by replicate");
        assertAgree(draws.apply("ame:age"), draws.apply("derived:of_age"), 1e-9);
        assertAgree(draws.apply("ame:vote=1"), draws.apply("derived:of_vote"), 1e-9);
        assertThat(run.term("ame:age", "std_error_robust"))
                .isCloseTo(run.term("derived:of_age", "std_error_robust"), withinPercentage(3));
    }

    @Test
    void aLinearModelSimulatesDataThatGivesItBack() {
        String job = LINEAR + "model { x = [age], endogenous = [self_placement], instruments = [vote] }\n";
        Outcome real = bench.run(job).ok();
        Path drawn = scratch.resolve("drawn.csv");
        bench.command("simulate", bench.job(job).toString(), "--out", drawn.toString(), "--rows", "9440")
                .ok();
        Outcome simulated = bench.run(job + "data.path = \"" + drawn + "\"").ok();
        assertThat(simulated.term("self_placement", "estimate"))
                .isCloseTo(
                        real.term("self_placement", "estimate"),
                        within(3 * simulated.term("self_placement", "std_error_model")));
        assertThat(simulated.term("age", "std_error_model") * Math.sqrt(10))
                .isCloseTo(real.term("age", "std_error_model"), withinPercentage(3));
    }
}
