package dev.flypaper.model.kinked;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import dev.flypaper.numeric.ArrayMath;
import dev.flypaper.numeric.Concat;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The arithmetic of {@link ErrorConvolution} on a tile, in vector lanes, and its scratch space. A <em>cell</em> is one piece of
 * one row, at piece·width + lane. Each loop is small, and calls only the API itself, because C2 allocates
 * any vector that passes through a method that it does not inline.
 */
final class VectorPieces {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    static final int STEP = SPECIES.length();

    // By lane: the taste at ε = 0, then the density and its derivatives.
    final double[] index;
    final double[] density;
    final double[] byIndex;
    final double[][] byEffects;
    final double[] byFlypaper;
    final double[] byTaste;
    final double[] byNoise;

    /** By segment and lane. */
    final double[] demandByFlypaper;

    // By cell: k, and the bound on ε below it. The bound above is that of the next piece.
    final double[] residuals;
    final double[] bounds;

    private final ArrayMath math = ArrayMath.best();
    private final double[] demands;
    private final double[] heights;
    private final double[] masses;
    private final double[] fluxes;
    private final double[] moments;

    // By cell for the lower bounds, and then again for the upper.
    private final double[] scores;
    private final double[] tails;
    private final double[] bells;

    VectorPieces(int width, int cells, int effects) {
        index = new double[width];
        density = new double[width];
        byIndex = new double[width];
        byEffects = new double[effects][width];
        demands = new double[width];
        byFlypaper = new double[width];
        byTaste = new double[width];
        byNoise = new double[width];
        demandByFlypaper = new double[cells];
        residuals = new double[cells];
        bounds = new double[cells + width];
        heights = new double[cells];
        masses = new double[cells];
        fluxes = new double[cells];
        moments = new double[cells];
        scores = new double[2 * cells];
        tails = new double[2 * cells];
        bells = new double[2 * cells];
    }

    /** Sets residuals and bounds as if every kink were convex. */
    void placeAsConvex(KinkedTile tile, Preferences preferences) {
        Arrays.fill(index, 0, tile.width, preferences.coefficients()[0]);
        for (int j = 0; j < tile.design.length; j++) {
            addScaled(index, preferences.coefficients()[j + 1], tile.design[j], 0, index, tile.width);
        }
        for (int segment = 0; segment <= tile.kinks; segment++) {
            for (int k = 0; k < tile.terms.length; k++) {
                addScaled(
                        k == 0 ? index : demands,
                        preferences.effects()[k],
                        tile.terms[k],
                        segment * tile.width,
                        demands,
                        tile.width);
            }
            placeSegment(tile, segment);
        }
    }

    /** Sums each row's pieces. Even pieces take the first spread, and odd ones the second. */
    void sum(KinkedTile tile, ErrorConvolution[] convolutions, boolean hasFlypaper) {
        int width = tile.width;
        int cells = tile.pieces() * width;
        for (int piece = 0; piece < tile.pieces(); piece++) {
            standardize(convolutions[piece % 2], piece * width, width, cells);
        }
        math.exp(heights, heights, cells);
        // The last piece has no upper bound.
        math.tails(scores, tails, bells, 2 * cells - width);
        Arrays.fill(tails, 2 * cells - width, 2 * cells, 0);
        Arrays.fill(bells, 2 * cells - width, 2 * cells, 0);
        findMasses(cells);
        findFluxes(cells);
        clear(width);
        for (int piece = 0; piece < tile.pieces(); piece++) {
            addPiece(convolutions[piece % 2], piece * width, width);
        }
        for (int segment = 0; segment <= tile.kinks; segment++) {
            addDemand(tile, convolutions[0], segment);
            for (int k = 0; k < byEffects.length; k++) {
                chain(segment, width, tile.terms[k], byEffects[k]);
            }
            if (hasFlypaper) {
                chain(segment, width, demandByFlypaper, byFlypaper);
            }
        }
    }

    /** D·φ(z) at a piece's lower bound. */
    double heightAtBottom(KinkedTile tile, int piece, int lane) {
        return heights[piece * tile.width + lane] * bells[piece * tile.width + lane];
    }

    double heightAtTop(KinkedTile tile, int piece, int lane) {
        return heights[piece * tile.width + lane] * bells[(tile.pieces() + piece) * tile.width + lane];
    }

    static void multiply(double[] target, double[] factors, int count) {
        for (int i = 0; i < count; i += STEP) {
            fromArray(SPECIES, target, i).mul(fromArray(SPECIES, factors, i)).intoArray(target, i);
        }
    }

    static void divide(double[] values, double[] divisors, double[] result, int count) {
        for (int i = 0; i < count; i += STEP) {
            fromArray(SPECIES, values, i).div(fromArray(SPECIES, divisors, i)).intoArray(result, i);
        }
    }

    static void addProducts(double[] values, double[] factors, double[] sums, int count) {
        for (int i = 0; i < count; i += STEP) {
            fromArray(SPECIES, values, i)
                    .fma(fromArray(SPECIES, factors, i), fromArray(SPECIES, sums, i))
                    .intoArray(sums, i);
        }
    }

    /** Clears a lane's derivatives. */
    void forget(int lane) {
        for (double[] derivatives : Concat.join(byEffects, new double[][] {byIndex, byFlypaper, byTaste, byNoise})) {
            derivatives[lane] = 0;
        }
    }

    static void addScaled(double[] base, double coefficient, double[] column, int at, double[] result, int width) {
        for (int i = 0; i < width; i += STEP) {
            fromArray(SPECIES, column, at + i)
                    .fma(broadcast(SPECIES, coefficient), fromArray(SPECIES, base, i))
                    .intoArray(result, i);
        }
    }

    /** Places a segment, and the kink before it. */
    private void placeSegment(KinkedTile tile, int segment) {
        int width = tile.width;
        int at = segment * width;
        for (int i = 0; i < width; i += STEP) {
            DoubleVector demand = fromArray(SPECIES, demands, i);
            fromArray(SPECIES, tile.outcomes, i).sub(demand).intoArray(residuals, 2 * at + i);
            fromArray(SPECIES, tile.corners, at + i).sub(demand).intoArray(bounds, 2 * at + i);
            fromArray(SPECIES, tile.corners, at + width + i).sub(demand).intoArray(bounds, 2 * at + width + i);
        }
        for (int i = 0; segment > 0 && i < width; i += STEP) {
            fromArray(SPECIES, tile.outcomes, i)
                    .sub(fromArray(SPECIES, tile.corners, at + i))
                    .intoArray(residuals, 2 * at - width + i);
        }
    }

    /** Turns residuals into u, and sets z at both bounds and ln D. */
    private void standardize(ErrorConvolution errors, int from, int width, int cells) {
        double pull = errors.pull();
        double overGiven = 1 / errors.given();
        double overTotal = 1 / errors.total();
        double logPeak = errors.logPeak();
        for (int i = from; i < from + width; i += STEP) {
            DoubleVector residual = fromArray(SPECIES, residuals, i);
            DoubleVector centre = residual.mul(broadcast(SPECIES, pull));
            fromArray(SPECIES, bounds, i)
                    .sub(centre)
                    .mul(broadcast(SPECIES, overGiven))
                    .intoArray(scores, i);
            fromArray(SPECIES, bounds, i + width)
                    .sub(centre)
                    .mul(broadcast(SPECIES, overGiven))
                    .intoArray(scores, cells + i);
            DoubleVector u = residual.mul(broadcast(SPECIES, overTotal));
            u.intoArray(residuals, i);
            u.mul(u).fma(broadcast(SPECIES, -0.5), broadcast(SPECIES, logPeak)).intoArray(heights, i);
        }
    }

    /** Φ(z) is a step at 0 plus a signed tail, and the steps cancel exactly when both bounds lie on one side. */
    private void findMasses(int cells) {
        for (int i = 0; i < cells; i += STEP) {
            DoubleVector lowSign = broadcast(SPECIES, 1)
                    .blend(broadcast(SPECIES, -1), broadcast(SPECIES, 0).lt(fromArray(SPECIES, scores, i)));
            DoubleVector highSign = broadcast(SPECIES, 1)
                    .blend(broadcast(SPECIES, -1), broadcast(SPECIES, 0).lt(fromArray(SPECIES, scores, cells + i)));
            DoubleVector signedTails =
                    highSign.mul(fromArray(SPECIES, tails, cells + i)).sub(lowSign.mul(fromArray(SPECIES, tails, i)));
            lowSign.sub(highSign)
                    .fma(broadcast(SPECIES, 0.5), signedTails)
                    .mul(fromArray(SPECIES, heights, i))
                    .intoArray(masses, i);
        }
    }

    private void findFluxes(int cells) {
        for (int i = 0; i < cells; i += STEP) {
            DoubleVector low = fromArray(SPECIES, bells, i).mul(fromArray(SPECIES, heights, i));
            DoubleVector high = fromArray(SPECIES, bells, cells + i).mul(fromArray(SPECIES, heights, i));
            high.sub(low).intoArray(fluxes, i);
            high.mul(fromArray(SPECIES, scores, cells + i))
                    .sub(low.mul(fromArray(SPECIES, scores, i)))
                    .intoArray(moments, i);
        }
    }

    private void clear(int width) {
        for (double[] sums : byEffects) {
            Arrays.fill(sums, 0, width, 0);
        }
        for (int i = 0; i < width; i += STEP) {
            broadcast(SPECIES, 0).intoArray(density, i);
            broadcast(SPECIES, 0).intoArray(byIndex, i);

            broadcast(SPECIES, 0).intoArray(byFlypaper, i);
            broadcast(SPECIES, 0).intoArray(byTaste, i);
            broadcast(SPECIES, 0).intoArray(byNoise, i);
        }
    }

    private void addPiece(ErrorConvolution errors, int from, int width) {
        ErrorConvolution.Weighing taste = errors.byTaste();
        ErrorConvolution.Weighing noise = errors.byNoise();
        for (int i = 0; i < width; i += STEP) {
            DoubleVector u = fromArray(SPECIES, residuals, from + i);
            DoubleVector mass = fromArray(SPECIES, masses, from + i);
            DoubleVector stretch = mass.mul(u.fma(u, broadcast(SPECIES, -1)));
            DoubleVector flux = fromArray(SPECIES, fluxes, from + i).mul(u);
            DoubleVector moment = fromArray(SPECIES, moments, from + i);
            mass.add(fromArray(SPECIES, density, i)).intoArray(density, i);
            stretch.fma(
                            broadcast(SPECIES, taste.mass()),
                            flux.fma(
                                    broadcast(SPECIES, taste.flux()),
                                    moment.fma(broadcast(SPECIES, taste.moment()), fromArray(SPECIES, byTaste, i))))
                    .intoArray(byTaste, i);
            stretch.fma(
                            broadcast(SPECIES, noise.mass()),
                            flux.fma(
                                    broadcast(SPECIES, noise.flux()),
                                    moment.fma(broadcast(SPECIES, noise.moment()), fromArray(SPECIES, byNoise, i))))
                    .intoArray(byNoise, i);
        }
    }

    /** The chain rule through a segment's demand. The derivative by that demand takes the place of its mass. */
    private void addDemand(KinkedTile tile, ErrorConvolution errors, int segment) {
        int at = segment * tile.width;
        double overTotal = 1 / errors.total();
        double byFlux = errors.pull() / errors.given();
        for (int i = 0; i < tile.width; i += STEP) {
            DoubleVector derivative = fromArray(SPECIES, masses, 2 * at + i)
                    .mul(fromArray(SPECIES, residuals, 2 * at + i))
                    .fma(
                            broadcast(SPECIES, overTotal),
                            fromArray(SPECIES, fluxes, 2 * at + i).mul(broadcast(SPECIES, byFlux)));
            derivative.intoArray(masses, 2 * at + i);
            derivative.add(fromArray(SPECIES, byIndex, i)).intoArray(byIndex, i);
        }
    }

    /** Adds the derivative by a segment's demand, times that demand's derivative by a parameter. */
    private void chain(int segment, int width, double[] slopes, double[] sums) {
        for (int i = 0; i < width; i += STEP) {
            fromArray(SPECIES, masses, 2 * segment * width + i)
                    .fma(fromArray(SPECIES, slopes, segment * width + i), fromArray(SPECIES, sums, i))
                    .intoArray(sums, i);
        }
    }
}
