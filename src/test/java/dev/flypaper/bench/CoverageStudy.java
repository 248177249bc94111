package dev.flypaper.bench;

import dev.flypaper.api.InputException;
import dev.flypaper.inference.AnalyticErrors;
import dev.flypaper.inference.DerivedTerms;
import dev.flypaper.inference.TermExpression;
import dev.flypaper.inference.intervals.Draws;
import dev.flypaper.inference.intervals.IntervalCalculator;
import dev.flypaper.inference.intervals.IntervalType;
import dev.flypaper.inference.resampling.PairsResampler;
import dev.flypaper.inference.resampling.SamplingUnits;
import dev.flypaper.message.FitException;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Fit;
import dev.flypaper.model.FitStatus;
import dev.flypaper.model.Samples;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.Memo;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.Weights;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * How often 95% percentile and BCa intervals cover the truth, over simulated samples.
 *
 * <p>Arguments: a design (probit, clustered, kinked or work), rows, samples and replicates.
 */
public final class CoverageStudy {
    private static final List<IntervalType> METHODS = List.of(IntervalType.PERCENTILE, IntervalType.BCA);
    private static final int CLUSTER_SIZE = 10;
    private static final int REPORT_EVERY = 250;
    private static final String PROBIT = "type = ordered-probit, outcome = answer, x = [a, b]";
    private static final String KINKED = """
            type = kinked-budget, outcome = benefit, form = linear
            budget {
              income = income, unit-cost = share
              grants = [
                { brackets = [{ from = 0, rate = 0.833 }, { from = 18, rate = s_f }, { from = 32, rate = 0 }] }
                { when = medicaid, brackets = [{ from = 0, rate = s_m }] }
              ]
            }""";
    private static final Map<String, Double> PROBIT_TRUTH =
            new TreeMap<>(Map.of("a", 0.5, "b", -0.4, "cut:0|1", -0.5, "cut:1|2", 0.6));
    /** Moffitt's Table 1, column 2, with its other regressors at their means. */
    private static final Map<String, Double> KINKED_TRUTH = new TreeMap<>(Map.of(
            "(intercept)",
            -2.0,
            "demand:price",
            -271.01,
            "demand:income",
            0.0142,
            "sigma:taste",
            7.66,
            "sigma:noise",
            3.08));

    private CoverageStudy() {}

    /** For each term and method, 1 if its interval covered; how the replicates ended; and whether a climb from the true parameters beats the search. */
    private record Trial(double[][] covered, long boundary, long failed, boolean belowTruth) {}

    public static void main(String[] arguments) {
        String design = arguments[0];
        int rows = Integer.parseInt(arguments[1]);
        int samples = Integer.parseInt(arguments[2]);
        int replicates = Integer.parseInt(arguments[3]);
        Map<String, Double> truth = switch (design) {
            case "kinked" -> KINKED_TRUTH;
            case "work" -> WorkDesign.truth();
            default -> PROBIT_TRUTH;
        };
        List<Trial> trials = new ArrayList<>();
        while (trials.size() < samples) {
            trials.addAll(IntStream.rangeClosed(trials.size() + 1, Math.min(samples, trials.size() + REPORT_EVERY))
                    .parallel()
                    .mapToObj(seed -> trial(design, rows, seed, replicates, truth))
                    .toList());
            print(design, rows, replicates, truth, trials);
        }
    }

    private static void print(String design, int rows, int replicates, Map<String, Double> truth, List<Trial> trials) {
        int samples = trials.size();
        double[][] covered =
                trials.stream().map(Trial::covered).reduce(Matrices::plus).orElseThrow();
        double all = (double) samples * replicates / 100;
        System.out.printf(
                Locale.ROOT,
                "%s, %d rows, %d samples of %d replicates: %.2f%% on a boundary, %.2f%% failed; %d searches missed the true peak%n",
                design,
                rows,
                samples,
                replicates,
                trials.stream().mapToLong(Trial::boundary).sum() / all,
                trials.stream().mapToLong(Trial::failed).sum() / all,
                trials.stream().filter(Trial::belowTruth).count());
        int index = 0;
        for (String term : truth.keySet()) {
            System.out.printf(
                    Locale.ROOT,
                    "  %-14s percentile %.1f  bca %.1f%n",
                    term,
                    100 * covered[index][0] / samples,
                    100 * covered[index][1] / samples);
            index++;
        }
    }

    /** A sample that cannot be fitted, or an interval that is undefined, does not cover. */
    private static Trial trial(String design, int size, int seed, int replicates, Map<String, Double> truth) {
        RandomStream random = new RandomStream(RandomStream.key(-1, seed));
        boolean clustered = design.equals("clustered");
        ModelFrame frame = switch (design) {
            case "kinked" -> states(size, random);
            case "work" -> WorkDesign.sample(size, random);
            default -> survey(size, clustered ? 0.3 : 0, random);
        };
        long[] clusters = clustered
                ? LongStream.range(0, size).map(row -> row / CLUSTER_SIZE).toArray()
                : null;
        SamplingUnits units = new SamplingUnits(frame.rowNumbers(), null, null, clusters, null);
        try {
            return bootstrap(
                    Samples.fit(
                            Map.of("kinked", KINKED, "work", WorkDesign.MODEL).getOrDefault(design, PROBIT),
                            frame,
                            units.base()),
                    new PairsResampler(units),
                    seed,
                    replicates,
                    truth);
        } catch (FitException | InputException unfitted) {
            return new Trial(new double[truth.size()][METHODS.size()], 0, replicates, true);
        }
    }

    private static <B> Trial bootstrap(
            Samples.Fitted<B> fitted, PairsResampler pairs, int seed, int replicates, Map<String, Double> truth) {
        Fit<B> fit = fitted.fit();
        B block = fitted.estimator().prepare(fitted.frame());
        List<Estimate> refits = new ArrayList<>();
        Memo memo = new Memo();
        for (int from = 1; from <= replicates; from += fit.refitter().batchSize()) {
            List<Weights> resamples = IntStream.range(
                            from, Math.min(replicates + 1, from + fit.refitter().batchSize()))
                    .mapToObj(replicate -> pairs.draw(RandomStream.key(seed, replicate)))
                    .toList();
            refits.addAll(fit.refit(new Resamples<>(
                    resamples.size(),
                    Blocks.of(new Resamples.WeightedBlock<>(
                            block, Samples.ones(fitted.frame().size()), memo, true, resamples::get)))));
        }
        Map<String, TermExpression> formulas = new HashMap<>();
        if (truth.containsKey(WorkDesign.COST)) {
            formulas.put("cost", TermExpression.parse("cost", "`payment:reform` - `payment:existing`"));
        }
        DerivedTerms derived = DerivedTerms.of(fitted.estimator().terms(), formulas);
        double[] estimates = derived.extend(fit.estimate().values());
        AnalyticErrors errors = AnalyticErrors.of(
                derived.extend(fit.linearize(fitted.rows(), fit.estimate()), estimates), fitted.rows(), true);
        double[][] covered = truth.entrySet().stream()
                .map(term -> {
                    int index = derived.terms().indexOf(term.getKey());
                    Draws draws = new Draws(refits.stream()
                            .filter(Estimate::usable)
                            .mapToDouble(refit -> derived.extend(refit.values())[index])
                            .toArray());
                    IntervalCalculator intervals = new IntervalCalculator(
                            estimates[index],
                            Double.NaN,
                            errors.acceleration()[index],
                            draws,
                            new Draws(new double[0]));
                    return METHODS.stream()
                            .map(method -> intervals.of(method, 0.95))
                            .mapToDouble(interval ->
                                    interval.low() <= term.getValue() && term.getValue() <= interval.high() ? 1 : 0)
                            .toArray();
                })
                .toArray(double[][]::new);
        return new Trial(
                covered, count(refits, FitStatus.BOUNDARY), count(refits, FitStatus.FAILED), isBeaten(fitted, truth));
    }

    private static <B> boolean isBeaten(Samples.Fitted<B> fitted, Map<String, Double> truth) {
        MaximumLikelihood<B> likelihood = fitted.estimator().maximumLikelihood().orElseThrow();
        double[] start = likelihood.parameters().stream()
                .mapToDouble(name -> Objects.requireNonNull(truth.get(name)))
                .toArray();
        return likelihood.climb(fitted.rows(), start).logLikelihood()
                > fitted.fit().estimate().logLikelihood() + 1e-6;
    }

    private static long count(List<Estimate> refits, FitStatus status) {
        return refits.stream().filter(refit -> refit.status() == status).count();
    }

    /** Within a cluster, both the regressor a and the error have this correlation. */
    private static ModelFrame survey(int size, double correlation, RandomStream random) {
        double[] a = correlated(size, correlation, random);
        double[] error = correlated(size, correlation, random);
        double[] b = DoubleStream.generate(() -> random.uniform() < 0.4 ? 1 : 0)
                .limit(size)
                .toArray();
        int[] answer = IntStream.range(0, size)
                .mapToDouble(i -> 0.5 * a[i] - 0.4 * b[i] + error[i])
                .mapToInt(latent -> latent <= -0.5 ? 0 : latent <= 0.6 ? 1 : 2)
                .toArray();
        return new Samples(size)
                .number("a", a)
                .number("b", b)
                .label("answer", answer)
                .frame();
    }

    private static double[] correlated(int size, double correlation, RandomStream random) {
        double[] shared = DoubleStream.generate(random::normal)
                .limit(size / CLUSTER_SIZE + 1)
                .toArray();
        return IntStream.range(0, size)
                .mapToDouble(i -> Math.sqrt(correlation) * shared[i / CLUSTER_SIZE]
                        + Math.sqrt(1 - correlation) * random.normal())
                .toArray();
    }

    /** States under the 1970 AFDC formula, whose matching rates fall with income. */
    private static ModelFrame states(int size, RandomStream random) {
        double[] income = DoubleStream.generate(() -> 2700 + 2000 * random.uniform())
                .limit(size)
                .toArray();
        Samples samples = new Samples(size)
                .number("income", income)
                .number("share", i -> 0.02 + 0.04 * random.uniform())
                .number("s_f", i -> Math.max(0.5, Math.min(0.65, 1 - 0.5 * Math.pow(income[i] / 3900, 2))))
                .number("s_m", i -> Math.max(0.5, 1 - 0.45 * Math.pow(income[i] / 3900, 2)))
                .number("medicaid", i -> random.uniform() < 0.8 ? 1 : 0)
                .number("benefit", i -> 40 + i % 2);
        Stream.of("0", "0.833", "18", "32")
                .forEach(constant -> samples.number(constant, i -> Double.parseDouble(constant)));
        String fixed = KINKED_TRUTH.entrySet().stream()
                .map(term -> "\"" + term.getKey() + "\" = " + term.getValue())
                .collect(Collectors.joining(", ", "\nfixed { ", " }"));
        return Samples.fit(KINKED + fixed, samples.frame())
                .fit()
                .simulator()
                .orElseThrow()
                .simulate(samples.frame(), random);
    }
}
