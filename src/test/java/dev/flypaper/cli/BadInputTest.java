package dev.flypaper.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputTest extends CommandTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '`',
            value = {
                "model.x = [agee]; Did you mean 'age'?",
                "model.outcom = vote; Did you mean 'outcome'?",
                "model.outcome = \"if(vote = 1, 'Dole', 'Clinton')\"; Set model.levels",
                "model.levels = [0, 1, 2, 3, 4, 5]; is '6' on rows 1, 24, 39, 44, 47 and 170 more, which is outside model.levels",
                "model.levels = [0, 1, 2, 3, 4, 5, 6, 7]; '7', which never occurs",
                "model { endogenous = [\"2 * age\"], instruments = [vote] }; collinear with 'age'",
                "model { endogenous = [income], instruments = [\"2 * age\"] }; Redundant columns were omitted first",
                "data.where = \"age > 200\"; no rows left",
                "model.x = [age, \"party_id = 6\"]; separation: 'party_id = 6'",
                "model.x = [age, \"age + party_id\"]; separation",
                "model.fixed.agee = 0; Did you mean 'age'?",
                "derived.r = \"age / educaton\"; Did you mean 'education'?",
                "surfaces.s.agee.steps = 3; Did you mean 'age'?",
                "starts.grid.agee = [0]; Did you mean 'age'?",
                "bootstrap { cluster = income, strata = vote }; more than one stratum",
                "bootstrap.cluster = 1; needs two or more",
                "engine.broadcast-megabytes = 0; scheme = poisson"
            })
    void aFaultExitsWith2AndLeavesNoFolder(String hocon, String message) {
        Outcome run = bench.run(PROBIT + hocon);
        run.refused(message);
        assertThat(run.folder()).doesNotExist();
    }

    @Test
    void aFaultFoundOnlyByFittingDestroysNoEarlierResults() {
        Outcome good = bench.run(PROBIT).ok();
        List<String> before = good.everything();
        bench.run(bench.job(PROBIT + "model.x = [age, \"age + party_id\"]"), good.folder(), "--overwrite")
                .refused("separation");
        assertThat(good.everything()).isEqualTo(before);
        assertThat(good.record("complete")).isEqualTo("true");
    }

    @Test
    void mistakesInTheCommandLineExitWith2() {
        bench.command("run", scratch.resolve("absent.conf").toString()).refused("does not exist");
        bench.command("run", bench.job(PROBIT).toString(), "--set", "seed").refused("KEY=VALUE");
        bench.command("weights", bench.job(PROBIT).toString(), "--replicate", "0")
                .refused("from 1");
        bench.command("rnu").refused("run");
        assertThat(bench.command("--help").ok().out()).contains("run", "check", "weights", "simulate");
    }

    @Test
    void checkListsTermsAndDroppedRowsAndWritesNothing() {
        Path job = bench.job(
                PROBIT + "model.x = [\"ln(tv_news)\", \"factor(vote)\"], output = \"" + scratch.resolve("out") + "\"");
        assertThat(bench.command("check", job.toString()).ok().out())
                .contains("vote=1", "cut:5|6", "Dropped 161 rows", "ln(tv_news)", "valid");
        assertThat(scratch.resolve("out")).doesNotExist();
    }

    @Test
    void failedReplicatesAreCountedExplainedAndLeftOut() {
        // Poisson weights leave three rows with no weight at all once in 20 times.
        Outcome run = bench.run(
                        PROBIT + "data.where = \"age > 88\", model { type = linear, outcome = income, x = [] }\n"
                                + "bootstrap { replicates = 300, scheme = poisson }")
                .ok();
        double failed = run.number("select replicates_failed from fits");
        assertThat(failed)
                .isGreaterThan(6)
                .isEqualTo(run.number("select count(*) from replicates where message = 'no row has any weight'"));
        assertThat(run.number("select count(distinct replicate) from draws"))
                .isEqualTo(300 - failed)
                .isEqualTo(run.term("(intercept)", "replicates"));
        assertThat(run.err()).contains("replicates failed").doesNotContain("bayesian");
    }

    @Test
    void aLabelCannotBecomeASpreadsheetFormula() throws IOException {
        Outcome run = bench.run(PROBIT + "grid.a { \"=1+1\" { model.x = [\"-age\"] }, \"-2\" {} }")
                .ok();
        assertThat(Files.readString(run.folder().resolve("csv/specs.csv"))).contains("a,'=1+1\n", "a,-2\n");
        assertThat(Files.readString(run.folder().resolve("csv/estimates.csv"))).contains(",'-age,");
        assertThat(run.rows("select choice from specs")).contains("=1+1");
    }
}
