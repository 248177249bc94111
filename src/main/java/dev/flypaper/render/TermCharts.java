package dev.flypaper.render;

import dev.flypaper.message.MessageText;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** One specification's coefficient plot, and the bootstrap distribution of each term. */
final class TermCharts {
    private static final int ROWS_IN_A_PLOT = 40;
    private static final int MOST_PLOTTED = 400;
    private static final int UNFOLDED_DISTRIBUTIONS = 12;

    private TermCharts() {}

    static Html coefficients(SpecificationResult detail, String heading) {
        List<Coefficient> terms = detail.terms.values().stream()
                .filter(term -> Double.isFinite(term.estimate()) && !BudgetCharts.isScenario(detail, term.term()))
                .toList();
        if (terms.isEmpty()) {
            return new Html();
        }
        Html first = intervals(detail, terms.subList(0, Math.min(ROWS_IN_A_PLOT, terms.size())), true)
                .figure(
                        "Estimates with " + bars(detail)
                                + ". Terms differ in their units, so each row has a scale of its"
                                + " own: compare a row with the line at zero, not with other rows. A hollow point's interval covers zero.");
        Html html = new Html().element(heading, "Coefficient plot").add(first);
        int plotted = Math.min(MOST_PLOTTED, terms.size());
        for (int from = ROWS_IN_A_PLOT; from < plotted; from += ROWS_IN_A_PLOT) {
            int to = Math.min(plotted, from + ROWS_IN_A_PLOT);
            html.folded(
                    "Terms " + (from + 1) + " to " + to,
                    intervals(detail, terms.subList(from, to), true).html());
        }
        return html.aside(plotted < terms.size() ? "Only the first " + plotted + " terms are plotted." : "");
    }

    /** A point and a bar for each term. */
    static Chart intervals(SpecificationResult detail, List<Coefficient> terms, boolean ownScales) {
        return new Chart("intervals")
                .with("ownScales", ownScales)
                .with(
                        "rows",
                        terms.stream().map(term -> row(detail, term, ownScales)).toList());
    }

    /** What the bars are, in words. */
    static String bars(SpecificationResult detail) {
        return detail.isBootstrapped() ? detail.interval() + "s" : "1.96 robust standard errors either side";
    }

    static Html distributions(SpecificationResult detail, CurveTable curves, String heading) {
        if (!detail.isBootstrapped()) {
            return new Html();
        }
        Html shown = new Html();
        Html folded = new Html();
        int count = 0;
        for (Coefficient term : detail.terms.values()) {
            if (!curves.of("histogram", term.term()).isEmpty()) {
                (count++ < UNFOLDED_DISTRIBUTIONS ? shown : folded).add(card(term, curves));
            }
        }
        Html html = new Html().element(heading, "Bootstrap distributions");
        if (count > 0) {
            html.aside(
                            "Above, the central 99% of the draws, with the estimate (solid) and the "
                                    + detail.interval()
                                    + " (dashed). Below, the standard error as replicates accumulate: if it still drifts, run more.")
                    .element("div class=cards", shown);
        }
        if (count > UNFOLDED_DISTRIBUTIONS) {
            html.folded(
                    MessageText.count(count - UNFOLDED_DISTRIBUTIONS, "more term"),
                    new Html().element("div class=cards", folded));
        }
        long missing = detail.terms.size() + detail.termsLeftOut() - count;
        return html.aside(
                missing == 0
                        ? ""
                        : "Not drawn: " + MessageText.count(missing, "term")
                                + ". A term is drawn if it varies, and is among the first 200 of one of the first "
                                + FitsSummary.MOST_IN_FULL + " specifications.");
    }

    private static List<@Nullable Object> row(SpecificationResult detail, Coefficient term, boolean ownScales) {
        double reach = 1.96 * term.robustError();
        double low = detail.isBootstrapped() ? term.low() : term.estimate() - reach;
        double high = detail.isBootstrapped() ? term.high() : term.estimate() + reach;
        double largest = DoubleStream.of(term.estimate(), low, high)
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
        double scale = ownScales && largest > 0 ? largest : 1;
        return Chart.tuple(
                NumberFormats.clip(
                        ownScales
                                ? term.term()
                                : term.term().substring(term.term().indexOf(':') + 1),
                        NumberFormats.LABEL),
                term.estimate() / scale,
                low / scale,
                high / scale,
                (NumberFormats.number(term.estimate()) + "  " + NumberFormats.interval(low, high)).strip());
    }

    private static Html card(Coefficient term, CurveTable curves) {
        List<double[]> bins = curves.of("histogram", term.term());
        double tallest = bins.stream().mapToDouble(bin -> bin[1]).max().orElse(1);
        List<double[]> errors = curves.of("std_error", term.term());
        Chart chart = new Chart("distribution")
                .with("centres", Chart.tuple(bins.get(0)[0], bins.get(bins.size() - 1)[0]))
                .with(
                        "heights",
                        bins.stream()
                                .mapToLong(bin -> Math.round(999 * bin[1] / tallest))
                                .toArray())
                .with("marks", Chart.tuple(term.estimate(), term.low(), term.high()))
                .with(
                        "settling",
                        errors.stream()
                                .map(point -> List.<Number>of((long) point[0], shortened(point[1])))
                                .toList());
        Html caption = new Html()
                .element("b", term.term())
                .element(
                        "small",
                        "SE " + NumberFormats.number(term.error())
                                + (Double.isFinite(term.monteCarloError())
                                        ? ", Monte Carlo error " + NumberFormats.number(term.monteCarloError())
                                        : ""));
        return new Html()
                .element("figure", new Html().element("figcaption", caption).add(chart.html()));
    }

    /** To four digits, which is all that a picture shows. */
    private static Number shortened(double value) {
        return BigDecimal.valueOf(value).round(new MathContext(4));
    }
}
