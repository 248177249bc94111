package dev.flypaper.render;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.xml.sax.InputSource;

/** Needs Chromium: {@code mvn test -Dtest=ReportBrowserTest -Dtest.excluded=none}. */
@Tag("browser")
class ReportBrowserTest {
    private static final String PAUSE =
            "const pause = () => new Promise(done => requestAnimationFrame(() => setTimeout(done, 30)));";
    private static final String DRAWN =
            "const drawn = chart => chart.querySelector('canvas') !== null || chart.querySelectorAll('svg path').length > 3;";

    private static Browser browser;

    @TempDir
    Path folder;

    private final MadeUpRun run = new MadeUpRun();

    /** The profile is not a TempDir, whose removal would race with the end of Chromium's children. */
    @BeforeAll
    static void start() throws Exception {
        browser = new Browser(Files.createTempDirectory(Path.of("target").toAbsolutePath(), "chromium"));
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1280, 360})
    void drawsEveryChartAndKeepsHostileLabelsAsText(int width) throws Exception {
        run.specifications = 2;
        run.label = MadeUpRun.HOSTILE;
        Path page = open(width);
        JsonNode drawn = browser.evaluate(PAUSE + DRAWN + """
                document.querySelectorAll('details').forEach(part => part.open = true);
                const charts = [...document.querySelectorAll('.chart')];
                for (const chart of charts) {
                  chart.scrollIntoView();
                  for (let tries = 0; tries < 50 && !drawn(chart); tries++) await pause();
                }
                return charts.map(drawn);""");
        assertThat(drawn).hasSize(1 + 2 * 11).allMatch(JsonNode::asBoolean);
        assertThat(browser.evaluate("return document.querySelector('option').textContent")
                        .asText())
                .isEqualTo(run.term(0));
        assertThat(browser.evaluate("return [...document.querySelectorAll('svg text')].map(text => text.textContent)"))
                .extracting(JsonNode::asText)
                .anyMatch(text -> text.startsWith("{a|b}{c}</script>"))
                // Read as rich text, a label would lose its first braces. As a template, its second.
                .noneMatch(text -> text.equals("b") || (text.contains("</script>") && !text.contains("{c}</script>")));
        assertThat(tooltipOfTheLowestEstimate()).startsWith(run.id(0));
        assertThat(browser.evaluate("return window.hacked === undefined && document.images.length === 0")
                        .asBoolean())
                .isTrue();
        assertWellBehaved(page);
    }

    @ParameterizedTest
    @ValueSource(ints = {1280, 360})
    void drawsOnlyWhatIsNearInALargeReportAndFollowsTheMenu(int width) throws Exception {
        run.specifications = 1000;
        run.terms = 30;
        Path page = open(width);
        JsonNode seen = browser.evaluate(PAUSE + DRAWN + """
                const [menu, chart] = [document.querySelector('select'), document.querySelector('.chart')];
                chart.scrollIntoView();
                for (let tries = 0; tries < 50 && !drawn(chart); tries++) await pause();
                const estimate = () => echarts.getInstanceByDom(chart).getOption().series[3].data[0].value[1];
                const first = estimate();
                menu.selectedIndex = 1;
                menu.dispatchEvent(new Event('change'));
                return [first, estimate(), [...document.querySelectorAll('.chart')].filter(drawn).length];""");
        assertThat(seen.get(0).asDouble()).isCloseTo(-2.5, within(1e-4));
        assertThat(seen.get(1).asDouble()).isCloseTo(-0.0025, within(1e-7));
        assertThat(seen.get(2).asInt()).isBetween(1, 5);
        assertWellBehaved(page);
    }

    @Test
    void everyChartCanBeSavedAsSvgAndPng() throws Exception {
        run.specifications = 2;
        Path page = open(360);
        JsonNode files = browser.evaluate("""
const files = [];
HTMLAnchorElement.prototype.click = function () { files.push([this.download, this.href]); };
document.querySelectorAll('.save button').forEach(button => button.click());
return files;""");
        assertThat(files)
                .hasSize(2
                        * browser.evaluate("return document.querySelectorAll('.chart').length")
                                .asInt());
        for (JsonNode file : files) {
            String content = file.get(1).asText().substring(file.get(1).asText().indexOf(',') + 1);
            if (file.get(0).asText().endsWith(".png")) {
                assertThat(ImageIO.read(new ByteArrayInputStream(
                                        Base64.getDecoder().decode(content)))
                                .getWidth())
                        .isEqualTo(2400);
            } else {
                assertThat(DocumentBuilderFactory.newInstance()
                                .newDocumentBuilder()
                                .parse(new InputSource(
                                        new StringReader(URLDecoder.decode(content, StandardCharsets.UTF_8))))
                                .getElementsByTagName("path")
                                .getLength())
                        .isGreaterThan(3);
            }
        }
        assertWellBehaved(page);
    }

    @ParameterizedTest
    @ValueSource(ints = {1280, 360})
    void printingShowsEverySpecificationAndClipsNothing(int width) throws Exception {
        run.specifications = 8;
        open(width);
        browser.print();
        JsonNode seen = browser.evaluate(DRAWN + """
const shown = [...document.querySelectorAll('.chart')].filter(chart => !chart.closest('details:not([open])'));
const right = document.documentElement.clientWidth + 1;
const clipped = [...shown.map(chart => chart.querySelector('svg, canvas')), ...document.querySelectorAll('table')].filter(part => part.getBoundingClientRect().right > right);
return [document.querySelectorAll('details.panel[open]').length, shown.every(drawn), clipped.length];""");
        assertThat(seen.toString()).isEqualTo("[8,true,0]");
    }

    @Test
    void aPhoneKeepsThePlotsNumbers() throws Exception {
        open(360);
        JsonNode texts = browser.evaluate(PAUSE + DRAWN + """
const chart = [...document.querySelectorAll('h2')].find(heading => heading.textContent === 'Coefficient plot').nextElementSibling.querySelector('.chart');
chart.scrollIntoView();
for (let tries = 0; tries < 50 && !drawn(chart); tries++) await pause();
return [...chart.querySelectorAll('svg text')].filter(text => text.getBoundingClientRect().left >= 0 && text.getBoundingClientRect().right <= 360).map(text => text.textContent);""");
        assertThat(texts).extracting(JsonNode::asText).contains("x0", "-1.500  [-2.500, -0.5000]");
        JsonNode clear = browser.evaluate("""
        const chart = [...document.querySelectorAll('h2')].find(heading => heading.textContent === 'Coefficient plot').nextElementSibling.querySelector('.chart');
        const boxes = selector => [...chart.querySelectorAll(selector)].map(each => each.getBoundingClientRect());
        const bars = boxes('svg path').filter(box => box.height < 3 && box.width > 30);
        return bars.length > 0 && bars.every(bar => boxes('svg text').every(text => text.bottom <= bar.top || text.top >= bar.bottom));""");
        assertThat(clear.asBoolean()).as("no label lies on a bar").isTrue();
    }

    @Test
    void itsPolicyForbidsTheNetwork() throws Exception {
        open(1280);
        JsonNode directive = browser.evaluate("""
                const breach = new Promise(done => document.addEventListener('securitypolicyviolation', done));
                fetch('data:,text').catch(() => {});
                return (await breach).effectiveDirective;""");
        assertThat(directive.asText()).isEqualTo("connect-src");
    }

    private Path open(int width) throws Exception {
        Path page = Files.writeString(folder.resolve("report.html"), run.html());
        browser.open(page, width);
        return page;
    }

    private static String tooltipOfTheLowestEstimate() throws Exception {
        JsonNode place = browser.evaluate(PAUSE + """
                const chart = document.querySelector('.chart');
                chart.scrollIntoView();
                await pause();
                const [x, y] = echarts.getInstanceByDom(chart).convertToPixel({gridIndex: 0}, [0, -1.5]);
                return [chart.getBoundingClientRect().x + x, chart.getBoundingClientRect().y + y];""");
        browser.hover(place.get(0).asDouble(), place.get(1).asDouble());
        return browser.evaluate(PAUSE + """
                for (let tries = 0; tries < 50 && !document.querySelector('.tip'); tries++) await pause();
                return document.querySelector('.tip').textContent;""").asText();
    }

    private static void assertWellBehaved(Path page) throws Exception {
        assertThat(browser.evaluate(
                                "return document.documentElement.scrollWidth - document.documentElement.clientWidth")
                        .asInt())
                .as("sideways scroll")
                .isZero();
        assertThat(browser.complaints).isEmpty();
        assertThat(browser.requests).containsExactly(page.toUri().toString());
    }
}
