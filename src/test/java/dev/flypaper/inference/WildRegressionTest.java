package dev.flypaper.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import dev.flypaper.inference.resampling.SamplingUnits;
import dev.flypaper.inference.resampling.WildSigns;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The restricted wild bootstrap, against one that refits every draw by dense least squares in Commons Math. */
class WildRegressionTest {
    private static final int REPLICATES = 199;
    private static final int ROWS = 90;

    @TempDir
    Path scratch;

    private final RandomStream random = new RandomStream(5);
    private final double[] a = DoubleStream.generate(random::normal).limit(ROWS).toArray();
    private final double[] b = DoubleStream.generate(random::normal).limit(ROWS).toArray();
    private final double[] y = IntStream.range(0, ROWS)
            .mapToDouble(i -> 0.2 * a[i] + (1 + Math.abs(b[i])) * random.normal())
            .toArray();

    /** The columns a, b, and a dummy for each of four periods, which cut across the clusters. */
    private final RealMatrix x = MatrixUtils.createRealMatrix(IntStream.range(0, ROWS)
            .mapToObj(i -> Concat.join(new double[] {a[i], b[i]}, Matrices.identity(4)[i % 4]))
            .toArray(double[][]::new));

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"7; x = [a, b], absorb = [t]", "15; x = [a, b, \"factor(t)\"]", "15; x = [a, b], absorb = [t]"})
    void itsPValuesAndEndsAreThoseOfRefitting(int clusters, String model) {
        Workbench bench = new Workbench(scratch);
        Path data = bench.file(
                "data.csv",
                IntStream.range(0, ROWS)
                        .mapToObj(i -> i % clusters + "," + i % 4 + "," + a[i] + "," + b[i] + "," + y[i])
                        .collect(Collectors.joining("\n", "g,t,a,b,y\n", "\n")));
        Outcome run = bench.run("data.path = \"" + data + "\", model { type = linear, outcome = y, " + model
                        + " }, tests.both = [a, b]\n" + "bootstrap { scheme = wild, cluster = g, replicates = "
                        + REPLICATES + " }")
                .ok();
        long[] keys = IntStream.range(0, ROWS)
                .mapToLong(i -> RandomStream.key(String.valueOf(i % clusters)))
                .toArray();
        WildSigns signs = new WildSigns(1, new SamplingUnits(keys, null, null, keys, null));

        assertThat(run.rows("select method from intervals where term = 'a'")).containsExactly("inverted", "percentile");
        assertThat(run.term("a", "p_value")).isEqualTo(pValue(signs, 0));
        assertThat(Faults.test(run, "both", "p_value_bootstrap")).isEqualTo(pValue(signs, 0, 0));
        assertThat(pValue(signs, run.term("a", "conf_low") + 1e-6)).isGreaterThanOrEqualTo(0.05);
        assertThat(pValue(signs, run.term("a", "conf_low") - 1e-6)).isLessThan(0.05);
        assertThat(pValue(signs, run.term("a", "conf_high") - 1e-6)).isGreaterThanOrEqualTo(0.05);
        assertThat(pValue(signs, run.term("a", "conf_high") + 1e-6)).isLessThan(0.05);
    }

    /** Of the null that the first coefficients have these values. */
    private double pValue(WildSigns signs, double... values) {
        RealVector shifted = new ArrayRealVector(y)
                .subtract(x.getSubMatrix(0, ROWS - 1, 0, values.length - 1).operate(new ArrayRealVector(values)));
        RealMatrix others = x.getSubMatrix(0, ROWS - 1, values.length, x.getColumnDimension() - 1);
        RealVector restricted = shifted.subtract(others.operate(solver(others).operate(shifted)));
        int[] units = signs.unitOfRows();
        double observed = wald(shifted, values.length, units, signs.units());
        long reached = IntStream.rangeClosed(1, REPLICATES)
                .mapToObj(signs::of)
                .map(each -> restricted.ebeMultiply(new ArrayRealVector(
                        Arrays.stream(units).mapToDouble(unit -> each[unit]).toArray())))
                .filter(outcome -> wald(outcome, values.length, units, signs.units()) >= observed * (1 - 1e-9))
                .count();
        return (1.0 + (double) reached) / (REPLICATES + 1);
    }

    private double wald(RealVector outcome, int count, int[] units, int clusters) {
        RealMatrix solver = solver(x);
        RealVector coefficients = solver.operate(outcome);
        RealVector residuals = outcome.subtract(x.operate(coefficients));
        RealMatrix scores = MatrixUtils.createRealMatrix(count, clusters);
        IntStream.range(0, ROWS)
                .forEach(i -> IntStream.range(0, count)
                        .forEach(j -> scores.addToEntry(j, units[i], solver.getEntry(j, i) * residuals.getEntry(i))));
        RealVector tested = coefficients.getSubVector(0, count);
        return tested.dotProduct(
                MatrixUtils.inverse(scores.multiply(scores.transpose())).operate(tested));
    }

    private static RealMatrix solver(RealMatrix columns) {
        return MatrixUtils.inverse(columns.transpose().multiply(columns)).multiply(columns.transpose());
    }

    /** The paper's regression is least squares on log shares with an effect for each period. */
    @Test
    void sharesInvertAsTheirRegressionDoesAndFallBackForASigma() {
        Workbench bench = new Workbench(scratch);
        String job = "data.path = \"" + Path.of("data/grunfeld.csv").toAbsolutePath()
                + "\", bootstrap { scheme = wild, cluster = firm, replicates = 199 }\n"
                + "model.x = [\"ln(value)\", \"ln(capital)\"]\n";
        Outcome shares = bench.run(job
                        + "model { type = shares, outcome = invest, category = firm, period = year, effects = fixed }")
                .ok();
        Outcome linear = bench.run(job + "model { type = linear, outcome = \"ln(invest)\", absorb = [firm, year] }")
                .ok();
        String ends = "select unnest([conf_low, conf_high, p_value]) from estimates where term like 'ln%'";
        assertThat(shares.numbers(ends)).containsExactly(linear.numbers(ends), within(1e-6));
        assertThat(shares.rows("select note from intervals where term = 'sigma:error' and method = 'inverted'"))
                .singleElement()
                .asString()
                .contains("studentized");
    }
}
