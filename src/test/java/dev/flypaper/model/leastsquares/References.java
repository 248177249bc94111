package dev.flypaper.model.leastsquares;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.model.Linearization;
import dev.flypaper.model.Samples;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ClusterScoreSums;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Weights;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;

/** A simulated, unbalanced panel, and what R makes of it. Both come from reference.R, among the resources. */
public final class References {
    private References() {}

    /** Every column as a number; unit and year also as labels. */
    public static ModelFrame panel() {
        List<String[]> lines = read("panel.csv");
        Samples samples = new Samples(lines.size() - 1);
        for (int j = 0; j < lines.get(0).length; j++) {
            int column = j;
            double[] values = lines.stream()
                    .skip(1)
                    .mapToDouble(line -> Double.parseDouble(line[column]))
                    .toArray();
            samples.number(lines.get(0)[j], values);
            if (j < 2) {
                samples.label(
                        lines.get(0)[j],
                        Arrays.stream(values).mapToInt(v -> (int) v).toArray());
            }
        }
        return samples.frame();
    }

    /** These weights, with rows clustered by a label and each cluster drawn once. */
    public static Weights clustered(ModelFrame frame, String label, double[] weights) {
        long[] clusters = Arrays.stream(frame.codes(label)).asLongStream().toArray();
        return new Weights(weights, Matrices.filled(frame.size(), 1), clusters);
    }

    public static Weights byUnit(ModelFrame frame) {
        return clustered(frame, "unit", Matrices.filled(frame.size(), 1));
    }

    /** Checks every value that R gave for a case, to nine digits. */
    public static void assertMatches(String name, Samples.Fitted<?> fitted) {
        List<String[]> lines = read("expected.csv").stream()
                .filter(line -> line[0].equals(name))
                .toList();
        assertThat(lines).isNotEmpty();
        for (String[] line : lines) {
            String term = line[1];
            double actual = switch (line[2]) {
                case "estimate" -> fitted.value(term);
                case "model" -> fitted.modelError(term);
                case "robust" -> fitted.robustError(term);
                case "statistic" -> fitted.test(term).statistic();
                case "df" -> fitted.test(term).degrees();
                case "p" -> fitted.test(term).pValue();
                default -> fitted.fit().estimate().logLikelihood();
            };
            assertThat(actual).as(term + " " + line[2]).isCloseTo(Double.parseDouble(line[3]), withinPercentage(1e-6));
        }
    }

    /**
     * Checks that influence values are the derivatives of terms by the weights, in a direction.
     *
     * @param tolerance as a share of the term's robust error
     */
    public static <B> void assertInfluence(
            Samples.Fitted<B> fitted, double[] direction, Predicate<String> terms, double tolerance) {
        double[] ones = Matrices.filled(direction.length, 1);
        double[] up = fitted.refit(Weights.counts(Matrices.plus(ones, 1e-4, direction)))
                .values();
        double[] down = fitted.refit(Weights.counts(Matrices.plus(ones, -1e-4, direction)))
                .values();
        Linearization<B> linear =
                fitted.fit().linearize(fitted.rows(), fitted.fit().estimate());
        double[] score = new double[linear.influence()[0].length];
        linear.scores()
                .visit(
                        fitted.estimator().prepare(fitted.frame()),
                        (row, s) -> Matrices.addTo(score, direction[row], s));
        double[][] meat = ClusterScoreSums.of(fitted.rows(), linear.scores(), score.length)
                .meat();
        List<String> checked = fitted.estimator().terms().stream().filter(terms).toList();
        assertThat(checked).isNotEmpty();
        for (String term : checked) {
            int k = fitted.index(term);
            double error = Math.sqrt(Matrices.quadratic(meat, linear.influence()[k]));
            assertThat(Matrices.dot(linear.influence()[k], score))
                    .as(term)
                    .isCloseTo((up[k] - down[k]) / 2e-4, within(tolerance * error));
        }
    }

    public static double[] normals(RandomStream random, int count) {
        return DoubleStream.generate(random::normal).limit(count).toArray();
    }

    private static List<String[]> read(String name) {
        try (InputStream in = Objects.requireNonNull(References.class.getResourceAsStream(name))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> line.split(",", -1))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
