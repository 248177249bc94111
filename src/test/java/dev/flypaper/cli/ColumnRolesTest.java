package dev.flypaper.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.Outcome;
import dev.flypaper.numeric.RandomStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A job that gives one column two roles must equal the same job on a copy of that column, or be refused. */
class ColumnRolesTest extends CommandTest {
    private static final List<String> ROLES = List.of(
            "model.outcome = %s",
            "model.x = [x, %s]",
            "data.weights = %s",
            "bootstrap.cluster = %s",
            "bootstrap.strata = %s",
            "data.counts = %s");
    /** The outcome as a regressor, weights that are counts, and clusters that are strata. */
    private static final Set<List<Integer>> SENSELESS = Set.of(List.of(0, 1), List.of(2, 5), List.of(3, 4));

    private static final String BASE =
            "data.path = data.csv, model { outcome = y, x = [x] }, bootstrap.replicates = 6\n";

    @BeforeEach
    void writeData() {
        RandomStream random = new RandomStream(1);
        StringBuilder csv = new StringBuilder("y,x,n,copy\n");
        for (int i = 0; i < 200; i++) {
            int n = 1 + random.nextInt(4);
            csv.append(random.nextInt(3) + "," + random.normal() + "," + n + "," + n + "\n");
        }
        bench.file("data.csv", csv.toString());
    }

    static Stream<List<Integer>> pairs() {
        return IntStream.range(0, ROLES.size())
                .boxed()
                .flatMap(a -> IntStream.range(a + 1, ROLES.size()).mapToObj(b -> List.of(a, b)));
    }

    static Stream<List<Integer>> sensible() {
        return pairs().filter(pair -> !SENSELESS.contains(pair));
    }

    private static String keys(List<Integer> pair, String second) {
        return ROLES.get(pair.get(0)).formatted("n") + ", "
                + ROLES.get(pair.get(1)).formatted(second) + "\n";
    }

    @Test
    void everySchemeGivesTheTablesOfTheCopy() {
        List<List<String>> tables = new ArrayList<>();
        for (String second : List.of("n", "copy")) {
            String pairs = sensible()
                    .map(pair -> "p" + pair.get(0) + pair.get(1) + " { " + keys(pair, second) + "}\n")
                    .collect(Collectors.joining());
            Outcome run =
                    bench.run(BASE + "grid.pair {\n" + pairs + "}\n" + """
                grid.scheme {
                  pairs.model.type = linear
                  poisson { model.type = linear, bootstrap.scheme = poisson }
                  bayesian { model.type = ordered-probit, bootstrap.scheme = bayesian }
                  wild { model.type = linear, bootstrap.scheme = wild }
                  parametric { model.type = ordered-probit, bootstrap.scheme = parametric }
                }""").ok();
            assertThat(run.rows("select status from fits where status = 'ok'")).hasSize(60);
            tables.add(Stream.of(
                            "* from estimates",
                            "* from replicates",
                            "* from draws",
                            "n, log_lik, bic, clusters from fits")
                    .flatMap(columns -> run.rows("select " + columns).stream())
                    .toList());
        }
        assertThat(tables.get(0)).isEqualTo(tables.get(1));
    }

    @Test
    void aPairThatMakesNoSenseIsRefused() {
        for (List<Integer> pair : SENSELESS) {
            bench.run(BASE + "model.type = linear\n" + keys(pair, "n"))
                    .refused(ROLES.get(pair.get(1)).split(" ", -1)[0]);
        }
    }

    /** The first three columns hold the outcome and the regressors, whichever they are. */
    @ParameterizedTest
    @MethodSource("sensible")
    void simulateDrawsWhatItDrawsForTheCopy(List<Integer> pair) throws IOException {
        assertThat(simulate(keys(pair, "n"))).isEqualTo(simulate(keys(pair, "copy")));
    }

    @Test
    void simulateKeepsACountThatAnExpressionUsesAndSaysSo() throws IOException {
        String regressor = "model.x = [x, \"ln(N)\"], data.counts = ";
        assertThat(simulate(regressor + "copy")).isEqualTo(simulate(regressor + "n"));
        assertThat(bench.command(
                                "simulate",
                                bench.job(BASE + "model.type = ordered-probit, " + regressor + "n")
                                        .toString(),
                                "--out",
                                scratch.resolve("drawn.csv").toString())
                        .err())
                .contains("Remove data.counts");
    }

    private List<String> simulate(String keys) throws IOException {
        Path file = scratch.resolve("drawn.csv");
        bench.command(
                        "simulate",
                        bench.job(BASE + "model.type = ordered-probit\n" + keys).toString(),
                        "--out",
                        file.toString())
                .ok();
        return Files.readAllLines(file).stream()
                .map(line -> line.substring(0, line.lastIndexOf(',')))
                .toList();
    }
}
