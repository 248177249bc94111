package dev.flypaper.render;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A table's footnotes, lettered in order of first use. */
final class Footnotes {
    private final Map<String, String> marks = new LinkedHashMap<>();

    private final String shared;

    /** What ends the note of every one of these terms is said once, with no mark. */
    Footnotes(Collection<Coefficient> terms) {
        String shortest = terms.stream()
                .map(Coefficient::note)
                .min(Comparator.comparingInt(String::length))
                .orElse("");
        boolean everywhere = terms.stream().allMatch(term -> ("; " + term.note()).endsWith("; " + shortest));
        shared = terms.size() > 1 && everywhere ? shortest : "";
    }

    /** The mark of what is left of a term's note. */
    String mark(Coefficient term) {
        String note = term.note();
        return mark(shared.isEmpty() ? note : note.substring(0, Math.max(0, note.length() - ("; " + shared).length())));
    }

    /** The mark of a note: a to z, then aa. No note has no mark. */
    String mark(String note) {
        return note.isEmpty() ? "" : marks.computeIfAbsent(note, absent -> letters(marks.size()));
    }

    /** Each note after its mark. */
    List<String> lines() {
        return Stream.concat(
                        shared.isEmpty() ? Stream.empty() : Stream.of("For every term, " + shared + "."),
                        marks.entrySet().stream().map(note -> "(" + note.getValue() + ") " + note.getKey()))
                .toList();
    }

    private static String letters(int index) {
        return (index < 26 ? "" : letters(index / 26 - 1)) + (char) ('a' + index % 26);
    }
}
