package dev.flypaper.render.paper;

import dev.flypaper.job.TermLabels;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.render.Footnotes;
import dev.flypaper.results.TableRow;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A term's notes for a paper's readers, who need the fact and not the advice. */
final class PaperNotes {
    private static final Map<String, String> OF_TERMS = Map.of(
            NoticeCode.FIXED_PARAMETER.label(), "Held fixed.",
            NoticeCode.ONE_UNIT.label(), "Rests on too few sampling units to have a standard error.",
            NoticeCode.HEAVY_TAILS.label(), "The bootstrap distribution has heavy tails.",
            NoticeCode.UNDEFINED.label(), "Not defined at the estimate.",
            NoticeCode.UNDEFINED_DRAWS.label(), "Not defined in some replicates.",
            NoticeCode.INFINITE_DRAWS.label(), "Infinite in some replicates, which the standard error leaves out.",
            NoticeCode.REDUNDANT_COLUMN.label(), "Omitted because of collinearity.",
            NoticeCode.PERFECT_PREDICTION.label(), "Omitted because it predicts the outcome perfectly.",
            NoticeCode.BOUNDARY.label(), "At its bound.",
            NoticeCode.AGAINST_THEORY.label(), "Outside the range that the theory allows.");

    private static final Map<String, String> OF_INTERVALS = Map.of(
            NoticeCode.FEW_DRAWS.label(), "An end of the interval is the most extreme draw.",
            NoticeCode.OTHER_INTERVAL.label(), "The interval is of another kind than the others.",
            NoticeCode.NO_INTERVAL.label(), "No interval could be computed.");

    private PaperNotes() {}

    static String of(TableRow term, boolean intervals) {
        List<String> codes = List.of(term.text("note_codes").split(" ", -1));
        if (codes.contains(NoticeCode.FIXED_PARAMETER.label())) {
            return OF_TERMS.getOrDefault(NoticeCode.FIXED_PARAMETER.label(), "");
        }
        // The first release gave its notes no codes. Any advice in them follows a colon.
        Stream<String> uncoded = codes.contains("other")
                ? Footnotes.notes(term).stream()
                        .map(note -> TermLabels.capitalized(note.replaceFirst("(?s): .*", "")) + ".")
                : Stream.empty();
        return Stream.concat(
                        uncoded,
                        codes.stream()
                                .map(code -> OF_TERMS.getOrDefault(
                                        code, intervals ? OF_INTERVALS.getOrDefault(code, "") : "")))
                .filter(text -> !text.isEmpty())
                .distinct()
                .collect(Collectors.joining(" "));
    }
}
