package dev.flypaper.model.kinked;

import dev.flypaper.expression.CompiledExpressions;
import dev.flypaper.numeric.ArrayMath;
import dev.flypaper.numeric.GaussLegendre;
import dev.flypaper.numeric.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialsUtils;

/**
 * Follows an indifference curve of written demand from one price to another, by integrating dM/dP = q(P, M) (Hausman 1981, Vartia 1983).
 *
 * <p>Each panel is a step of Gauss collocation with 8 nodes, which has order 16, solved by fixed-point iteration. A panel is halved if
 * that does not converge quickly, or if its highest Legendre coefficients show that q is not smooth on it. The error at the end of a
 * panel is about their square. Between prices of one sign and unlike size, the variable of integration is ln |P|.
 */
final class CompensatedIncome {
    private static final int NODES = CompiledExpressions.LANES;
    private static final GaussLegendre RULE = GaussLegendre.of(NODES);

    /** As [end][node]: the integral from −1 to one node, of the polynomial that is 1 at another and 0 at the rest. */
    private static final double[][] PARTIAL = partialIntegrals();

    private static final double[][] HIGHEST = {legendreWeights(NODES - 2), legendreWeights(NODES - 1)};
    private static final double SMOOTH = 2e-5;
    private static final double SETTLED = 1e-11;
    private static final int MOST_SWEEPS = 16;
    private static final int MOST_PANELS = 2000;
    private static final int DEEPEST = 30;

    private final ArrayMath math = ArrayMath.best();
    private final WrittenFunction function;

    // By node: dP/du times half the panel's width, q, dM/du times the same, and scratch space.
    private final double[] stretches = new double[NODES];
    private final double[] quantities = new double[NODES];
    private final double[] rates = new double[NODES];
    private final double[] scratch = new double[NODES];
    private final double[] growth = new double[NODES];
    private double taste;
    private double sign;
    private int panels;

    /** The income at the last price, or NaN if the curve cannot be followed there. */
    double income;

    // Its derivatives by the taste, by each θ, and by the first income.
    double byTaste;
    final double[] byEffects;
    double byStart;

    CompensatedIncome(WrittenFunction function) {
        this.function = function;
        byEffects = new double[function.terms.length];
    }

    void follow(BudgetLine start, double price, double atTaste) {
        taste = atTaste;
        income = start.income;
        byTaste = 0;
        byStart = 1;
        Arrays.fill(byEffects, 0);
        panels = 0;
        double ratio = price / start.price;
        sign = ratio > 0 && Double.isFinite(ratio) && Math.abs(ratio - 1) > 0.3 ? Math.signum(price) : 0;
        double quantity = function.demand.quantity(taste + start.demand);
        if (sign == 0) {
            cover(start.price, price, quantity, 0);
        } else {
            cover(Math.log(Math.abs(start.price)), Math.log(Math.abs(price)), quantity, 0);
        }
    }

    private void cover(double from, double to, double quantity, int depth) {
        if (from == to || Double.isNaN(income)) {
            return;
        }
        if (solve(from, to, quantity) && (isSmooth() || depth == DEEPEST)) {
            advance();
        } else if (depth == DEEPEST || ++panels > MOST_PANELS) {
            income = Double.NaN;
        } else {
            cover(from, 0.5 * (from + to), quantity, depth + 1);
            cover(0.5 * (from + to), to, quantities[NODES - 1], depth + 1);
        }
    }

    /** Starts from incomes that keep a quantity affordable. */
    private boolean solve(double from, double to, double quantity) {
        double half = 0.5 * (to - from);
        double[] prices = function.prices;
        for (int i = 0; i < NODES; i++) {
            prices[i] = from + half * (1 + RULE.nodes()[i]);
        }
        if (sign != 0) {
            math.exp(prices, prices, NODES);
        }
        for (int i = 0; i < NODES; i++) {
            prices[i] *= sign == 0 ? 1 : sign;
            stretches[i] = half * (sign == 0 ? 1 : prices[i]);
            rates[i] = quantity * stretches[i];
        }
        for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
            integrate(income, rates, function.incomes);
            function.evaluate(taste, quantities);
            if (function.demand.inLogs()) {
                exponentiate(quantities);
            }
            double change = 0;
            double size = Math.abs(taste * stretches[0]);
            for (int i = 0; i < NODES; i++) {
                double rate = quantities[i] * stretches[i];
                change += Math.abs(rate - rates[i]);
                size += Math.abs(rate);
                rates[i] = rate;
            }
            if (!(change > SETTLED * size)) {
                return Double.isFinite(change);
            }
        }
        return false;
    }

    private boolean isSmooth() {
        double size = 0;
        for (int i = 0; i < NODES; i++) {
            size += Math.abs(rates[i]) / NODES;
        }
        return Math.abs(Matrices.dot(HIGHEST[0], rates)) + Math.abs(Matrices.dot(HIGHEST[1], rates)) <= SMOOTH * size;
    }

    /** A change in q at one price reaches the last income multiplied by exp(∫ ∂q/∂M dP) over the rest of the way. */
    private void advance() {
        boolean logs = function.demand.inLogs();
        income += Matrices.dot(RULE.weights(), rates);
        function.differentiate(scratch);
        for (int i = 0; i < NODES; i++) {
            scratch[i] *= -(logs ? rates[i] : stretches[i]);
        }
        double whole = -Matrices.dot(RULE.weights(), scratch);
        integrate(whole, scratch, growth);
        exponentiate(growth);
        for (int i = 0; i < NODES; i++) {
            growth[i] *= RULE.weights()[i] * (logs ? rates[i] : stretches[i]);
        }
        double carried = Math.exp(whole);
        byStart *= carried;
        byTaste = carried * byTaste + Matrices.sum(growth);
        for (int k = 0; k < byEffects.length; k++) {
            byEffects[k] = carried * byEffects[k] + Matrices.dot(growth, function.terms[k]);
        }
    }

    private void exponentiate(double[] values) {
        boolean within = true;
        for (double value : values) {
            within &= value < 700;
        }
        if (within) {
            math.exp(values, values, NODES);
        } else {
            Arrays.fill(values, Double.NaN);
        }
    }

    private static void integrate(double start, double[] slopes, double[] values) {
        for (int i = 0; i < NODES; i++) {
            double[] row = PARTIAL[i];
            values[i] = start
                    + ((row[0] * slopes[0] + row[1] * slopes[1]) + (row[2] * slopes[2] + row[3] * slopes[3]))
                    + ((row[4] * slopes[4] + row[5] * slopes[5]) + (row[6] * slopes[6] + row[7] * slopes[7]));
        }
    }

    /** The integral of the Legendre polynomial P_n from −1 is (P_{n+1} − P_{n−1})/(2n + 1). */
    private static double[][] partialIntegrals() {
        double[][] integrals = new double[NODES][NODES];
        for (int degree = 0; degree < NODES; degree++) {
            for (int end = 0; end < NODES; end++) {
                double x = RULE.nodes()[end];
                double integral =
                        degree == 0 ? x + 1 : (legendre(degree + 1, x) - legendre(degree - 1, x)) / (2 * degree + 1);
                Matrices.addTo(integrals[end], integral, legendreWeights(degree));
            }
        }
        return integrals;
    }

    /** The weights on the nodes that give a Legendre coefficient. */
    private static double[] legendreWeights(int degree) {
        return IntStream.range(0, NODES)
                .mapToDouble(i -> (degree + 0.5) * RULE.weights()[i] * legendre(degree, RULE.nodes()[i]))
                .toArray();
    }

    private static double legendre(int degree, double x) {
        return PolynomialsUtils.createLegendrePolynomial(degree).value(x);
    }
}
