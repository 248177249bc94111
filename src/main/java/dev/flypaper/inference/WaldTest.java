package dev.flypaper.inference;

import dev.flypaper.api.InputException;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.TestResult;
import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.Sandwich;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A job's test that some formulas of the terms are all 0, at the full sample's estimate.
 *
 * @param precision the inverse of their robust covariance, or NaN where that is singular
 * @param degrees of freedom of that covariance
 * @param effectiveUnits the least of any formula, or 0 if one uses a term that rests on one unit
 * @param nullImposed the restricted wild bootstrap's p-value, where there is one
 */
public record WaldTest(
        String name,
        DerivedTerms terms,
        List<TermExpression> formulas,
        double[] values,
        double[][] precision,
        double degrees,
        double effectiveUnits,
        double nullImposed)
        implements Serializable {
    /** A job's formulas, and what they are tested on. */
    public record Sample<B>(DerivedTerms terms, double[] estimates, Linearization<B> linear, WeightedSample<B> rows) {
        /**
         * Refuses formulas that are not independent.
         *
         * @param withheld whether a term is a cluster's own dummy
         * @param wild the regression that can impose the null on the terms at some places, if any
         */
        public WaldTest test(
                String name,
                List<TermExpression> formulas,
                IntPredicate withheld,
                Function<IntStream, Optional<WildRegression>> wild) {
            double[] values = formulas.stream()
                    .mapToDouble(formula -> terms.value(formula, estimates))
                    .toArray();
            double[][] influence = formulas.stream()
                    .map(formula -> terms.chain(formula, estimates, linear.influence()))
                    .toArray(double[][]::new);
            requireIndependent(name, influence);
            Sandwich sandwich = Sandwich.of(rows, linear.scores(), influence[0].length);
            Supplier<IntStream> used = () -> formulas.stream().flatMapToInt(terms::used);
            double units = used.get().anyMatch(withheld)
                    ? 0
                    : Arrays.stream(EffectiveUnits.of(rows, linear.leverage(), influence))
                            .min()
                            .orElseThrow();
            boolean possible = sandwich.degrees() >= values.length && !(units < EffectiveUnits.LEAST);
            double[][] precision = Cholesky.of(Matrices.sandwich(influence, sandwich.meat()))
                    .filter(root -> possible)
                    .map(Cholesky::inverse)
                    .orElseGet(() -> Matrices.scaled(Double.NaN, Matrices.identity(values.length)));
            double nullImposed = wild.apply(used.get())
                    .filter(regression -> possible)
                    .map(regression -> regression.pValue(values, influence))
                    .orElse(Double.NaN);
            return new WaldTest(name, terms, formulas, values, precision, sandwich.degrees(), units, nullImposed);
        }

        private static void requireIndependent(String name, double[][] influence) {
            if (!Arrays.stream(influence).allMatch(Matrices::isFinite)) {
                return;
            }
            QrFactor factor = QrFactor.of(influence, Matrices.filled(influence[0].length, 1));
            // Gradients that were differenced are good to about eight digits.
            IntStream.range(0, influence.length)
                    .filter(k -> !(factor.rows()[k][k] > 1e-7 * factor.length(k)))
                    .findFirst()
                    .ifPresent(k -> {
                        throw new InputException("In tests." + name + ", formula " + (k + 1)
                                + (factor.length(k) == 0
                                        ? " depends on no free parameter"
                                        : " follows from those before it")
                                + ", so the restrictions are not independent. Remove it.");
                    });
        }
    }

    public double statistic() {
        return Matrices.quadratic(precision, values);
    }

    /** A replicate's formulas less the sample's. */
    public double[] departures(double[] replicate) {
        return IntStream.range(0, values.length)
                .mapToDouble(k -> terms.value(formulas.get(k), replicate) - values[k])
                .toArray();
    }

    /** From the robust covariance. */
    public double pValue() {
        return TestResult.tailOfHotelling(statistic(), values.length, degrees);
    }

    /** From a covariance that replicates gave, with so many degrees of freedom. */
    public double pValue(double[][] covariance, double itsDegrees) {
        return Cholesky.of(covariance)
                .filter(root -> !Double.isNaN(statistic()))
                .map(root ->
                        TestResult.tailOfHotelling(Matrices.dot(values, root.solve(values)), values.length, itsDegrees))
                .orElse(Double.NaN);
    }
}
