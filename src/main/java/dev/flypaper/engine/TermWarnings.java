package dev.flypaper.engine;

import dev.flypaper.inference.EffectiveUnits;
import dev.flypaper.inference.WaldTest;
import dev.flypaper.inference.intervals.TermSummary;
import dev.flypaper.inference.resampling.SchemeChecks;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.ResamplingScheme.Property;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The warnings that name terms and tests whose errors or intervals cannot be taken at their word. */
record TermWarnings(FullSampleFit<?> full) {
    private static final int TERMS_SHOWN = 6;
    private static final double TOLERATED_LACKING = 0.02;

    /** A bias of this many standard errors brings a 95% percentile interval down to about 92%. */
    private static final double TOLERATED_BIAS = 0.5;

    /** With the summaries of the terms, if there are replicates. */
    List<Notice> all(Optional<List<TermSummary>> summaries) {
        List<Notice> notices = new ArrayList<>();
        ofUnits(notices);
        summaries.ifPresent(terms -> {
            ofLacking(terms, notices);
            ofDraws(terms, notices);
        });
        return notices;
    }

    private void ofUnits(List<Notice> notices) {
        ResamplingScheme scheme = full.bound().bootstrap().scheme();
        String unit = full.bound().sampling().cluster() == null ? "row" : "cluster";
        String withheld = scheme.has(Property.IGNORES_CLUSTERS)
                ? "robust errors are"
                : "bootstrap and robust errors, intervals and p-values are";
        int few = EffectiveUnits.few(full.bound().sampling().cluster() != null);
        BitSet ofFactors = full.bound().traits().ofFactors();
        add(
                notices,
                NoticeCode.OWN_DUMMY,
                "One cluster alone identifies each of these, so their " + withheld + " withheld: %s.",
                named(ofFactors::get, test -> false));
        add(
                notices,
                NoticeCode.ONE_UNIT,
                "These rest on one or two " + unit + "s: %s. No resampling can show how uncertain they are, so their "
                        + withheld
                        + " withheld. std_error_model holds only if errors are independent and of equal variance.",
                named(
                        k -> full.restsOnOneUnit(k) && !ofFactors.get(k),
                        test -> test.effectiveUnits() < EffectiveUnits.LEAST));
        add(
                notices,
                NoticeCode.TEST_MISSING,
                "There is no statistic for %s: the robust covariance of its formulas is singular, as when they outnumber the "
                        + unit + "s.",
                named(
                        k -> false,
                        test -> Double.isNaN(test.statistic()) && !(test.effectiveUnits() < EffectiveUnits.LEAST)));
        if (!scheme.has(Property.VARIANCE_ONLY) && !scheme.has(Property.IGNORES_CLUSTERS)) {
            add(
                    notices,
                    NoticeCode.FEW_UNITS,
                    "These rest on few " + unit + "s (effective_units is under " + few
                            + "), so their robust errors and bootstrap intervals tend to be too narrow: %s. "
                            + SchemeChecks.FEW_UNITS_REMEDY,
                    named(
                            k -> !full.restsOnOneUnit(k) && full.errors().effectiveUnits()[k] < few,
                            test -> !Double.isNaN(test.statistic())
                                    && test.effectiveUnits() / test.values().length < few));
        }
    }

    /** The dummies of one factor share a warning, and so do terms that lack as many draws. */
    private void ofLacking(List<TermSummary> terms, List<Notice> notices) {
        int replicates = full.bound().bootstrap().replicates();
        double tolerated =
                full.bound().bootstrap().scheme().has(Property.VARIANCE_ONLY) ? 0 : TOLERATED_LACKING * replicates;
        Map<String, List<Integer>> groups = IntStream.range(0, terms.size())
                .filter(k -> terms.get(k).lacking() > tolerated
                        && Double.isFinite(full.estimate().values()[k]))
                .boxed()
                .collect(Collectors.groupingBy(
                        k -> name(k).contains("=")
                                ? name(k).replaceFirst("=.*", "").replaceFirst(".*:", "")
                                : "=" + terms.get(k).lacking(),
                        LinkedHashMap::new,
                        Collectors.toList()));
        for (List<Integer> group : groups.values()) {
            IntSummaryStatistics counts =
                    group.stream().mapToInt(k -> terms.get(k).lacking()).summaryStatistics();
            String share = String.format(
                    Locale.ROOT,
                    "%s%,d of %s (%.1f%%)",
                    counts.getMin() < counts.getMax() ? "up to " : "",
                    counts.getMax(),
                    MessageText.count(replicates, "replicate"),
                    100.0 * counts.getMax() / replicates);
            notices.add(NoticeCode.UNDEFINED_DRAWS.of("The draws of "
                    + named(Set.copyOf(group)::contains, test -> false) + " are undefined or infinite in " + share
                    + ". Errors that rest on the other draws may be too narrow."));
        }
    }

    private void ofDraws(List<TermSummary> terms, List<Notice> notices) {
        add(
                notices,
                NoticeCode.HEAVY_TAILS,
                "The draws of %s have heavy tails. Trust the interval, not the standard error.",
                named(k -> terms.get(k).isHeavyTailed(), test -> false));
        ResamplingScheme scheme = full.bound().bootstrap().scheme();
        if (scheme.has(Property.KEEPS_RESIDUAL_SIZES)) {
            add(
                    notices,
                    NoticeCode.WILD_UNDERSTATES,
                    "The " + scheme.label()
                            + " scheme keeps the size of every residual, and gives %s under half the robust error. Use pairs for these.",
                    named(k -> terms.get(k).error() < 0.5 * full.errors().robust()[k], test -> false));
        }
        add(
                notices,
                NoticeCode.BIASED_DRAWS,
                "The draws of %s are centred over half a standard error from the estimate, so their bootstrap intervals may cover less often than they claim.",
                named(
                        k -> Math.abs(terms.get(k).bias())
                                > terms.get(k).error()
                                        * (TOLERATED_BIAS
                                                + 3 / Math.sqrt(terms.get(k).replicates())),
                        test -> false));
    }

    private static void add(List<Notice> notices, NoticeCode code, String sentence, String names) {
        if (!names.isEmpty()) {
            notices.add(code.of(sentence.replace("%s", names)));
        }
    }

    private String name(int term) {
        return full.bound().terms().get(term);
    }

    /** The first few of the tests and terms that are chosen. Dummies come last, since they are mostly controls. */
    private String named(IntPredicate terms, Predicate<WaldTest> tests) {
        Stream<String> chosen = IntStream.range(0, full.bound().terms().size())
                .filter(terms)
                .mapToObj(this::name)
                .sorted(Comparator.comparing(name -> name.contains("=")));
        return MessageText.list(
                Stream.concat(full.tests().stream().filter(tests).map(test -> "the test '" + test.name() + "'"), chosen)
                        .toList(),
                TERMS_SHOWN);
    }
}
