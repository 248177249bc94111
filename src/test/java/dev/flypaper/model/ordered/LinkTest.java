package dev.flypaper.model.ordered;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.Workbench;
import dev.flypaper.job.Hocon;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Samples;
import dev.flypaper.numeric.IntervalProbability;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.sample.Weights;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A link is all that a new ordered model needs. Expected values are those of R's ordinal::clm(link = "logit"). */
class LinkTest {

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
        Weights ones = Samples.ones(frame.size());
        Estimator<?> estimator = OrderedModel.type("ordered-logit", new LogitLink())
                .read(Hocon.parse("outcome = party, x = [placement, age], marginal-effects = true"))
                .bind(frame.schema(), WeightedSample.of(frame, ones), (regressors, column, points) -> new double[0][]);
        Samples.Fitted<?> fitted = Samples.Fitted.of(estimator, frame, ones);
        assertThat(fitted.value("cut:0|1")).isCloseTo(2.020590348413, within(1e-6));
        assertThat(fitted.value("placement")).isCloseTo(0.982306218864, within(1e-6));
        assertThat(fitted.modelError("placement")).isCloseTo(0.051934086918, within(1e-7));
        assertThat(fitted.value("ame:6:age")).isCloseTo(-0.000998922245, within(1e-8));
    }

    private record LogitLink() implements Link {
        @Override
        public IntervalProbability interval() {
            return new LogisticInterval();
        }

        @Override
        public double logDensitySlope(double z) {
            return 1 - 2 * cdf(z);
        }

        @Override
        public double quantile(double p) {
            return Math.log(p / (1 - p));
        }
    }

    /** Plain differences, which serve here since no row lies far out in a tail. */
    private static final class LogisticInterval implements IntervalProbability {
        private double below;
        private double above;

        @Override
        public IntervalProbability set(double lower, double upper) {
            below = cdf(lower);
            above = cdf(upper);
            return this;
        }

        @Override
        public double logProbability() {
            return above > below ? Math.log(above - below) : Double.NEGATIVE_INFINITY;
        }

        @Override
        public double lowerRatio() {
            return below * (1 - below) / (above - below);
        }

        @Override
        public double upperRatio() {
            return above * (1 - above) / (above - below);
        }
    }

    private static double cdf(double z) {
        return 1 / (1 + Math.exp(-z));
    }
}
