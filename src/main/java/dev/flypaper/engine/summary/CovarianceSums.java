package dev.flypaper.engine.summary;

import dev.flypaper.numeric.Matrices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The sums behind the parameters' covariance. Each pair uses the replicates that give both a finite value. Draws are
 * measured from the estimate, so that a large mean costs no digits.
 */
final class CovarianceSums implements Serializable {
    private final double[] estimates;
    private final double[] sums;
    private final double[][] products;
    private int count;

    /** For each parameter, over the replicates that lack it: the others' sums, and how many lack each of them too. Empty while none does. */
    private final double[][] sumsWithout;

    private final double[][] lackingBoth;

    CovarianceSums(double[] estimates) {
        this.estimates = estimates;
        sums = new double[estimates.length];
        products = new double[estimates.length][];
        Arrays.setAll(products, j -> new double[j + 1]);
        sumsWithout = new double[estimates.length][0];
        lackingBoth = new double[estimates.length][0];
    }

    void add(double[] terms) {
        double[] gaps = Matrices.plus(Arrays.copyOf(terms, sums.length), -1, estimates);
        double[] lacking =
                Arrays.stream(gaps).map(gap -> Double.isFinite(gap) ? 0 : 1).toArray();
        Arrays.setAll(gaps, j -> lacking[j] == 0 ? gaps[j] : 0);
        count++;
        Matrices.addTo(sums, 1, gaps);
        for (int j = 0; j < gaps.length; j++) {
            Matrices.addTo(products[j], gaps[j], gaps);
            if (lacking[j] > 0) {
                addRow(sumsWithout, j, gaps);
                addRow(lackingBoth, j, lacking);
            }
        }
    }

    void add(CovarianceSums other) {
        count += other.count;
        Matrices.addTo(sums, 1, other.sums);
        for (int j = 0; j < sums.length; j++) {
            Matrices.addTo(products[j], 1, other.products[j]);
            addRow(sumsWithout, j, other.sumsWithout[j]);
            addRow(lackingBoth, j, other.lackingBoth[j]);
        }
    }

    private static void addRow(double[][] rows, int j, double[] values) {
        if (values.length > 0) {
            rows[j] = rows[j].length == 0 ? values.clone() : Matrices.plus(rows[j], 1, values);
        }
    }

    private static double at(double[][] rows, int j, int k) {
        return rows[j].length == 0 ? 0 : rows[j][k];
    }

    /**
     * The lower triangle, which is empty with fewer than two replicates.
     *
     * @param aroundEstimates whether the plain sums of products are wanted, which every replicate must be a part of
     */
    double[][] covariance(boolean aroundEstimates) {
        double[][] covariance = new double[count < 2 ? 0 : sums.length][];
        Arrays.setAll(
                covariance,
                j -> IntStream.rangeClosed(0, j)
                        .mapToDouble(k -> {
                            double both = count - at(lackingBoth, j, j) - at(lackingBoth, k, k) + at(lackingBoth, j, k);
                            if (aroundEstimates || both < 2) {
                                return both == count ? products[j][k] : Double.NaN;
                            }
                            return (products[j][k]
                                            - (sums[j] - at(sumsWithout, k, j))
                                                    * (sums[k] - at(sumsWithout, j, k))
                                                    / both)
                                    / (both - 1);
                        })
                        .toArray());
        return covariance;
    }
}
