package dev.flypaper.io.text;

import dev.flypaper.column.Labels;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows whose label suggests that they sum up others, wherever in the table they stand. */
final class TotalRows implements Serializable {

    /** A label is looked for among so many of the first columns. */
    static final int LABEL_COLUMNS = 3;

    private static final Pattern TOTAL =
            Pattern.compile("(?i)(grand |sub-?)?(totals?|totale|totaal|summe|gesamt|insgesamt)\\b.{0,30}");
    /** These are also the names of categories, so they count only if no more than one row of a file has them. */
    private static final Pattern DOUBTFUL =
            Pattern.compile("(?i)(sum|average)\\b.{0,30}|mean|overall|all|all \\p{L}+s");

    private ColumnStatistics.@Nullable Example total;
    private long totals;
    private ColumnStatistics.@Nullable Example doubtful;
    private long doubtfuls;

    /** Takes the first word in a row. */
    void add(String label, long line) {
        if (label.isEmpty() || label.length() > 60) {
            return;
        }
        boolean mayStart = "tgsiamoTGSIAMO".indexOf(label.charAt(0)) >= 0;
        if ((mayStart && TOTAL.matcher(label).matches())
                || label.regionMatches(true, label.length() - 6, " total", 0, 6)) {
            total = totals++ == 0 ? new ColumnStatistics.Example(0, line, Labels.quoted(label)) : total;
        } else if (mayStart && DOUBTFUL.matcher(label).matches()) {
            doubtful = doubtfuls++ == 0 ? new ColumnStatistics.Example(0, line, Labels.quoted(label)) : doubtful;
        }
    }

    /** Adds those of later rows, whose lines were counted from just after the given one. */
    void add(TotalRows later, int file, long passed) {
        if (total == null && later.total != null) {
            total = new ColumnStatistics.Example(file, passed + later.total.line(), later.total.text());
        }
        if (doubtful == null && later.doubtful != null) {
            doubtful = new ColumnStatistics.Example(file, passed + later.doubtful.line(), later.doubtful.text());
        }
        totals += later.totals;
        doubtfuls += later.doubtfuls;
    }

    Optional<Notice> warning(List<HeaderLayout> layouts) {
        return Optional.ofNullable(total != null || doubtfuls > layouts.size() ? total : doubtful)
                .map(
                        row -> NoticeCode.TOTAL_ROW.of(
                                "On " + layouts.get(row.file()).source().place(row.line()) + ", the row labelled "
                                        + row.text() + " is read as data"
                                        + (totals > 1
                                                ? ", like " + MessageText.count(totals - 1, "other such row")
                                                : "")
                                        + ". If it sums up other rows, leave it out with data.last-line, data.first-line or data.where."));
    }
}
