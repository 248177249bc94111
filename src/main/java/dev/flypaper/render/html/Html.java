package dev.flypaper.render.html;

import dev.flypaper.render.TextTable;
import java.util.List;

/** Builds markup. Tags are the program's own literals, with their attributes; all text is escaped. */
final class Html {
    private static final int MOST_ROWS_UNBOXED = 60;

    private final StringBuilder markup = new StringBuilder();

    Html open(String tag) {
        markup.append('<').append(tag).append('>');
        return this;
    }

    Html close(String tag) {
        int space = tag.indexOf(' ');
        return open("/" + (space < 0 ? tag : tag.substring(0, space)));
    }

    Html text(String text) {
        markup.append(text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"));
        return this;
    }

    Html element(String tag, String text) {
        return open(tag).text(text).close(tag);
    }

    Html element(String tag, Html content) {
        return open(tag).add(content).close(tag);
    }

    /** Small print, or nothing for empty text. */
    Html aside(String text) {
        return text.isEmpty() ? this : element("p class=aside", text);
    }

    /** Says how many of a table's things are not shown, if any. */
    Html leftOut(long count, String noun, String table) {
        return aside(TextTable.leftOut(count, noun, table));
    }

    /** Content that opens on a click. */
    Html folded(String summary, Html content) {
        return open("details").element("summary", summary).add(content).close("details");
    }

    Html add(Html more) {
        markup.append(more.markup);
        return this;
    }

    /** Its first row and first column are headings. */
    Html table(TextTable table) {
        List<List<String>> rows = table.rows();
        scroller(rows.size()).open("table");
        for (int i = 0; i < rows.size(); i++) {
            if (i < 2) {
                open(i == 0 ? "thead" : "tbody");
            }
            open(table.isSection(i) ? "tr class=section" : "tr");
            for (int j = 0; j < rows.get(i).size(); j++) {
                element(i == 0 || j == 0 ? "th" : "td", rows.get(i).get(j));
            }
        }
        close("table").close("div");
        table.notes().forEach(this::aside);
        return this;
    }

    /** Opens the division around a table. A long one scrolls within it, so that what follows is in reach. */
    Html scroller(int rows) {
        return open(rows > MOST_ROWS_UNBOXED ? "div class='scroll long' tabindex=0" : "div class=scroll tabindex=0");
    }

    /** Embeds JSON. Outside its strings it has no {@code <}, and inside them the escape means the same. */
    Html data(String json) {
        open("script type=application/json");
        markup.append(json.replace("<", "\\u003c").replace("\u2028", "\\u2028").replace("\u2029", "\\u2029"));
        return close("script");
    }

    @Override
    public String toString() {
        return markup.toString();
    }
}
