package dev.flypaper.model.ordered;

import dev.flypaper.model.likelihood.BatchObjective.EvaluationRequest;
import dev.flypaper.model.likelihood.BatchObjective.Need;
import dev.flypaper.numeric.ArrayMath;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link ScalarOrderedKernel#differentiate} in vector lanes, with scratch space for one thread. */
final class VectorOrderedRows {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();
    /** These lanes work on probabilities, not their logs. A tile that has a smaller one is redone in logs. */
    private static final double LEAST_PROBABILITY = 1e-280;
    /** Between closer cuts, the difference of two tails loses more than four digits. */
    private static final double LEAST_GAP = 1e-4;

    private final ArrayMath math = ArrayMath.best();
    private final OrderedBlock block;
    private final int columns;
    private final Bound lower = new Bound();
    private final Bound upper = new Bound();
    private final double[] probability = new double[OrderedBlock.SCRATCH];
    private final double[] totals = new double[3 * WIDTH];

    private int level;
    private int count;

    /** A cut less each row's index, with {@link Link#tails} there. */
    private final class Bound {
        final double[] z = new double[OrderedBlock.SCRATCH];
        final double[] tail = new double[OrderedBlock.SCRATCH];
        final double[] density = new double[OrderedBlock.SCRATCH];

        void set(double cut, double[] index) {
            shift(index, cut, z, count);
            block.link().tails(z, tail, density, count);
        }
    }

    VectorOrderedRows(OrderedBlock block) {
        this.block = block;
        columns = block.columns();
    }

    /** Finds the tails and densities at the bounds of some rows of one level. An end level has only one, which is held as the upper. */
    void locate(int rowsLevel, double[] point, double[] index, int rows) {
        level = rowsLevel;
        count = rows;
        double lowerCut = OrderedKernel.lowerCut(point, columns, level);
        if (columns + level == point.length) {
            upper.set(lowerCut, index);
            return;
        }
        upper.set(OrderedKernel.upperCut(point, columns, level), index);
        if (level > 0) {
            lower.set(lowerCut, index);
        }
    }

    /**
     * Writes each row's weighted derivative at the point last located, and adds to the value and the cuts' gradient.
     *
     * @return false, with nothing added, if some row needs the plain kernel's logs
     */
    boolean differentiate(EvaluationRequest request, double[] weights, double[] slope, double[] sums) {
        double[] point = request.point();
        double gap = OrderedKernel.upperCut(point, columns, level) - OrderedKernel.lowerCut(point, columns, level);
        boolean highest = columns + level == point.length;
        if (level == 0 || highest) {
            endLevel(weights, highest ? 1 : -1, slope, count);
        } else {
            middleProbability(count);
            middleLevel(weights, slope, count);
        }
        if (!(total(0) < 1 / LEAST_PROBABILITY && gap > LEAST_GAP)) {
            return false;
        }
        OrderedKernel.addToCuts(sums, columns, level, total(highest ? 1 : 2), total(1));
        if (request.need() != Need.ROUGH_GRADIENT) {
            math.log(probability, probability, count);
            weigh(probability, weights, count);
            sums[point.length] += total(0);
        }
        return true;
    }

    private static void shift(double[] x, double constant, double[] result, int count) {
        DoubleVector plus = DoubleVector.broadcast(SPECIES, constant);
        for (int i = 0; i < count; i += WIDTH) {
            plus.sub(DoubleVector.fromArray(SPECIES, x, i)).intoArray(result, i);
        }
    }

    /** Leaves the totals Σ 1/P and Σ weight·f/P. */
    private void endLevel(double[] weights, double sign, double[] slope, int count) {
        double[] z = upper.z;
        double[] tails = upper.tail;
        double[] densities = upper.density;
        double[] probabilities = probability;
        DoubleVector zero = DoubleVector.zero(SPECIES);
        DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
        DoubleVector signs = DoubleVector.broadcast(SPECIES, sign);
        DoubleVector onTheLeft = DoubleVector.broadcast(SPECIES, sign > 0 ? 1 : 0);
        DoubleVector onTheRight = one.sub(onTheLeft);
        DoubleVector inverses = zero;
        DoubleVector ratios = zero;
        for (int i = 0; i < count; i += WIDTH) {
            DoubleVector tail = DoubleVector.fromArray(SPECIES, tails, i);
            // P is the tail itself on the level's own side of 0, and 1 less it on the other.
            DoubleVector p = tail.fma(signs.neg(), onTheLeft)
                    .blend(tail.fma(signs, onTheRight), zero.lt(DoubleVector.fromArray(SPECIES, z, i)));
            DoubleVector inverse = one.div(p);
            DoubleVector ratio = DoubleVector.fromArray(SPECIES, densities, i)
                    .mul(DoubleVector.fromArray(SPECIES, weights, i))
                    .mul(inverse);
            p.intoArray(probabilities, i);
            ratio.mul(signs).intoArray(slope, i);
            inverses = inverses.add(inverse);
            ratios = ratios.add(ratio);
        }
        inverses.intoArray(totals, 0);
        ratios.intoArray(totals, WIDTH);
    }

    /** The difference of two tails on one side of zero, and 1 less both across it. */
    private void middleProbability(int count) {
        double[] lowerZ = lower.z;
        double[] upperZ = upper.z;
        double[] lowerTails = lower.tail;
        double[] upperTails = upper.tail;
        double[] probabilities = probability;
        DoubleVector zero = DoubleVector.zero(SPECIES);
        DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
        for (int i = 0; i < count; i += WIDTH) {
            DoubleVector below = DoubleVector.fromArray(SPECIES, lowerTails, i);
            DoubleVector above = DoubleVector.fromArray(SPECIES, upperTails, i);
            above.sub(below)
                    .blend(one.sub(below).sub(above), zero.lt(DoubleVector.fromArray(SPECIES, upperZ, i)))
                    .blend(below.sub(above), zero.lt(DoubleVector.fromArray(SPECIES, lowerZ, i)))
                    .intoArray(probabilities, i);
        }
    }

    /** Leaves the totals Σ 1/P, and Σ weight·f/P at the upper cut and at the lower. */
    private void middleLevel(double[] weights, double[] slope, int count) {
        double[] lowerDensities = lower.density;
        double[] upperDensities = upper.density;
        double[] probabilities = probability;
        DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
        DoubleVector inverses = DoubleVector.zero(SPECIES);
        DoubleVector uppers = inverses;
        DoubleVector lowers = inverses;
        for (int i = 0; i < count; i += WIDTH) {
            DoubleVector inverse = one.div(DoubleVector.fromArray(SPECIES, probabilities, i));
            DoubleVector scale = inverse.mul(DoubleVector.fromArray(SPECIES, weights, i));
            DoubleVector atLower = scale.mul(DoubleVector.fromArray(SPECIES, lowerDensities, i));
            DoubleVector atUpper = scale.mul(DoubleVector.fromArray(SPECIES, upperDensities, i));
            atLower.sub(atUpper).intoArray(slope, i);
            inverses = inverses.add(inverse);
            uppers = uppers.add(atUpper);
            lowers = lowers.add(atLower);
        }
        inverses.intoArray(totals, 0);
        uppers.intoArray(totals, WIDTH);
        lowers.intoArray(totals, 2 * WIDTH);
    }

    /** Leaves the total Σ weight·value. */
    private void weigh(double[] values, double[] weights, int count) {
        DoubleVector sum = DoubleVector.zero(SPECIES);
        for (int i = 0; i < count; i += WIDTH) {
            sum = DoubleVector.fromArray(SPECIES, values, i).fma(DoubleVector.fromArray(SPECIES, weights, i), sum);
        }
        sum.intoArray(totals, 0);
    }

    private double total(int which) {
        double sum = 0;
        for (int lane = 0; lane < WIDTH; lane++) {
            sum += totals[which * WIDTH + lane];
        }
        return sum;
    }
}
