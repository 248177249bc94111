package dev.flypaper.render;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Compiles a table with the packages that its first line names. */
public final class Pdflatex {
    private Pdflatex() {}

    /** With booktabs. Where it is not, tables are not compiled; .ci/run installs it. */
    public static boolean isInstalled() throws InterruptedException {
        try {
            return new ProcessBuilder("kpsewhich", "booktabs.sty").start().waitFor() == 0;
        } catch (IOException absent) {
            return false;
        }
    }

    /** In an article of each size of type, with no overfull box. */
    public static void assertCompiles(String table, Path scratch) throws IOException, InterruptedException {
        Files.writeString(scratch.resolve("part.tex"), table);
        String packages = Pattern.compile("\\\\usepackage\\S*}")
                .matcher(table.lines().findFirst().orElseThrow())
                .results()
                .map(MatchResult::group)
                .collect(Collectors.joining());
        for (String size : List.of("10pt", "11pt", "12pt")) {
            Files.writeString(
                    scratch.resolve("paper.tex"),
                    "\\documentclass[" + size + "]{article}" + packages
                            + "\\begin{document}\n\\input{part}\n\\end{document}\n");
            Process tex = new ProcessBuilder(
                            "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper.tex")
                    .directory(scratch.toFile())
                    .redirectErrorStream(true)
                    .start();
            String log = new String(tex.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
            assertThat(tex.waitFor()).as(log).isZero();
            assertThat(log).doesNotContain("Overfull");
        }
    }
}
