package dev.flypaper.bench;

import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.Samples;
import dev.flypaper.model.TestResult;
import dev.flypaper.model.leastsquares.References;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.Weights;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * How often the rank test rejects a true null at 5%, on panels of Feldstein and Frisch's dimensions: 7 years, 14
 * outcomes, 5 restricted regressors and 9 others. Arguments: samples, replicates.
 */
public final class RankSizeStudy {
    private static final int YEARS = 7;
    private static final List<String> OUTCOMES = names("y", 14);
    private static final List<String> RESTRICTED = names("r", 5);
    private static final List<String> OTHERS = names("x", 9);
    private static final List<ResamplingScheme> SCHEMES =
            List.of(ResamplingScheme.PAIRS, ResamplingScheme.BAYESIAN, ResamplingScheme.WILD);

    /** The share of a regressor's variance that stays with its district. */
    private static final double LASTING = 0.7;

    public static final String MODEL =
            "type = reduced-rank, outcomes = " + OUTCOMES + ", restricted = " + RESTRICTED + ", x = " + OTHERS;

    private RankSizeStudy() {}

    public static void main(String[] arguments) {
        int samples = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 1000;
        int replicates = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 99;
        System.out.println("districts, error correlation: chi-square, " + SCHEMES);
        for (double[] design : new double[][] {{105, 0}, {105, 0.2}, {105, 0.5}, {40, 0.5}, {420, 0.5}}) {
            double[] rejected = rejections(samples, replicates, (int) design[0], design[1]);
            System.out.println(Arrays.toString(design) + ": " + Arrays.toString(rejected));
        }
    }

    /** The rates for the chi-square, then for each scheme by district. */
    public static double[] rejections(int samples, int replicates, int districts, double correlation) {
        double[] counts = new double[1 + SCHEMES.size()];
        for (int sample = 0; sample < samples; sample++) {
            RandomStream random = new RandomStream(RandomStream.key(1977, sample));
            ModelFrame frame = panel(random, districts, correlation);
            Samples.Fitted<?> fitted = Samples.fit(MODEL, frame, byDistrict(Matrices.filled(frame.size(), 1)));
            TestResult test = fitted.test("rank");
            counts[0] += test.pValue() <= 0.05 ? 1 : 0;
            for (int k = 0; k < SCHEMES.size(); k++) {
                counts[k + 1] += rejects(fitted, SCHEMES.get(k), replicates, random) ? 1 : 0;
            }
        }
        return Arrays.stream(counts).map(count -> count / samples).toArray();
    }

    /** A panel of rank 1, with this correlation between a district's errors in any two years. */
    public static ModelFrame panel(RandomStream random, int districts, double correlation) {
        Samples samples = new Samples(districts * YEARS);
        double[] total = new double[districts * YEARS];
        for (String name : Concat.join(RESTRICTED, OTHERS)) {
            double[] values = clustered(random, districts, LASTING);
            samples.number(name, values);
            Matrices.addTo(total, 0.2, values);
        }
        double[] common = clustered(random, districts, correlation);
        for (String name : OUTCOMES) {
            double[] own = clustered(random, districts, correlation);
            samples.number(name, i -> 10 + 2 * total[i] + 0.5 * common[i] + own[i]);
        }
        return samples.frame();
    }

    /** Whether (1 + draws at or above the statistic) / (replicates + 1) is at most 5%. It stops once that is settled. */
    private static <B> boolean rejects(
            Samples.Fitted<B> fitted, ResamplingScheme scheme, int replicates, RandomStream random) {
        ModelFrame frame = fitted.frame();
        Weights ones = byDistrict(Matrices.filled(frame.size(), 1));
        B block = fitted.estimator().prepare(frame);
        int above = 0;
        for (int r = 0; r < replicates && 20 * (1 + above) <= replicates + 1; r++) {
            double[] draws = draw(scheme, frame.size() / YEARS, random);
            double[] byRow = IntStream.range(0, frame.size())
                    .mapToDouble(i -> draws[i / YEARS])
                    .toArray();
            Resamples<B> resample = scheme == ResamplingScheme.WILD
                    ? Resamples.of(
                            fitted.estimator()
                                    .prepare(fitted.fit()
                                            .wildResiduals()
                                            .orElseThrow()
                                            .flip(frame, byRow)),
                            List.of(ones))
                    : Resamples.of(block, List.of(byDistrict(byRow)));
            double[] values = fitted.fit().refit(resample).get(0).values();
            above += values[values.length - 1] >= fitted.test("rank").statistic() ? 1 : 0;
        }
        return 20 * (1 + above) <= replicates + 1;
    }

    private static Weights byDistrict(double[] draws) {
        return new Weights(
                draws,
                draws,
                LongStream.range(0, draws.length).map(i -> i / YEARS).toArray());
    }

    private static double[] draw(ResamplingScheme scheme, int districts, RandomStream random) {
        double[] draws = new double[districts];
        for (int d = 0; d < districts; d++) {
            switch (scheme) {
                case PAIRS -> draws[random.nextInt(districts)]++;
                case BAYESIAN -> draws[d] = random.gamma(1);
                default -> draws[d] = 2 * random.nextInt(2) - 1;
            }
        }
        return draws;
    }

    private static double[] clustered(RandomStream random, int districts, double correlation) {
        double[] lasting = References.normals(random, districts);
        return IntStream.range(0, districts * YEARS)
                .mapToDouble(
                        i -> Math.sqrt(correlation) * lasting[i / YEARS] + Math.sqrt(1 - correlation) * random.normal())
                .toArray();
    }

    private static List<String> names(String stem, int count) {
        return IntStream.rangeClosed(1, count).mapToObj(k -> stem + k).toList();
    }
}
