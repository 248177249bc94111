package dev.flypaper.model.ordered;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.Workbench;
import dev.flypaper.model.FitStatus;
import dev.flypaper.model.Samples;
import dev.flypaper.numeric.IntervalProbability;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class LinkTest {
    /** Expected values are those of R's ordinal::clm(link = "logit"). */
    @Test
    void aLogisticLinkGivesTheOrderedLogit() throws IOException {
        List<String[]> rows = Files.readAllLines(Workbench.ANES).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
        ModelFrame frame = new Samples(rows.size())
                .number("placement", i -> Double.parseDouble(rows.get(i)[2]))
                .number("age", i -> Double.parseDouble(rows.get(i)[6]))
                .label(
                        "party",
                        rows.stream().mapToInt(row -> Integer.parseInt(row[5])).toArray())
                .frame();
        Samples.Fitted<?> fitted = Samples.fit(
                "type = ordered, link = logit, outcome = party, x = [placement, age], marginal-effects = true", frame);
        assertThat(fitted.value("cut:0|1")).isCloseTo(2.020590348413, within(1e-6));
        assertThat(fitted.value("placement")).isCloseTo(0.982306218864, within(1e-6));
        assertThat(fitted.modelError("placement")).isCloseTo(0.051934086918, within(1e-7));
        assertThat(fitted.value("ame:6:age")).isCloseTo(-0.000998922245, within(1e-8));
    }

    /** Far out, the logarithm of a tail is −|z|, −e^|z| or −|z| to all digits, and the next unit of z takes its share. */
    @ParameterizedTest
    @CsvSource({
        "LOGIT, 800, Infinity, -800", "LOGIT, -Infinity, -800, -800", "LOGIT, 800, 801, -800.4586751453871",
        "CLOGLOG, -Infinity, -800, -800", "CLOGLOG, -801, -800, -800.4586751453871",
                "CLOGLOG, 10, Infinity, -22026.465794806718",
        "CLOGLOG, 10, 11, -22026.465794806718", "LOGLOG, 800, Infinity, -800",
                "LOGLOG, -Infinity, -10, -22026.465794806718"
    })
    void tailsAreTakenInLogs(Link link, double lower, double upper, double expected) {
        IntervalProbability interval = link.interval().set(lower, upper);
        assertThat(interval.logProbability()).isCloseTo(expected, withinPercentage(1e-10));
        assertThat(interval.lowerRatio() + interval.upperRatio()).isFinite().isPositive();
    }

    @ParameterizedTest
    @EnumSource(Link.class)
    void theQuantileInvertsTheDistribution(Link link) {
        for (double p : new double[] {1e-9, 0.01, 0.3, 0.5, 0.9, 0.999}) {
            assertThat(Math.exp(link.interval()
                            .set(Double.NEGATIVE_INFINITY, link.quantile(p))
                            .logProbability()))
                    .isCloseTo(p, withinPercentage(1e-8));
        }
    }

    /** The simulator's thresholds must mean what the likelihood's do, or a fit would not find them again. */
    @ParameterizedTest
    @EnumSource(Link.class)
    void aFitRecoversWhatWasSimulated(Link link) {
        RandomStream random = new RandomStream(2);
        ModelFrame frame = new Samples(6000)
                .number("x", i -> random.normal())
                .number("v", i -> random.uniform())
                .number("z", i -> random.normal())
                .label("y", IntStream.range(0, 6000).map(i -> i % 3).toArray())
                .frame();
        String model = "type = ordered, outcome = y, x = [x], nonparallel = [v], scale = [z], link = " + link.label();
        Map<String, Double> truth =
                Map.of("x", 0.6, "cut:0|1", -0.6, "cut:1|2", 0.9, "v:0|1", -0.3, "v:1|2", 0.5, "scale:z", 0.3);
        String fixed = truth.entrySet().stream()
                .map(term -> "\"" + term.getKey() + "\" = " + term.getValue())
                .collect(Collectors.joining(", ", ", fixed { ", " }"));
        Samples.Fitted<?> fitted = Samples.fit(
                model,
                Samples.fit(model + fixed, frame)
                        .fit()
                        .simulator()
                        .orElseThrow()
                        .simulate(frame, random));
        truth.forEach((term, value) ->
                assertThat(fitted.value(term)).as(term).isCloseTo(value, within(3.5 * fitted.modelError(term))));
    }

    /** The middle level never occurs where v is above a half, so the thresholds would cross there if they could. */
    @Test
    void thresholdsThatMeetAreABoundary() {
        RandomStream random = new RandomStream(3);
        double[] v = DoubleStream.generate(random::uniform).limit(800).toArray();
        int[] y = IntStream.range(0, 800)
                .map(i -> {
                    double latent = random.normal();
                    return Math.abs(latent) < 1 - 2 * v[i] ? 1 : latent < 0 ? 0 : 2;
                })
                .toArray();
        Samples.Fitted<?> fitted = Samples.fit(
                "type = ordered, outcome = y, nonparallel = [v]",
                new Samples(800).number("v", v).label("y", y).frame());
        assertThat(fitted.fit().estimate().status()).isEqualTo(FitStatus.BOUNDARY);
        double least = Arrays.stream(v)
                .map(each -> fitted.value("cut:1|2")
                        - each * fitted.value("v:1|2")
                        - fitted.value("cut:0|1")
                        + each * fitted.value("v:0|1"))
                .min()
                .orElseThrow();
        assertThat(least).isCloseTo(0, within(1e-7));
    }
}
