package dev.flypaper.render;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.flypaper.render.paper.Markdown;
import dev.flypaper.results.TableRow;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PaperTableTest {
    private final MadeUpRun run = new MadeUpRun();

    @Test
    void latexAlignsEachSpecificationOnThePoint() {
        run.specifications = 2;
        assertThat(run.documents().get("table.tex"))
                .containsSubsequence(
                        "r@{}lr@{}l@{}}",
                        "Form & \\multicolumn{2}{c}{f0} & \\multicolumn{2}{c}{f1}",
                        "X0 & $-$1&.500 & $-$0&.659 \\\\\n & (0&.500) & (0&.500) \\\\\n",
                        "X1 & $-$0&.001500\\textsuperscript{a} &",
                        "Observations & \\multicolumn{2}{c}{1,200}",
                        "the pairs bootstrap. It uses 99 replicates.",
                        "(a) The bootstrap distribution has heavy tails.");
    }

    @Test
    void theJobChoosesTermsLabelsDigitsIntervalsAndStars() {
        run.specifications = 2;
        run.table = Map.of(
                "terms",
                List.of("mean:*", "x0"),
                "labels",
                Map.of("x0", "Age in years"),
                "digits",
                2,
                "show",
                "intervals",
                "stars",
                true);
        assertThat(run.documents()
                        .get("table.md")
                        .replaceAll(" +", " ")
                        .replaceAll("--+", "-")
                        .replace("\\", ""))
                .startsWith("""
| | (1) | (2) |
|:-|-:|-:|
| Outcome | Y | Y |
| Form | f0 | f1 |
| Size | 0 | 0 |
| Mean: reform | -1.50** | -0.66** |
| | [-2.50, -0.50] | [-1.66, 0.34] |
| Age in years | -1.50** | -0.66** |
""")
                .contains("90% percentile intervals are in brackets.", "Other terms were estimated");
    }

    @Test
    void manyColumnsAndRowsGoIntoFurtherTabularsAndTheRestAreOwnedUpTo() {
        run.specifications = 30;
        run.terms = 30;
        run.fails = spec -> spec == 0;
        String tex = run.documents().get("table.tex");
        assertThat(tex.split("\\\\begin\\{tabular}", -1))
                .hasSizeGreaterThan(10)
                .allMatch(part -> part.lines().count() < 50);
        assertThat(tex).contains("{(24)}", "Shown are 24 of 30 specifications.", "1 could not be fitted.");
    }

    /** The special characters are those of CommonMark with pipe tables. */
    @Test
    void labelsStayText() {

        assertThat(Markdown.escape("a|b\r\n*c* <i> [d](e) `f` &amp; \\"))
                .isEqualTo("a\\|b  \\*c\\* \\<i\\> \\[d\\](e) \\`f\\` \\&amp; \\\\");
        run.specifications = 2;
        run.label = MadeUpRun.HOSTILE;
        assertThat(run.documents().get("table.tex")).doesNotContain("\\input", "</");
        assertThat(run.documents().get("table.md").lines().filter(line -> line.startsWith("|")))
                .isNotEmpty()
                .allSatisfy(line -> assertThat(line.replaceAll("\\\\.", "").replaceAll("[^|<]", ""))
                        .isEqualTo("||||"));
    }

    @Test
    void aNoteOnEveryTermIsSaidOnce() {
        Map<String, Integer> places = Map.of("note", 0, "note_codes", 1);
        List<TableRow> terms = List.of(
                new TableRow(places, new Object[] {"few draws", "few-draws"}),
                new TableRow(places, new Object[] {"heavy tails; few draws", "heavy-tails few-draws"}));
        Footnotes notes = new Footnotes(terms);
        assertThat(terms.stream().map(notes::mark)).containsExactly("", "a");
        assertThat(notes.lines()).containsExactly("For every term, few draws.", "(a) heavy tails");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "Śląskie Łódź Þórshöfn İzmir Ærø Đà Nẵng Brașov φ ≥ ² ",
                "a_very_long_name_that_has_no_space_in_it_at_all_",
                MadeUpRun.HOSTILE
            })
    void awkwardTablesCompileAndFitThePage(String label, @TempDir Path scratch)
            throws IOException, InterruptedException {
        assumeTrue(Pdflatex.isInstalled());
        run.label = label;
        run.specifications = 7;
        run.terms = 25;
        run.table = Map.of("stars", true, "show", label.length() % 2 == 0 ? "errors" : "intervals");
        Pdflatex.assertCompiles(run.documents().get("table.tex"), scratch);
    }
}
