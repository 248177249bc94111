package dev.flypaper.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A table's footnotes, lettered in order of first use. */
final class Notes {
    private final Map<String, String> marks = new LinkedHashMap<>();

    /** The mark of a note: a to z, then aa. No note has no mark. */
    String mark(String note) {
        return note.isEmpty() ? "" : marks.computeIfAbsent(note, absent -> letters(marks.size()));
    }

    /** Each note after its mark. */
    List<String> lines() {
        return marks.entrySet().stream()
                .map(note -> "(" + note.getValue() + ") " + note.getKey())
                .toList();
    }

    private static String letters(int index) {
        return (index < 26 ? "" : letters(index / 26 - 1)) + (char) ('a' + index % 26);
    }
}
