package dev.flypaper.render.html;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;

/** The one file: its frame, its inlined style and scripts, and the limit on its size. */
final class Page {
    /** For the content. The charting library and the frame take 1.1 MB more. */
    private static final int MOST_BYTES = 3_600_000;

    private static final String LIBRARY = "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";

    /** Known beforehand, since hashing a megabyte is slow in a JVM that has just started. */
    private static final String LIBRARY_HASH = "'sha256-up/VQ00XWfwfCN9hDtxDmZk9PgDVs83dQvTPRnWK0p4='";

    private final String title;
    private final StringBuilder body = new StringBuilder();
    private String ending = "";
    private int room = MOST_BYTES;

    Page(String title) {
        this.title = title;
    }

    /** Adds a block if there is room for it, and otherwise says that it is missing. */
    void add(Html block) {
        String absent = "A part of the report is left out here, to keep the page small. The tables hold it all.";
        frame(size(block.toString()) <= room ? block : new Html().aside(absent));
    }

    /** Adds a little markup that must not be left out, such as a closing tag. */
    void frame(Html markup) {
        room -= size(markup.toString());
        body.append(markup).append('\n');
    }

    /** Sets aside the last block, which is small. */
    void end(Html block) {
        ending = block.toString();
        room -= size(ending);
    }

    int room() {
        return room;
    }

    String render() {
        List<String> scripts = List.of(
                resource(LIBRARY),
                resource("axes.js"),
                resource("charts.js"),
                resource("saving.js"),
                resource("page.js"));
        // Only these scripts may run, and nothing may be fetched.
        String policy =
                "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src 'unsafe-inline'; script-src "
                        + LIBRARY_HASH + " "
                        + scripts.stream().skip(1).map(Page::hash).collect(Collectors.joining(" "));
        StringBuilder page = new StringBuilder("<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n")
                .append("<meta http-equiv=Content-Security-Policy content=\"" + policy + "\">\n")
                .append("<meta name=viewport content=\"width=device-width, initial-scale=1\">\n")
                .append("<link rel=icon href=\"data:,\">\n")
                .append(new Html().element("title", title + " · Flypaper"))
                .append("\n<style>" + resource("report.css") + "</style>\n<main>\n")
                .append(new Html().element("p class=brand", "Flypaper report").element("h1", title))
                .append(new Html().element("noscript", "The charts need JavaScript. The text and tables do not."))
                .append(body)
                .append(ending)
                .append("\n</main>\n");
        scripts.forEach(script -> page.append("<script>").append(script).append("</script>\n"));
        return page.append("</html>\n").toString();
    }

    private static int size(String markup) {
        return markup.getBytes(StandardCharsets.UTF_8).length;
    }

    private static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
            // A browser hashes a script after it has changed its line ends.
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String hash(String script) {
        return "'sha256-" + Base64.getEncoder().encodeToString(DigestUtils.sha256(script)) + "'";
    }
}
