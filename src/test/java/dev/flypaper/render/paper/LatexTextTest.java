package dev.flypaper.render.paper;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LatexTextTest {
    /** The special characters are those of the LaTeX2e reference manual. */
    @Test
    void labelsStayText() {
        assertThat(LatexText.escape("[a]_1 & 5% #$ {x}^ ~\\ <|>--\n*"))
                .isEqualTo("{[}a]\\_1 \\& 5\\% \\#\\$ $\\{$x$\\}$\\^{} $\\sim$$\\backslash$ $<$$\\vert$$>$-{}- {*}");
    }

    @Test
    void accentsBecomeCommands() {
        assertThat(LatexText.escape("Śląskie Łódź"))
                .isEqualTo("\\'{S}l{\\fontencoding{T1}\\selectfont\\k{a}}skie {\\L}\\'{o}d\\'{z}");
    }
}
