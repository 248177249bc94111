package dev.flypaper.render;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest {
    private static final Pattern DATA = Pattern.compile("<script type=application/json>(.*?)</script>");

    private final MadeUpRun run = new MadeUpRun();

    @Test
    void opensWithTheAnswerThenTheMessagesAndThenTheTableInPlainHtml() {
        assertThat(content(run.html()))
                .containsSubsequence(
                        "99 pairs replicates, seed 1. There is 1 warning.",
                        "Main results",
                        "Warnings and notes",
                        "The instruments are weak.",
                        "Dropped 2 rows.",
                        "on 1 estimate: heavy tails.",
                        "<th>Bootstrap SE</th><th>Model SE</th><th>Robust SE</th><th>90% percentile interval</th>",
                        "<th>x0</th><td>-1.500</td><td>0.5000</td><td>0.2500</td><td>0.2000</td><td>[-2.500, -0.5000]</td>",
                        "(a) heavy tails",
                        "<th>sargan</th><td>3.500</td><td>2</td><td>&lt;0.001</td>",
                        "How to reproduce",
                        "bin/flypaper run job.conf --set 'data.where=\"a = '\\''b'\\''\"'");
    }

    @Test
    void tellsASharedMessageOnceAndNamesWhatFailed() {
        run.specifications = 6;
        run.fails = spec -> spec == 4;
        String[] parts = content(run.html()).split("<h2>Each specification", -1);
        assertThat(parts[1]).containsSubsequence("(5) s5", "The instruments are weak.", "Dropped 7 rows.");
        assertThat(parts[0])
                .containsOnlyOnce("The instruments are weak.")
                .containsSubsequence(
                        "1 of 6 specifications could not be fitted.",
                        "too few rows.<small>s4</small>",
                        "s0; s1; s2 and 2 more");
    }

    @Test
    void explainsARunInWhichNothingWasFitted() {
        run.fails = spec -> true;
        assertThat(content(run.html()))
                .contains("Not fitted: too few rows.", "How to reproduce")
                .doesNotContain("<table", "No replicate failed");
        assertThat(run.documents().get("table.tex"))
                .contains("No specification could be fitted.")
                .doesNotContain("tabular");
    }

    @Test
    void usesAnalyticErrorsAndSaysSoWhenThereAreNoReplicates() {
        run.replicates = 0;
        assertThat(content(run.html()))
                .contains("no bootstrap replicates", "1.96 robust standard errors")
                .doesNotContain("Bootstrap SE", "NaN");
        assertThat(run.documents().get("table.md")).contains("(0.200)", "Inference is by robust standard errors.");
    }

    @Test
    void plotsTermsOfAnySizeOnScalesOfTheirOwn() throws IOException {
        JsonNode rows = charts(run.html(), "intervals").stream()
                .filter(chart -> chart.get("ownScales").asBoolean())
                .findFirst()
                .orElseThrow()
                .get("rows");
        assertThat(rows).hasSize(3).allSatisfy(row -> {
            assertThat(row.get(1).asDouble()).isCloseTo(-1.5 / 2.5, within(1e-12));
            assertThat(row.get(2).asDouble()).isEqualTo(-1);
        });
    }

    /** R's qchisq(0.95, 1:2) is 3.841459 and 5.991465. On whole numbers these admit |x| up to 1 and up to 2. */
    @Test
    void boundsLikelihoodRegionsByChiSquare() throws IOException {
        String html = run.html();
        assertThat(charts(html, "profile").get(0).get("critical").asDouble()).isCloseTo(3.841459, within(1e-6));
        JsonNode surface = charts(html, "surface").get(0);
        assertThat(surface.get("critical").asDouble()).isCloseTo(5.991465, within(1e-6));
        assertThat(surface.get("sides").toString()).isEqualTo("[[-4.5,4.5,9],[-4.5,4.5,9]]");
        assertThat(surface.get("ratios").get(0).isNull()).isTrue();
        assertThat(content(html))
                .contains(
                        "span [-1.000, 1.000] in x0.",
                        "span [-2.000, 2.000] in x0 and [-2.000, 2.000] in x1.",
                        "1 of 81 points",
                        "infeasible")
                .doesNotContain("edge of the grid");
        run.steps = 3;
        assertThat(run.html()).contains("edge of the grid");
    }

    @Test
    void thinningKeepsANarrowRegionAndARarePeak() throws IOException {
        run.steps = 1001;
        run.starts = 200_000;
        String html = run.html();
        JsonNode ratios = charts(html, "surface").get(0).get("ratios");
        assertThat(ratios).hasSize(101 * 101);
        assertThat(ratios.get(50 * 101 + 50).toString()).isEqualTo("0.0");
        JsonNode groups = charts(html, "starts").get(0).get("groups");
        assertThat(groups)
                .extracting(group -> group.get(1).asText() + " " + group.get(2).size())
                .containsExactly("Peak 1 300", "Peak 2 1", "Failed 1");
        assertThat(content(html))
                .contains(
                        "1,002,001 points are thinned",
                        "200,000 starts found 2 peaks, and 1 failed",
                        "Shown are 302 of them");
    }

    @Test
    void drawsAllOfAThousandSpecificationsWithTheirChoices() throws IOException {
        run.specifications = 1000;
        run.terms = 30;
        String html = run.html();
        JsonNode curve = charts(html, "specifications").get(0);
        assertThat(curve.get("points").get(0)).hasSize(1000);
        assertThat(curve.get("points").get(0).get(999).get(1).asDouble()).isCloseTo(Math.sin(999) - 1.5, within(1e-6));
        assertThat(curve.get("marks").get(999))
                .extracting(row -> curve.get("rows").get(row.asInt()).asText())
                .containsExactly("f1", "458 to 499");
        assertThat(content(html)).contains("Shown in full are the first 24 of 1,000");
        assertThat(html.getBytes(StandardCharsets.UTF_8).length).isLessThan(5_000_000);
    }

    @ParameterizedTest
    @CsvSource({
        "100000, 3, 0, 'Shown are 2,000 of 100,000 fitted'",
        "30, 3000, 0, 'has 2,002 more terms'",
        "30, 300, 40, 'to keep the page small'"
    })
    void staysUnderFiveMegabytesAndSaysWhatIsLeftOut(int specifications, int terms, int repeats, String admission) {
        run.specifications = specifications;
        run.terms = terms;
        run.label = MadeUpRun.HOSTILE.repeat(repeats);
        String html = run.html();
        assertThat(html.getBytes(StandardCharsets.UTF_8).length).isLessThan(5_000_000);
        assertThat(content(html).contains(admission)).as(admission).isTrue();
        assertThat(content(html).contains("How to reproduce")).isTrue();
    }

    @Test
    void labelsCannotEndAScriptOrOpenATag() throws IOException {
        run.specifications = 2;
        String plain = content(run.html());
        run.label = MadeUpRun.HOSTILE;
        String html = run.html();
        assertThat(tags(content(html))).isEqualTo(tags(plain));
        assertThat(DATA.matcher(content(html)).results().count())
                .isEqualTo(DATA.matcher(plain).results().count());
        assertThat(charts(html, "surface").get(0).get("axes").get(0).asText()).isEqualTo(run.term(0));
    }

    @Test
    void thePolicyAdmitsEachScriptByItsHashAndNothingElse() throws NoSuchAlgorithmException {
        String html = run.html();
        StringJoiner hashes = new StringJoiner(" ", "script-src ", "\">");
        for (Matcher script = Pattern.compile("(?s)<script>(.*?)</script>").matcher(html); script.find(); ) {
            byte[] digest =
                    MessageDigest.getInstance("SHA-256").digest(script.group(1).getBytes(StandardCharsets.UTF_8));
            hashes.add("'sha256-" + Base64.getEncoder().encodeToString(digest) + "'");
        }
        assertThat(html.substring(0, html.indexOf("<style>"))).contains("default-src 'none'", hashes.toString());
    }

    /** The page less its style and its programs. */
    private static String content(String html) {
        return html.substring(html.indexOf("<main>"), html.indexOf("</main>"));
    }

    private static List<String> tags(String html) {
        return Pattern.compile("<[^>]*>")
                .matcher(html)
                .results()
                .map(tag -> tag.group())
                .toList();
    }

    private static List<JsonNode> charts(String html, String kind) throws IOException {
        List<JsonNode> charts = new ArrayList<>();
        for (Matcher data = DATA.matcher(content(html)); data.find(); ) {
            charts.add(new ObjectMapper().readTree(data.group(1)));
        }
        return charts.stream()
                .filter(chart -> chart.get("kind").asText().equals(kind))
                .toList();
    }
}
