package dev.flypaper.render;

import dev.flypaper.message.MessageText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Cells of text under a row of headings, and the notes beneath them. */
public final class TextTable {
    private final List<List<String>> rows = new ArrayList<>();
    private final Set<Integer> sections = new HashSet<>();
    private final List<String> notes = new ArrayList<>();

    public TextTable(List<String> headings) {
        rows.add(headings);
    }

    public void add(String... cells) {
        rows.add(List.of(cells));
    }

    public void add(String label, Stream<String> cells) {
        rows.add(Stream.concat(Stream.of(label), cells).toList());
    }

    /** A row that holds only the heading of those that follow. */
    public void section(String heading) {
        sections.add(rows.size());
        add(heading, Collections.nCopies(rows.get(0).size() - 1, "").stream());
    }

    public boolean isSection(int row) {
        return sections.contains(row);
    }

    /** The sentence on things that only a run's table holds, or nothing if there are none. */
    public static String leftOut(long count, String noun, String table) {
        return count <= 0 ? "" : "The " + table + " table has " + MessageText.count(count, "more " + noun) + ".";
    }

    public TextTable note(String line) {
        if (!line.isEmpty()) {
            notes.add(line);
        }
        return this;
    }

    public List<String> notes() {
        return notes;
    }

    public boolean isEmpty() {
        return rows.size() == 1;
    }

    /** The headings and then each row. A column with nothing under its heading is left out. */
    public List<List<String>> rows() {
        List<Integer> kept = IntStream.range(0, rows.get(0).size())
                .filter(j -> j == 0
                        || rows.stream().skip(1).anyMatch(row -> !row.get(j).isEmpty()))
                .boxed()
                .toList();
        return rows.stream().map(row -> kept.stream().map(row::get).toList()).toList();
    }

    /** The rows with each column padded to one width: the first aligned left, and the rest right. */
    public List<List<String>> aligned() {
        List<List<String>> all = rows();
        List<List<String>> aligned =
                all.stream().<List<String>>map(ArrayList::new).toList();
        for (int j = 0; j < all.get(0).size(); j++) {
            int column = j;
            int width = all.stream().mapToInt(row -> row.get(column).length()).reduce(1, Math::max);
            String format = "%" + (j == 0 ? -width : width) + "s";
            aligned.forEach(row -> row.set(column, String.format(format, row.get(column))));
        }
        return aligned;
    }
}
