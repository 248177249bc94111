package dev.flypaper.render.html;

import static dev.flypaper.render.NumberFormats.label;
import static dev.flypaper.render.NumberFormats.number;
import static dev.flypaper.render.NumberFormats.shortened;

import dev.flypaper.message.MessageText;
import dev.flypaper.model.TermRole;
import dev.flypaper.numeric.Concat;
import dev.flypaper.render.NumberFormats;
import dev.flypaper.render.RunOverview;
import dev.flypaper.render.SpecificationTables;
import dev.flypaper.render.StandardErrors;
import dev.flypaper.results.TableRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One specification's coefficient plot, and the bootstrap distribution of each term. */
final class TermCharts {
    private static final int ROWS_IN_A_PLOT = 40;
    private static final int MOST_PLOTTED = 400;
    private static final int UNFOLDED_DISTRIBUTIONS = 12;

    private TermCharts() {}

    static Html coefficients(SpecificationTables spec, String heading) {
        List<TableRow> terms = new ArrayList<>(spec.terms.values());
        terms.removeAll(
                Set.copyOf(Concat.join(spec.withRole(TermRole.SCENARIO), spec.withRole(TermRole.SCENARIO_DETAIL))));
        terms.removeIf(term -> !Double.isFinite(term.number("estimate")));
        if (terms.isEmpty()) {
            return new Html();
        }
        String caption =
                "Estimates with " + bars(spec) + ". Terms differ in their units, so each row has a scale of its"
                        + " own: compare a row with the line at zero, not with other rows. A hollow point's interval covers zero.";
        Html html = new Html().element(heading, "Coefficient plot");
        int plotted = Math.min(MOST_PLOTTED, terms.size());
        for (int from = 0; from < plotted; from += ROWS_IN_A_PLOT) {
            int to = Math.min(plotted, from + ROWS_IN_A_PLOT);
            Chart plot = intervals(spec, terms.subList(from, to), true);
            html.add(
                    from == 0
                            ? plot.figure(caption)
                            : new Html().folded("Terms " + (from + 1) + " to " + to, plot.html()));
        }
        return html.leftOut(terms.size() - plotted, "term", "estimates");
    }

    /** A point and a bar for each term. */
    static Chart intervals(SpecificationTables spec, List<TableRow> terms, boolean ownScales) {
        Stream<List<@Nullable Object>> rows = terms.stream().map(term -> row(spec, term, ownScales));
        return new Chart("intervals").with("ownScales", ownScales).with("rows", rows.toList());
    }

    /** What the bars are, in words. */
    static String bars(SpecificationTables spec) {
        return spec.isBootstrapped()
                ? spec.interval() + " intervals"
                : "1.96 " + StandardErrors.of(spec).label() + " standard errors either side";
    }

    static Html distributions(ChartData data, String heading) {
        SpecificationTables spec = data.spec;
        if (!spec.isBootstrapped()) {
            return new Html();
        }
        Html shown = new Html();
        Html folded = new Html();
        int count = 0;
        for (TableRow term : spec.terms.values()) {
            if (!data.curve("histogram", term.text("term")).isEmpty()) {
                (count++ < UNFOLDED_DISTRIBUTIONS ? shown : folded).add(card(term, data));
            }
        }
        Html html = new Html().element(heading, "Bootstrap distributions");
        if (count > 0) {
            html.aside(
                            "Above, the central 99% of the draws, with the estimate (solid) and the "
                                    + spec.interval()
                                    + " interval (dashed). Below, the standard error as replicates accumulate: if it still drifts, run more.")
                    .element("div class=cards", shown);
        }
        if (count > UNFOLDED_DISTRIBUTIONS) {
            html.folded(
                    MessageText.count(count - UNFOLDED_DISTRIBUTIONS, "more term"),
                    new Html().element("div class=cards", folded));
        }
        long missing = spec.terms.size() + spec.termsLeftOut() - count;
        return html.aside(
                missing == 0
                        ? ""
                        : "Not drawn: " + MessageText.count(missing, "term")
                                + ". A term is drawn if it varies, and is among the first 200 of one of the first "
                                + RunOverview.MOST_IN_FULL + " specifications.");
    }

    private static List<@Nullable Object> row(SpecificationTables spec, TableRow term, boolean ownScales) {
        double estimate = term.number("estimate");
        double reach = 1.96 * StandardErrors.of(spec).in(term);
        double low = spec.isBootstrapped() ? term.number("conf_low") : estimate - reach;
        double high = spec.isBootstrapped() ? term.number("conf_high") : estimate + reach;
        double largest = DoubleStream.of(estimate, low, high)
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
        double scale = ownScales && largest > 0 ? largest : 1;
        String name =
                term.text("term").substring(ownScales ? 0 : term.text("term").indexOf(':') + 1);
        String text = (number(estimate) + "  " + NumberFormats.interval(low, high)).strip();
        return Chart.tuple(label(name), estimate / scale, low / scale, high / scale, text);
    }

    private static Html card(TableRow term, ChartData data) {
        List<double[]> bins = data.curve("histogram", term.text("term"));
        double tallest = bins.stream().mapToDouble(bin -> bin[1]).max().orElse(1);
        List<double[]> errors = data.curve("std_error", term.text("term"));
        LongStream heights = bins.stream().mapToLong(bin -> Math.round(999 * bin[1] / tallest));
        Stream<List<Number>> settling = errors.stream().map(point -> List.of((long) point[0], shortened(point[1], 4)));
        Chart chart = new Chart("distribution")
                .with("centres", Chart.tuple(bins.get(0)[0], bins.get(bins.size() - 1)[0]))
                .with("heights", heights.toArray())
                .with("marks", Chart.tuple(term.number("estimate"), term.number("conf_low"), term.number("conf_high")))
                .with("settling", settling.toList());
        String noise = number(term.number("mc_error"));
        String error = "SE " + number(StandardErrors.BOOTSTRAP.in(term))
                + (noise.isEmpty() ? "" : ", Monte Carlo error " + noise);
        Html caption = new Html().element("b", term.text("term")).element("small", error);
        return new Html()
                .element("figure", new Html().element("figcaption", caption).add(chart.html()));
    }
}
