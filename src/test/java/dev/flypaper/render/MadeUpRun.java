package dev.flypaper.render;

import dev.flypaper.model.Settings;
import dev.flypaper.results.ResultTable;
import dev.flypaper.results.RowSink;
import dev.flypaper.results.RunRecord;
import dev.flypaper.results.Tables;
import dev.flypaper.run.Documents;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/** The tables of an invented run with every kind of content, made as they are scanned, so that it can be huge. */
final class MadeUpRun implements Tables {
    /** Ends a script, opens a comment, and is a template of ECharts, a command of TeX and markup in Markdown. */
    static final String HOSTILE =
            "{a|b}{c}</script><!--<img src=missing.png onerror=hacked=1>\u2028\"'&amp; \\input|*_$%";

    int specifications = 1;
    int terms = 3;
    int starts = 12;
    int steps = 9;
    int replicates = 99;
    /** Part of every label and message. */
    String label = "";

    Map<String, Object> table = Map.of();

    IntPredicate fails = spec -> false;

    String term(int k) {
        return label + "x" + k;
    }

    String id(int spec) {
        return specifications == 1 ? "base" : label + "s" + spec;
    }

    RunRecord record() {
        Map<String, Object> job = new LinkedHashMap<>();
        job.put("data", Map.of("path", label + "data.csv"));
        job.put("model", new TreeMap<>(Map.of("type", "kinked-budget", "outcome", label + "y")));
        job.put("table", table);
        return new RunRecord(new Settings(
                "",
                Map.of(
                        "job",
                        job,
                        "job_file",
                        label + "job.conf",
                        "overrides",
                        List.of("data.where=\"a = 'b'\"" + label),
                        "seed",
                        1L)));
    }

    Map<String, String> documents() {
        return Documents.of(this, record());
    }

    String html() {
        return documents().get("report.html");
    }

    @Override
    public void scan(ResultTable table, RowSink plain) {
        RowSink sink = plain.withNulls();
        for (int spec = 0; spec < specifications; spec++) {
            String id = id(spec);
            boolean failed = fails.test(spec);
            if (table == ResultTable.FITS) {
                sink.add(
                        id,
                        failed ? "failed" : "ok",
                        "",
                        1200L,
                        0L,
                        -10.5,
                        27.0,
                        30.0,
                        failed ? 0 : replicates,
                        0,
                        0,
                        3,
                        1,
                        null,
                        "kinked-budget",
                        label + "y",
                        "pairs",
                        replicates,
                        1L,
                        "",
                        "",
                        "",
                        Double.NaN,
                        "",
                        "demand on a kinked budget");
            } else if (table == ResultTable.SPECS && specifications > 1) {
                sink.add(id, label + "form", label + "f" + spec % 2);
                sink.add(id, "size", String.valueOf(spec / 2));
            } else if (table == ResultTable.MESSAGES) {
                sink.add(
                        id,
                        failed ? "error" : "warning",
                        label + (failed ? "Not fitted: too few rows." : "The instruments are weak."),
                        failed ? "invalid-specification" : "weak-instruments");
                sink.add(id, "info", "Dropped " + (spec + 2) + " rows.", "dropped-rows");
            } else if (!failed) {
                fitted(table, spec, sink);
            }
        }
    }

    private void fitted(ResultTable table, int spec, RowSink sink) {
        String id = id(spec);
        double drawn = replicates > 0 ? 1 : Double.NaN;
        switch (table) {
            case ESTIMATES -> {
                for (int k = 0; k < terms + 2; k++) {
                    double scale = k < terms ? Math.pow(1000, -(k % 3)) : 1;
                    double value = scale * (Math.sin(spec) - 1.5);
                    sink.add(
                            id,
                            name(k),
                            value,
                            drawn * scale / 2,
                            scale / 4,
                            scale / 5,
                            0.0,
                            drawn * (value - scale),
                            drawn * (value + scale),
                            drawn * 0.02,
                            drawn * scale / 50,
                            replicates,
                            k == 1 ? label.replace("; ", ", ") + "heavy tails" : "",
                            300.0,
                            k == 1 ? "heavy-tails" : "",
                            k < terms ? "coefficient" : k == terms ? "scenario" : "scenario-detail",
                            "");
                }
            }
            case INTERVALS -> {
                for (int k = 0; k < terms + 2; k++) {
                    sink.add(id, name(k), "percentile", 0.9, -drawn, drawn, "", "");
                    sink.add(id, name(k), "bca", 0.9, -2 * drawn, 2 * drawn, "", "");
                }
            }
            case TESTS -> sink.add(id, label + "sargan", 3.5, 2.0, 0.0001, Double.NaN);
            case OPTIMA -> {
                sink.add(id, 1, "ok", -10.5, starts - 2, "");
                sink.add(id, 2, "boundary", -12.0, 1, label + "at its floor");
            }
            case STARTS -> starts(spec, sink);
            case SURFACES -> surfaces(spec, sink);
            case CURVES -> curves(spec, sink);
            default -> {}
        }
    }

    private String name(int k) {
        return k < terms ? term(k) : (k == terms ? "mean:" : "sd:") + label + "reform";
    }

    /** The last start fails, and the one before it alone finds the second peak. */
    private void starts(int spec, RowSink sink) {
        for (int start = 1; start <= starts && spec < 2; start++) {
            Integer optimum = start == starts ? null : start == starts - 1 ? Integer.valueOf(2) : Integer.valueOf(1);
            for (int k = 0; k < 2; k++) {
                sink.add(
                        id(spec),
                        start,
                        optimum == null ? "failed" : "ok",
                        -10.5,
                        optimum,
                        term(k),
                        Math.sin(start * (k + 1.0)),
                        0.0,
                        "");
            }
        }
    }

    /** The ratio is the squared distance from the grid's centre, counted in steps. The first point has none. */
    private void surfaces(int spec, RowSink sink) {
        String id = id(spec);
        for (int i = 0; i < steps && spec < 2; i++) {
            double x = i - (steps - 1) / 2.0;
            sink.add(id, label + "line", term(0), x, null, Double.NaN, -x * x / 2, x * x, "ok", "");
        }
        String[] names = {label + "plane", term(0), term(1), label + "infeasible"};
        for (int point = 0; point < steps * steps && spec < 2; point++) {
            int column = point / steps;
            double x = column - (steps - 1) / 2.0;
            double y = point % steps - (steps - 1) / 2.0;
            double ratio = point == 0 ? Double.NaN : x * x + y * y;
            sink.add(
                    id,
                    names[0],
                    names[1],
                    x,
                    names[2],
                    y,
                    -ratio / 2,
                    ratio,
                    point == 0 ? "failed" : "ok",
                    point == 0 ? names[3] : "");
        }
    }

    private void curves(int spec, RowSink sink) {
        if (spec >= 24) {
            return;
        }
        String id = id(spec);
        sink.add(id, "kinks", null, 10.0, 90.0);
        for (int i = 0; i < 40; i++) {
            double bell = Math.exp(-Math.pow((i - 20) / 8.0, 2));
            sink.add(id, "budget", null, (double) i, 100.0 - i - Math.max(0, i - 10));
            sink.add(id, "observed", null, (double) i, bell);
            sink.add(id, "fitted", null, (double) i, bell);
            for (int k = 0; k < Math.min(200, terms) && replicates > 0; k++) {
                sink.add(id, "histogram", term(k), Math.pow(1000, -(k % 3)) * (Math.sin(spec) - 3.5 + i / 10.0), bell);
                sink.add(id, "std_error", term(k), 10.0 + 2 * i, 1 + 1.0 / (i + 3));
            }
        }
    }
}
