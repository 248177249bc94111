package dev.flypaper.render;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.render.paper.Latex;
import dev.flypaper.render.paper.Markdown;
import dev.flypaper.results.TableRow;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PaperTableTest {
    private final MadeUpRun run = new MadeUpRun();

    @Test
    void latexHasAColumnForEachSpecification() {
        run.specifications = 2;
        assertThat(run.documents().get("table.tex"))
                .containsSubsequence(
                        "\\begin{tabular}{lcc}\n\\toprule\n & (1) & (2) \\\\\nform & f0 & f1 \\\\\n",
                        "\\midrule\nx0 & $-$1.500 & $-$0.6585 \\\\\n & (0.5000) & (0.5000) \\\\\n",
                        "x1 & $-$0.001500\\textsuperscript{a} &",
                        "x2 & $-1.500\\times10^{-6}$ &",
                        " & $(5.000\\times10^{-7})$ &",
                        "Observations & 1,200 & 1,200 \\\\\n",
                        "\\bottomrule\n\\end{tabular}",
                        "(a) heavy tails");
    }

    @Test
    void markdownHasTheSameTable() {
        run.specifications = 2;
        assertThat(run.documents().get("table.md").replaceAll(" +", " ").replaceAll("--+", "-"))
                .startsWith("""
                | | (1) | (2) |
                |:-|-:|-:|
                | form | f0 | f1 |
                | size | 0 | 0 |
                | x0 | -1.500 | -0.6585 |
                | | (0.5000) | (0.5000) |
                """);
    }

    @Test
    void manyColumnsGoIntoFurtherTabularsAndTheRestAreOwnedUpTo() {
        run.specifications = 30;
        run.fails = spec -> spec == 0;
        String tex = run.documents().get("table.tex");
        assertThat(tex.lines().filter("\\begin{tabular}{lcccccc}"::equals)).hasSize(4);
        assertThat(tex).contains("Shown are 24 of 30 specifications.", "1 could not be fitted.");
    }

    /** The special characters are those of the LaTeX2e reference manual, and of CommonMark with pipe tables. */
    @Test
    void labelsStayText() {
        assertThat(Latex.escape("[a]_1 & 5% #$ {x}^~\\ <|>--\n*"))
                .isEqualTo(
                        "{[}a]\\_1 \\& 5\\% \\#\\$ \\{x\\}\\textasciicircum{}\\textasciitilde{}\\textbackslash{} \\textless{}\\textbar{}\\textgreater{}-{}- {*}");
        assertThat(Markdown.escape("a|b\r\n*c* <i> [d](e) `f` &amp; \\"))
                .isEqualTo("a\\|b  \\*c\\* \\<i\\> \\[d\\](e) \\`f\\` \\&amp; \\\\");
        run.specifications = 2;
        run.label = MadeUpRun.HOSTILE;
        assertThat(run.documents().get("table.tex")).doesNotContain("\\input", "<");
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
}
