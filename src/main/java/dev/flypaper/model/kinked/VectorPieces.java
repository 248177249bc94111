package dev.flypaper.model.kinked;

import dev.flypaper.numeric.Lanes;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The arithmetic of {@link Spread} on a tile, in vector lanes, and its scratch space. A <em>cell</em> is one piece of
 * one row, at piece·width + lane. Each loop is small, and passes no vector to a method, so that C2 allocates none.
 */
final class VectorPieces {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int STEP = SPECIES.length();

    // By lane: the taste at ε = 0, then the density and its derivatives.
    final double[] index;
    final double[] density;
    final double[] byIndex;
    final double[] byPrice;
    final double[] byIncome;
    final double[] byFlypaper;
    final double[] byTaste;
    final double[] byNoise;

    /** By segment and lane. */
    final double[] demandByFlypaper;

    // By cell: k, and the bound on ε below it. The bound above is that of the next piece.
    final double[] residuals;
    final double[] bounds;

    private final Lanes lanes = Lanes.best();
    private final double[] heights;
    private final double[] masses;
    private final double[] fluxes;
    private final double[] moments;

    // By cell for the lower bounds, and then again for the upper.
    private final double[] scores;
    private final double[] tails;
    private final double[] bells;

    VectorPieces(int width, int cells) {
        index = new double[width];
        density = new double[width];
        byIndex = new double[width];
        byPrice = new double[width];
        byIncome = new double[width];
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
    void placeAsConvex(Tile tile, Preferences preferences) {
        Arrays.fill(index, 0, tile.width, preferences.coefficients()[0]);
        for (int j = 0; j < tile.design.length; j++) {
            addToIndex(preferences.coefficients()[j + 1], tile.design[j], tile.width);
        }
        for (int segment = 0; segment <= tile.kinks; segment++) {
            placeSegment(tile, segment, preferences.price(), preferences.income());
        }
    }

    /** Sums each row's pieces. Even pieces take the first spread, and odd ones the second. */
    void sum(Tile tile, Spread[] spreads, boolean hasFlypaper) {
        int width = tile.width;
        int cells = tile.pieces() * width;
        for (int piece = 0; piece < tile.pieces(); piece++) {
            standardize(spreads[piece % 2], piece * width, width, cells);
        }
        lanes.exp(heights, heights, cells);
        lanes.tails(scores, tails, bells, 2 * cells);
        findMasses(cells);
        findFluxes(cells);
        clear(width);
        for (int piece = 0; piece < tile.pieces(); piece++) {
            addPiece(spreads[piece % 2], piece * width, width);
        }
        for (int segment = 0; segment <= tile.kinks; segment++) {
            addDemand(tile, spreads[0], segment);
            if (hasFlypaper) {
                addFlypaper(segment, width);
            }
        }
    }

    /** D·φ(z) at a piece's lower bound. */
    double heightAtBottom(Tile tile, int piece, int lane) {
        return heights[piece * tile.width + lane] * bells[piece * tile.width + lane];
    }

    double heightAtTop(Tile tile, int piece, int lane) {
        return heights[piece * tile.width + lane] * bells[(tile.pieces() + piece) * tile.width + lane];
    }

    static void multiply(double[] target, double[] factors, int count) {
        for (int i = 0; i < count; i += STEP) {
            load(target, i).mul(load(factors, i)).intoArray(target, i);
        }
    }

    private static DoubleVector all(double value) {
        return DoubleVector.broadcast(SPECIES, value);
    }

    private static DoubleVector load(double[] array, int at) {
        return DoubleVector.fromArray(SPECIES, array, at);
    }

    private void addToIndex(double coefficient, double[] column, int width) {
        for (int i = 0; i < width; i += STEP) {
            load(column, i).fma(all(coefficient), load(index, i)).intoArray(index, i);
        }
    }

    /** Places a segment, and the kink before it. */
    private void placeSegment(Tile tile, int segment, double price, double income) {
        int width = tile.width;
        int at = segment * width;
        for (int i = 0; i < width; i += STEP) {
            DoubleVector demand = load(tile.priceTerms, at + i)
                    .fma(all(price), load(tile.incomeTerms, at + i).fma(all(income), load(index, i)));
            load(tile.outcomes, i).sub(demand).intoArray(residuals, 2 * at + i);
            load(tile.corners, at + i).sub(demand).intoArray(bounds, 2 * at + i);
            load(tile.corners, at + width + i).sub(demand).intoArray(bounds, 2 * at + width + i);
        }
        for (int i = 0; segment > 0 && i < width; i += STEP) {
            load(tile.outcomes, i).sub(load(tile.corners, at + i)).intoArray(residuals, 2 * at - width + i);
        }
    }

    /** Turns residuals into u, and sets z at both bounds and ln D. */
    private void standardize(Spread spread, int from, int width, int cells) {
        double pull = spread.pull();
        double overGiven = 1 / spread.given();
        double overTotal = 1 / spread.total();
        double logPeak = spread.logPeak();
        for (int i = from; i < from + width; i += STEP) {
            DoubleVector residual = load(residuals, i);
            DoubleVector centre = residual.mul(all(pull));
            load(bounds, i).sub(centre).mul(all(overGiven)).intoArray(scores, i);
            load(bounds, i + width).sub(centre).mul(all(overGiven)).intoArray(scores, cells + i);
            DoubleVector u = residual.mul(all(overTotal));
            u.intoArray(residuals, i);
            u.mul(u).fma(all(-0.5), all(logPeak)).intoArray(heights, i);
        }
    }

    /** Φ(z) is a step at 0 plus a signed tail, and the steps cancel exactly when both bounds lie on one side. */
    private void findMasses(int cells) {
        for (int i = 0; i < cells; i += STEP) {
            DoubleVector lowSign = all(1).blend(all(-1), all(0).lt(load(scores, i)));
            DoubleVector highSign = all(1).blend(all(-1), all(0).lt(load(scores, cells + i)));
            DoubleVector signedTails = highSign.mul(load(tails, cells + i)).sub(lowSign.mul(load(tails, i)));
            lowSign.sub(highSign)
                    .fma(all(0.5), signedTails)
                    .mul(load(heights, i))
                    .intoArray(masses, i);
        }
    }

    private void findFluxes(int cells) {
        for (int i = 0; i < cells; i += STEP) {
            DoubleVector low = load(bells, i).mul(load(heights, i));
            DoubleVector high = load(bells, cells + i).mul(load(heights, i));
            high.sub(low).intoArray(fluxes, i);
            high.mul(load(scores, cells + i)).sub(low.mul(load(scores, i))).intoArray(moments, i);
        }
    }

    private void clear(int width) {
        for (int i = 0; i < width; i += STEP) {
            all(0).intoArray(density, i);
            all(0).intoArray(byIndex, i);
            all(0).intoArray(byPrice, i);
            all(0).intoArray(byIncome, i);
            all(0).intoArray(byFlypaper, i);
            all(0).intoArray(byTaste, i);
            all(0).intoArray(byNoise, i);
        }
    }

    private void addPiece(Spread spread, int from, int width) {
        Spread.Weighing taste = spread.byTaste();
        Spread.Weighing noise = spread.byNoise();
        for (int i = 0; i < width; i += STEP) {
            DoubleVector u = load(residuals, from + i);
            DoubleVector mass = load(masses, from + i);
            DoubleVector stretch = mass.mul(u.fma(u, all(-1)));
            DoubleVector flux = load(fluxes, from + i).mul(u);
            DoubleVector moment = load(moments, from + i);
            mass.add(load(density, i)).intoArray(density, i);
            stretch.fma(
                            all(taste.mass()),
                            flux.fma(all(taste.flux()), moment.fma(all(taste.moment()), load(byTaste, i))))
                    .intoArray(byTaste, i);
            stretch.fma(
                            all(noise.mass()),
                            flux.fma(all(noise.flux()), moment.fma(all(noise.moment()), load(byNoise, i))))
                    .intoArray(byNoise, i);
        }
    }

    /** The chain rule through a segment's demand. The derivative by that demand takes the place of its mass. */
    private void addDemand(Tile tile, Spread spread, int segment) {
        int at = segment * tile.width;
        double overTotal = 1 / spread.total();
        double byFlux = spread.pull() / spread.given();
        for (int i = 0; i < tile.width; i += STEP) {
            DoubleVector derivative = load(masses, 2 * at + i)
                    .mul(load(residuals, 2 * at + i))
                    .fma(all(overTotal), load(fluxes, 2 * at + i).mul(all(byFlux)));
            derivative.intoArray(masses, 2 * at + i);
            derivative.add(load(byIndex, i)).intoArray(byIndex, i);
            derivative.fma(load(tile.priceTerms, at + i), load(byPrice, i)).intoArray(byPrice, i);
            derivative.fma(load(tile.incomeTerms, at + i), load(byIncome, i)).intoArray(byIncome, i);
        }
    }

    private void addFlypaper(int segment, int width) {
        for (int i = 0; i < width; i += STEP) {
            load(masses, 2 * segment * width + i)
                    .fma(load(demandByFlypaper, segment * width + i), load(byFlypaper, i))
                    .intoArray(byFlypaper, i);
        }
    }
}
