package dev.flypaper.optimize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Matrices;
import org.junit.jupiter.api.Test;

/** The expected matrices are the textbook's: B − Bss'B / s'Bs + yy' / s'y (Nocedal and Wright, 2006, equation 6.19). */
class BfgsUpdateTest {
    private final double[][] hessian = {{4, 1, 0}, {1, 3, -1}, {0, -1, 2}};
    private final double[] step = {0.5, -1, 0.25};
    private final double[] expected = Matrices.times(hessian, step);

    @Test
    void bothFormsAreTheTextbookUpdate() {
        double[] fall = {2, -1.5, 0.5};
        double[][] textbook = Matrices.scaled(1, hessian);
        Matrices.addOuter(textbook, -1 / Matrices.dot(step, expected), expected, expected);
        Matrices.addOuter(textbook, 1 / Matrices.dot(step, fall), fall, fall);
        double[][] inverse = Cholesky.of(hessian).orElseThrow().inverse();

        BfgsUpdate.damped(step, fall, expected).addTo(hessian);
        assertThat(Matrices.flatten(hessian)).containsExactly(Matrices.flatten(textbook), within(1e-13));

        double[] product = Matrices.times(inverse, fall);
        BfgsUpdate update = BfgsUpdate.ofInverse(step, fall, product);
        update.addTo(inverse);
        update.addProduct(fall, product);
        assertThat(Matrices.flatten(Matrices.times(inverse, textbook)))
                .containsExactly(Matrices.flatten(Matrices.identity(3)), within(1e-13));
        assertThat(product).containsExactly(step, within(1e-13));
    }

    @Test
    void dampingLeavesAFifthOfTheCurvatureWhereTheFunctionIsConvex() {
        BfgsUpdate.damped(step, Matrices.scaled(-1, step), expected).addTo(hessian);
        assertThat(Cholesky.of(hessian)).isPresent();
        assertThat(Matrices.quadratic(hessian, step)).isCloseTo(0.2 * Matrices.dot(step, expected), within(1e-13));
    }
}
