package dev.flypaper;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.job.Hocon;
import dev.flypaper.job.Job;
import dev.flypaper.job.JobText;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Models;
import dev.flypaper.results.ResultTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DocsTest {
    private static final Pattern SNIPPET = Pattern.compile("```hocon\n(.*?)```", Pattern.DOTALL);
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");
    private static final String MODEL = "model { type = ordered-probit, outcome = y }\n";

    static List<Path> pages() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("docs"))) {
            return Stream.concat(
                            Stream.of(Path.of("./README.md")),
                            files.filter(file -> file.toString().endsWith(".md"))
                                    .sorted())
                    .toList();
        }
    }

    /** A snippet with no model of its own is laid over the first one on its page, or else over a probit. */
    @Test
    void everyJobSnippetIsValid() throws IOException {
        int checked = 0;
        for (Path page : pages()) {
            List<String> snippets = SNIPPET.matcher(Files.readString(page))
                    .results()
                    .map(match -> match.group(1))
                    .toList();
            Predicate<String> whole =
                    snippet -> Hocon.parse(snippet).block("model").has("type");
            for (String snippet : snippets) {
                String text = (whole.test(snippet)
                                ? ""
                                : snippets.stream().filter(whole).findFirst().orElse(MODEL))
                        + snippet;
                assertThat(Job.read(new JobText(page.toString(), "/", text, List.of(), name -> ""), Models::read)
                                .specifications())
                        .isNotEmpty();
                checked++;
            }
        }
        assertThat(checked).isGreaterThan(12);
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyLinkLeadsSomewhere(Path page) throws IOException {
        for (Matcher link = LINK.matcher(Files.readString(page)); link.find(); ) {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertThat(target).exists();
            if (link.group(2) != null) {
                assertThat(Files.readAllLines(target).stream()
                                .filter(line -> line.startsWith("#"))
                                .map(line -> line.toLowerCase(Locale.ROOT)
                                        .replaceAll("[^a-z0-9 -]", "")
                                        .strip()
                                        .replace(' ', '-')))
                        .contains(link.group(2));
            }
        }
    }

    @Test
    void theManualsTobitIsTheOneThatIsTested() throws IOException {
        String source = Files.readString(Path.of("src/test/java/dev/flypaper/Tobit.java"));
        assertThat(Files.readString(Path.of("docs/api.md")))
                .contains(source.substring(source.indexOf("public final class")));
    }

    @Test
    void theManualListsEveryCode() throws IOException {
        String page = Files.readString(Path.of("docs/tables.md"));
        assertThat(NoticeCode.values()).allSatisfy(code -> assertThat(page).contains("`" + code.label() + "`"));
    }

    @Test
    void theManualListsEveryColumnOfEveryTable() throws IOException {
        List<String> lines = Files.readAllLines(Path.of("docs/tables.md"));
        for (ResultTable table : ResultTable.values()) {
            assertThat(lines.stream()
                            .filter(line -> line.startsWith("| `" + table.label() + "` |"))
                            .findFirst()
                            .orElseThrow())
                    .containsSubsequence(table.columns().stream()
                            .skip(1)
                            .map(column -> "`" + column.name() + "`")
                            .toList());
        }
    }
}
