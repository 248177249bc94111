package dev.flypaper.render;

import dev.flypaper.message.NoticeCode;
import dev.flypaper.results.TableRow;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A table's footnotes, lettered in order of first use. */
public final class Footnotes {
    private final Map<String, String> marks = new LinkedHashMap<>();

    private final List<String> shared = new ArrayList<>();

    /** A note that every one of these rows of {@code estimates} has is said once, with no mark. */
    public Footnotes(Collection<TableRow> terms) {
        if (terms.size() > 1) {
            shared.addAll(notes(terms.iterator().next()));
            terms.forEach(term -> shared.retainAll(notes(term)));
        }
    }

    /** That there are no replicates is said once for the whole table instead. */
    public static List<String> notes(TableRow term) {
        return term.notesExcept(NoticeCode.NO_REPLICATES);
    }

    public static String bracketed(String mark) {
        return mark.isEmpty() ? "" : "(" + mark + ")";
    }

    /** The mark of a term's other notes. */
    String mark(TableRow term) {
        return mark(notes(term).stream().filter(note -> !shared.contains(note)).collect(Collectors.joining("; ")));
    }

    /** The mark of a note: a to z, then aa. No note has no mark. */
    public String mark(String note) {
        return note.isEmpty() ? "" : marks.computeIfAbsent(note, absent -> letters(marks.size()));
    }

    /** Each note after its mark. */
    public List<String> lines() {
        return Stream.concat(
                        shared.stream().map(note -> "For every term, " + note + "."),
                        marks.entrySet().stream().map(note -> "(" + note.getValue() + ") " + note.getKey()))
                .toList();
    }

    private static String letters(int index) {
        return (index < 26 ? "" : letters(index / 26 - 1)) + (char) ('a' + index % 26);
    }
}
