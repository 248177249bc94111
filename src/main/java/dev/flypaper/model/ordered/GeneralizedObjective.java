package dev.flypaper.model.ordered;

import dev.flypaper.model.ordered.OrderedBlock.Tile;
import dev.flypaper.numeric.ArrayMath;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.WeightedGram;
import dev.flypaper.optimize.Objective;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The sum of {@link GeneralizedRow} over a block under one vector of weights, a tile at a time. It serves one thread. */
final class GeneralizedObjective implements Objective {
    /** A probability that is this small, or this small a share of the tails that it is the difference of, is redone in logs. */
    private static final double LEAST_PROBABILITY = 1e-280;

    private static final double LEAST_SHARE = 1e-4;

    private final ArrayMath math = ArrayMath.best();
    private final OrderedKernel kernel = OrderedKernel.BEST;
    private final Thresholds thresholds;
    private final double[] centre;
    private final OrderedBlock block;
    private final double[] weights;
    private final int slopes;
    private final int own;
    private final Bound lower = new Bound();
    private final Bound upper = new Bound();
    private final double[] index = new double[OrderedBlock.SCRATCH];
    private final double[] precisions = new double[OrderedBlock.SCRATCH];
    private final double[] probabilities = new double[OrderedBlock.SCRATCH];
    private final double[] tileWeights = new double[OrderedBlock.SCRATCH];

    /** One bound of each of a tile's rows. After {@link #weigh}, the density holds weight·f/P. */
    private final class Bound {
        final double[] z = new double[OrderedBlock.SCRATCH];
        final double[] tail = new double[OrderedBlock.SCRATCH];
        final double[] density = new double[OrderedBlock.SCRATCH];

        void set(Tile tile, int threshold, double[] point) {
            int length = tile.length();
            if (threshold < 0 || threshold == thresholds.count()) {
                // Any finite bound on the right side of 0 will do, with no tail beyond it.
                Arrays.fill(z, threshold < 0 ? -1 : 1);
                Arrays.fill(tail, 0);
                Arrays.fill(density, 0);
                return;
            }
            System.arraycopy(index, 0, z, 0, length);
            kernel.addCombination(tile, slopes, own, point, thresholds.slopesAt(threshold), z);
            double cut = point[slopes + threshold];
            for (int i = 0; i < length; i++) {
                z[i] = (cut - z[i]) * precisions[i];
            }
            block.link().tails(z, tail, density, length);
        }

        /** Adds the gradient by the threshold's own parameters, and turns the density into the derivative by the index. */
        void addGradient(Tile tile, int threshold, double sign, double[] gradient) {
            if (threshold >= 0 && threshold < thresholds.count()) {
                gradient[slopes + threshold] += sign * math.dot(density, precisions, tile.length());
                for (int i = 0; i < tile.length(); i++) {
                    density[i] *= -sign * precisions[i];
                }
                kernel.addProducts(tile, slopes, own, density, gradient, thresholds.slopesAt(threshold));
            }
        }
    }

    /** @param weights in the block's order */
    GeneralizedObjective(Thresholds thresholds, double[] centre, OrderedBlock block, double[] weights) {
        this.thresholds = thresholds;
        this.centre = centre;
        this.block = block;
        this.weights = weights;
        slopes = thresholds.index().slopes();
        own = thresholds.nonparallel().width();
    }

    @Override
    public double evaluate(double[] point, double[] gradient) {
        Arrays.fill(gradient, 0);
        double sum = 0;
        for (Tile tile : block.tiles()) {
            System.arraycopy(weights, tile.offset(), tileWeights, 0, tile.length());
            locate(tile, point);
            sum += weigh(tile.length()) ? addTile(tile, gradient) : addPlainly(tile, point, gradient);
        }
        return Double.isFinite(sum) && Matrices.isFinite(gradient) ? sum : Double.NEGATIVE_INFINITY;
    }

    private void locate(Tile tile, double[] point) {
        int length = tile.length();
        double[] negated = Matrices.scaled(-1, Arrays.copyOfRange(point, point.length - centre.length, point.length));
        Arrays.fill(precisions, -Matrices.dot(negated, centre));
        kernel.addCombination(tile, slopes + own, centre.length, negated, 0, precisions);
        for (int i = 0; i < length; i++) {
            precisions[i] = Math.min(precisions[i], 700);
        }
        math.exp(precisions, precisions, length);
        Arrays.fill(index, 0);
        kernel.addCombination(tile, 0, slopes, point, 0, index);
        lower.set(tile, tile.level() - 1, point);
        upper.set(tile, tile.level(), point);
    }

    /** F(z) is a step at 0 plus a signed tail, and the steps cancel exactly when both bounds lie on one side. False if digits were lost. */
    private boolean weigh(int length) {
        boolean accurate = true;
        for (int i = 0; i < length; i++) {
            double lowSign = Math.copySign(1, -lower.z[i] + 0.0);
            double highSign = Math.copySign(1, -upper.z[i] + 0.0);
            double probability = 0.5 * (lowSign - highSign) + (highSign * upper.tail[i] - lowSign * lower.tail[i]);
            boolean usable = probability > LEAST_PROBABILITY + LEAST_SHARE * lower.tail[i];
            accurate &= usable || tileWeights[i] == 0;
            probabilities[i] = usable ? probability : 1;
        }
        for (int i = 0; i < length; i++) {
            double share = tileWeights[i] / probabilities[i];
            lower.density[i] *= share;
            upper.density[i] *= share;
        }
        return accurate;
    }

    private double addTile(Tile tile, double[] gradient) {
        int length = tile.length();
        for (int i = 0; i < length; i++) {
            index[i] = lower.density[i] * lower.z[i] - upper.density[i] * upper.z[i];
        }
        int first = gradient.length - centre.length;
        kernel.addProducts(tile, slopes + own, centre.length, index, gradient, first);
        double total = Matrices.dot(centre, centre) == 0 ? 0 : Matrices.sum(Arrays.copyOf(index, length));
        for (int j = 0; j < centre.length; j++) {
            gradient[first + j] -= centre[j] * total;
        }
        lower.addGradient(tile, tile.level() - 1, -1, gradient);
        upper.addGradient(tile, tile.level(), 1, gradient);
        for (int i = 0; i < length; i++) {
            index[i] = lower.density[i] + upper.density[i];
        }
        kernel.addProducts(tile, 0, slopes, index, gradient, 0);
        math.log(probabilities, probabilities, length);
        return math.dot(tileWeights, probabilities, length);
    }

    private double addPlainly(Tile tile, double[] point, double[] gradient) {
        GeneralizedRow row = new GeneralizedRow(thresholds, centre, point);
        double sum = 0;
        for (int i = 0; i < tile.rows().length; i++) {
            if (tileWeights[i] > 0) {
                sum += tileWeights[i] * row.moveTo(tile, i).interval.logProbability();
                Matrices.addTo(gradient, tileWeights[i], row.scores());
            }
        }
        return sum;
    }

    /** A bound's second derivative by g and any parameter is −z times its first by that parameter, which adds score·z'. */
    @Override
    public double[][] information(double[] point) {
        int size = point.length;
        int first = size - centre.length;
        double[][] squares = new double[size][size];
        double[][] mixed = new double[centre.length][size];
        GeneralizedRow row = new GeneralizedRow(thresholds, centre, point);
        for (Tile tile : block.tiles()) {
            List<double[]> roots = new ArrayList<>();
            for (int i = 0; i < tile.rows().length; i++) {
                double weight = weights[tile.offset() + i];
                if (weight > 0) {
                    row.moveTo(tile, i).roots().forEach(root -> roots.add(Matrices.scaled(Math.sqrt(weight), root)));
                    Matrices.addOuter(mixed, weight, row.z, row.scores());
                }
            }
            if (!roots.isEmpty()) {
                WeightedGram.BEST.add(
                        squares, Matrices.transpose(roots.toArray(double[][]::new)), Matrices.filled(roots.size(), 1));
            }
        }
        double[][] information = Matrices.transpose(squares);
        for (int j = 0; j < mixed.length; j++) {
            Matrices.addTo(information[first + j], 1, mixed[j]);
        }
        return Matrices.symmetrize(information);
    }
}
