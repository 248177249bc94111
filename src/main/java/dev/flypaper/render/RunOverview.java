package dev.flypaper.render;

import dev.flypaper.message.MessageText;
import dev.flypaper.model.FitStatus;
import dev.flypaper.results.ResultTable;
import dev.flypaper.results.TableRow;
import dev.flypaper.results.Tables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A run's tables, with the rows of {@code fits} and the specifications that are shown in full.
 *
 * @param shown the first fitted specifications, by id
 */
public record RunOverview(Tables tables, List<TableRow> fits, Map<String, SpecificationTables> shown) {
    /** As many as have rows in the {@code curves} table. */
    public static final int MOST_IN_FULL = 24;

    /** How replicates ended. */
    public record Endings(long ok, long boundary, long failed) {
        static Endings of(TableRow fit) {
            return new Endings(
                    fit.whole("replicates_ok"), fit.whole("replicates_boundary"), fit.whole("replicates_failed"));
        }

        Endings plus(Endings more) {
            return new Endings(ok + more.ok, boundary + more.boundary, failed + more.failed);
        }

        public long total() {
            return ok + boundary + failed;
        }

        public String describe() {
            return String.format(Locale.ROOT, "%,d ok, %,d on a boundary, %,d failed", ok, boundary, failed);
        }
    }

    public static RunOverview read(Tables tables) {
        List<TableRow> fits = new ArrayList<>();
        tables.read(ResultTable.FITS, fits::add);
        List<TableRow> fitted =
                fits.stream().filter(RunOverview::isFitted).limit(MOST_IN_FULL).toList();
        return new RunOverview(tables, fits, SpecificationTables.read(tables, fitted));
    }

    public int specifications() {
        return fits.size();
    }

    public long fitted() {
        return fits.stream().filter(RunOverview::isFitted).count();
    }

    /** Over all specifications. */
    public Endings replicates() {
        return fits.stream().map(Endings::of).reduce(new Endings(0, 0, 0), Endings::plus);
    }

    public static boolean isFitted(TableRow fit) {
        return !fit.text("status").equals(FitStatus.FAILED.label());
    }

    /** The whole run in one line: what its specifications share, and how many warnings it has. */
    public String describe() {
        long warnings =
                SharedMessage.read(tables, row -> !SharedMessage.isInfo(row)).size();
        String ending = ". "
                + (warnings == 0
                        ? "There are no warnings."
                        : (warnings == 1 ? "There is " : "There are ") + MessageText.count(warnings, "warning") + ".");
        if (fits.size() == 1) {
            return design(fits.get(0)) + ending;
        }
        List<TableRow> fitted =
                fitted() > 0 ? fits.stream().filter(RunOverview::isFitted).toList() : fits;
        TableRow first = fitted.get(0);
        @Nullable Object[] shared = first.values().clone();
        Arrays.setAll(
                shared,
                j -> fitted.stream().allMatch(fit -> Objects.equals(fit.values()[j], first.values()[j]))
                        ? first.values()[j]
                        : null);
        TableRow common = new TableRow(first.places(), shared);
        long clustered =
                fitted.stream().filter(fit -> !fit.text("cluster").isEmpty()).count();
        return MessageText.count(fits.size(), "specification") + ": "
                + design(common).replaceFirst("^a model", "several models")
                + (clustered > 0 && common.text("cluster").isEmpty()
                        ? ", " + MessageText.whole(clustered) + " of them clustered"
                        : "")
                + ending;
    }

    /** A row of the fits table in one line: what is fitted, to how many rows, and how they are resampled. */
    public static String design(TableRow fit) {
        BinaryOperator<String> named = (words, column) -> fit.text(column).isEmpty() ? "" : words + fit.text(column);
        String resampling =
                ", " + MessageText.count(fit.whole("replicates"), (fit.text("scheme") + " replicate").strip())
                        + named.apply(" clustered by ", "cluster") + named.apply(" within strata of ", "strata")
                        + (Double.isNaN(fit.number("seed")) ? "" : ", seed " + fit.whole("seed"));
        return (fit.text("model").isEmpty() ? "a model" : fit.text("model"))
                + named.apply(" of ", "outcome")
                + (fit.whole("n") > 0 ? ", n = " + MessageText.whole(fit.whole("n")) : "")
                + (fit.whole("clusters") > 0 ? " in " + MessageText.count(fit.whole("clusters"), "cluster") : "")
                + named.apply(", weighted by ", "weights")
                + (fit.whole("replicates") > 0 ? resampling : named.apply(", clustered by ", "cluster"));
    }
}
