package dev.flypaper.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.api.InputException;
import dev.flypaper.model.Linearization;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DerivedTermsTest {
    private static final List<String> TERMS = List.of("a", "ln(b)", "demand:price");

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "a / `ln(b)`; 0.5",
                "1 + 2 * a - -3; 8",
                "-a^2; -4",
                "2^3^2; 512",
                "8 / a / 2; 2",
                "pow(a, 3) + demand:price; 7",
                "exp(ln(a)) * sqrt(`ln(b)`); 4",
                "greatest(a, abs(`demand:price`) * 1e1); 10",
                "if(a > 1 and demand:price < 0, a--1, 0); 3",
                "pnorm(a - 2) + dnorm(0)^-2 - 2 * pi(); 0.5",
                "greatest(ln(demand:price), 1); NaN",
                "exp(1000 * a); NaN",
                "1 / (a - 2); NaN",
                "ln(demand:price); NaN"
            })
    void formulasFollowTheRulesOfArithmetic(String text, double expected) {
        assertThat(derive(Map.of("x", text)).extend(new double[] {2, 4, -1})[3]).isCloseTo(expected, within(1e-12));
    }

    @Test
    void aLongSumHasAValueAndATermWithoutOneLeavesNone() {
        assertThat(derive(Map.of("x", "a" + " - a".repeat(299))).extend(new double[] {2, 4, -1})[3])
                .isEqualTo(-596);
        assertThat(derive(Map.of("x", "if(a > 0, 1, 0)")).extend(new double[] {Double.NaN, 4, -1})[3])
                .isNaN();
    }

    @Test
    void functionsOfSparkSqlAreRefused() {
        assertThatThrownBy(() -> derive(Map.of("x", "pnrom(a)")))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("no function 'pnrom'", "Did you mean 'pnorm'");
    }

    /** For r = a/b, the gradient is (1/b, −a/b²). */
    @Test
    void oneFormulaMayUseAnotherAndTheChainRuleFollows() {
        DerivedTerms derived = derive(Map.of("a_double", "2 * `derived:ratio`", "ratio", "a / `ln(b)`"));
        assertThat(derived.terms()).endsWith("derived:ratio", "derived:a_double");
        Linearization<Object> plain = new Linearization<>(
                Matrices.identity(3), Matrices.identity(3), Matrices.identity(3), (block, sink) -> {}, rows ->
                        (block, sink) -> {});
        assertThat(derived.extend(plain, derived.extend(new double[] {2, 4, -1}))
                        .jacobian()[4])
                .containsExactly(0.5, -0.25, 0);
    }

    @Test
    void damagedFormulasAreRefusedOrReadButNeverCrash() {
        RandomStream random = new RandomStream(2);
        int refused = 0;
        for (int trial = 0; trial < 3000; trial++) {
            char[] text = "exp(a) / (1 + `ln(b)`)^2 - pow(a, 1.5e0)".toCharArray();
            text[random.nextInt(text.length)] = "()`+-*/^,.e1 a".charAt(random.nextInt(14));
            try {
                TermExpression.parse("derived.x", new String(text));
            } catch (InputException e) {
                assertThat(e).hasMessageStartingWith("In derived.x");
                refused++;
            }
        }
        assertThat(refused).isBetween(500, 2900);
        assertThatThrownBy(() -> TermExpression.parse("derived.x", "(".repeat(100_000)))
                .isInstanceOf(InputException.class);
    }

    private static DerivedTerms derive(Map<String, String> texts) {
        Map<String, TermExpression> formulas = new TreeMap<>();
        texts.forEach((name, text) -> formulas.put(name, TermExpression.parse(name, text)));
        return DerivedTerms.of(TERMS, formulas);
    }
}
