package dev.flypaper.inference.resampling;

import dev.flypaper.api.InputException;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.ResamplingScheme.Property;
import dev.flypaper.model.Variable;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Whether a scheme suits a sample's design. It refuses one that cannot work, and warns of one that understates errors. */
public record SchemeChecks(ResamplingScheme scheme, SamplingDesign sampling, SampleCounts counts) {
    public static final String FEW_UNITS_REMEDY = "Use bootstrap.scheme = jackknife, whose intervals allow for that.";

    private static final int FEW_CLUSTERS = 30;

    /** Parametric and wild replicates hold a row for each individual. */
    private static final long MOST_INDIVIDUALS = 50_000_000;

    private static final long MOST_LEFT_OUT = 10_000_000;

    /**
     * Returns the warnings.
     *
     * @param strata their names
     */
    public List<Notice> run(List<String> strata, boolean resamples, Blocks<ModelFrame> frames) {
        List<Notice> notices = new ArrayList<>();
        ofClusters(notices);
        ofSingletons(strata, notices);
        if (resamples) {
            ofScheme(notices);
            ofSmallStrata(notices);
            ofSupplied(frames, notices);
        }
        return notices;
    }

    private void ofClusters(List<Notice> notices) {
        Variable cluster = sampling.cluster();
        if (cluster != null && counts.clusters() < FEW_CLUSTERS && !scheme.has(Property.VARIANCE_ONLY)) {
            notices.add(NoticeCode.FEW_CLUSTERS.of("There are only " + counts.clusters() + " clusters of '"
                    + cluster.expression() + "'. With so few clusters (under " + FEW_CLUSTERS
                    + "), robust errors and bootstrap intervals tend to be too narrow. " + FEW_UNITS_REMEDY));
        }
    }

    private void ofSingletons(List<String> names, List<Notice> notices) {
        Variable strata = sampling.strata();
        List<String> single = IntStream.range(0, names.size())
                .filter(k -> counts.design().units()[k] == 1)
                .mapToObj(k -> "'" + names.get(k) + "'")
                .toList();
        if (strata == null || single.isEmpty()) {
            return;
        }
        String which =
                single.size() + " of the " + names.size() + " strata of '" + strata.expression() + "' hold a single "
                        + (sampling.cluster() == null ? "row" : "cluster") + " (" + MessageText.list(single, 6) + ")";
        if (scheme.has(Property.FOLLOWS_DESIGN)) {
            throw new InputException(
                    which + ", but the " + scheme.label()
                            + " scheme needs two in each. Merge them with their neighbours or, if data.where has emptied the others, use data.subpopulation.");
        }
        notices.add(
                NoticeCode.SINGLETON_STRATA.of(
                        which
                                + ", which resampling cannot vary, so bootstrap errors are too small. The robust errors centre such a unit on the overall mean."
                                + " Merge them with their neighbours or, if data.where has emptied the others, use data.subpopulation."));
    }

    private void ofScheme(List<Notice> notices) {
        String subject = "The " + scheme.label() + " scheme ";
        if (scheme.redraws() && sampling.counts() != null && counts.individuals() > MOST_INDIVIDUALS) {
            throw new InputException(
                    subject + "draws an outcome for each of " + MessageText.count(counts.individuals(), "individual")
                            + ", above its limit of 50 million. Use pairs or poisson.");
        }
        double units = Matrices.sum(counts.design().units());
        if (scheme.has(Property.ALLOWS_FOR_FEW_UNITS) && (units > MOST_LEFT_OUT || units < 2)) {
            throw new InputException(subject + "would leave out each of " + MessageText.count((long) units, "unit")
                    + ", but needs from 2 to 10 million. Use survey.");
        }
        if (scheme.redraws() && sampling.strata() != null) {
            notices.add(NoticeCode.DESIGN_IGNORED.of(
                    subject + "keeps every row, so bootstrap.strata has no effect on it."));
        }
        if (scheme.has(Property.IGNORES_CLUSTERS) && sampling.cluster() != null) {
            notices.add(NoticeCode.DESIGN_IGNORED.of(
                    subject + "draws rows independently: only std_error_robust reflects the clusters."));
        }
    }

    /** Drawing n of n units gives (n − 1)/n of a stratum's variance, and Dirichlet weights give (n − 1)/(n + 1). */
    private void ofSmallStrata(List<Notice> notices) {
        double[] units = counts.design().units();
        int extra = scheme.has(Property.KEEPS_EVERY_ROW) ? 1 : 0;
        double understated = 1
                - Math.sqrt(
                        Arrays.stream(units).map(n -> n * (n - 1) / (n + extra)).sum() / Matrices.sum(units));
        boolean drawsAll =
                !scheme.redraws() && !scheme.has(Property.FOLLOWS_DESIGN) && !scheme.has(Property.READS_WEIGHTS);
        if (drawsAll && units.length > 1 && understated >= 0.05) {
            notices.add(NoticeCode.SMALL_STRATA.of(
                    "The strata are so small that the " + scheme.label() + " scheme understates errors by about "
                            + Math.round(100 * understated) + "%. Use bootstrap.scheme = survey."));
        }
    }

    /** A row's replicate weights average about its weight. Multipliers, or weights of another sample, do not. */
    private void ofSupplied(Blocks<ModelFrame> frames, List<Notice> notices) {
        if (sampling.supplied().isEmpty()) {
            return;
        }
        SamplingDesign design = sampling;
        double[] sums = frames.reduce(
                frame -> {
                    SamplingUnits units = design.units(frame);
                    double[] own = units.base().values();
                    double[] gaps = Matrices.plus(
                            own,
                            -1,
                            Matrices.times(
                                    Matrices.filled(units.supplied().length, units.scale() / units.supplied().length),
                                    units.supplied()));
                    return new double[] {Arrays.stream(gaps).map(Math::abs).sum(), Matrices.sum(own)};
                },
                (first, second) -> Matrices.plus(first, 1, second));
        if (sums[0] > 0.5 * sums[1]) {
            notices.add(
                    NoticeCode.REPLICATE_WEIGHTS.of(
                            "The columns of bootstrap.weights do not average out to "
                                    + (sampling.weights() == null ? "1, and data.weights is not set" : "data.weights")
                                    + ". Each must be a whole weight, not a multiplier, and data.weights must name the full sample's."));
        }
    }
}
