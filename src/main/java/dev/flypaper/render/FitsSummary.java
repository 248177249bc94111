package dev.flypaper.render;

import dev.flypaper.results.ResultTable;
import dev.flypaper.results.Tables;
import java.util.ArrayList;
import java.util.List;

/**
 * What the {@code fits} table says of the whole run.
 *
 * @param first the fitted specifications that are shown in full
 * @param replicates summed over all specifications
 */
record FitsSummary(long specifications, long fitted, List<Fitted> first, Outcomes replicates) {
    /** As many as have rows in the {@code curves} table. */
    static final int MOST_IN_FULL = 24;

    /** How replicates ended. */
    record Outcomes(long ok, long boundary, long failed) {
        long used() {
            return ok + boundary;
        }

        long total() {
            return used() + failed;
        }

        String describe() {
            return NumberFormats.whole(ok) + " ok, " + NumberFormats.whole(boundary) + " on a boundary, "
                    + NumberFormats.whole(failed) + " failed";
        }
    }

    /** A row of {@code fits}. */
    record Fitted(
            String id, String boundary, long rows, double logLikelihood, double aic, double bic, Outcomes replicates) {}

    static FitsSummary read(Tables tables) {
        List<Fitted> first = new ArrayList<>();
        long[] counts = new long[2];
        long[] ends = new long[3];
        TableRow.scan(tables, ResultTable.FITS, line -> {
            Outcomes replicates = new Outcomes(
                    line.whole("replicates_ok"), line.whole("replicates_boundary"), line.whole("replicates_failed"));
            ends[0] += replicates.ok();
            ends[1] += replicates.boundary();
            ends[2] += replicates.failed();
            counts[0]++;
            if (!line.text("status").equals("failed") && ++counts[1] <= MOST_IN_FULL) {
                first.add(new Fitted(
                        line.spec(),
                        line.text("status").equals("boundary") ? line.text("message") : "",
                        line.whole("n"),
                        line.number("log_lik"),
                        line.number("aic"),
                        line.number("bic"),
                        replicates));
            }
        });
        return new FitsSummary(counts[0], counts[1], first, new Outcomes(ends[0], ends[1], ends[2]));
    }
}
