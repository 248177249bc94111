package dev.flypaper.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class SimulateTest extends CommandTest {
    private static final String FIXED = """
            data.path = covariates.csv
            model { type = ordered-probit, outcome = answer, levels = [less, same, more], x = [x] }
            bootstrap.replicates = 0
            """;
    private static final String TRUTH = "model.fixed { x = 0.5, \"cut:less|same\" = -0.2, \"cut:same|more\" = 0.9 }";

    @Test
    void aFixedModelNeedsNoOutcomeAndItsSimulationRecoversIt() throws IOException {
        bench.file("covariates.csv", "id,x\n007,-1\n008,0\n009,2\n");
        Path file = scratch.resolve("drawn.csv");
        bench.command("simulate", bench.job(FIXED + TRUTH).toString(), "--out", file.toString(), "--rows", "20000")
                .ok();
        assertThat(Files.readAllLines(file))
                .hasSize(20_001)
                .startsWith("id,x,answer")
                .element(1)
                .asString()
                .startsWith("007,-1,");
        Outcome refit = bench.run(FIXED + "data.path = drawn.csv").ok();
        Map.of("x", 0.5, "cut:less|same", -0.2, "cut:same|more", 0.9)
                .forEach((term, truth) -> assertThat(refit.term(term, "estimate"))
                        .isCloseTo(truth, within(4 * refit.term(term, "std_error_model"))));
    }

    @Test
    void aFittedModelKeepsTheOtherColumnsAndFollowsTheSeed() throws IOException {
        List<List<String>> files = new ArrayList<>();
        for (int seed : new int[] {1, 1, 2}) {
            bench.command(
                            "simulate",
                            bench.job(PROBIT + "bootstrap.seed = " + seed).toString(),
                            "--out",
                            scratch.resolve("drawn.csv").toString())
                    .ok();
            files.add(Files.readAllLines(scratch.resolve("drawn.csv")));
        }
        assertThat(files.get(0)).isEqualTo(files.get(1)).isNotEqualTo(files.get(2));
        UnaryOperator<String> withoutOutcome = line -> line.replaceFirst("^((?:[^,]*,){5})[^,]*", "$1");
        assertThat(files.get(0).stream().map(withoutOutcome))
                .isEqualTo(Files.readAllLines(Workbench.ANES).stream()
                        .map(withoutOutcome)
                        .toList());
    }

    @Test
    void itNeverReplacesItsOwnDataAndNeedsALikelihood() {
        Path data = bench.file("covariates.csv", "x\n1\n2\n");
        bench.command("simulate", bench.job(FIXED + TRUTH).toString(), "--out", data.toString())
                .refused("own data");
        assertThat(data).hasContent("x\n1\n2\n");
        bench.command(
                        "simulate",
                        "jobs/reduced-rank.conf",
                        "--out",
                        scratch.resolve("a.csv").toString())
                .refused("likelihood");
    }
}
