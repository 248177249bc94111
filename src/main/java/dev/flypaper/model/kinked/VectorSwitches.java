package dev.flypaper.model.kinked;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import dev.flypaper.numeric.ArrayMath;
import dev.flypaper.numeric.Normal;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link UtilityEnvelope} in vector lanes, for linear demand on {@link TwoRunBudgets}. One instance serves one thread.
 *
 * <p>At a taste ε, each run has a line that supports its best point. As ε passes through a kink, the price of that line rises
 * by 1/|β + δ·q| for each unit of ε, and its income by q times as much. {@link ClosedFormIndifference} gives the ε at which
 * the two lines are equally good, and repeating that converges quadratically. A switch is accepted if it has converged
 * where both runs hold a local maximum. There is only one such taste. The other rows are left to the plain envelope.
 */
final class VectorSwitches {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int STEP = SPECIES.length();
    private static final int MOST_STEPS = 10;

    private final ArrayMath math = ArrayMath.best();

    // By lane: ε at the switch, and by how much its last change exceeded the tolerance.
    private final double[] taste;
    private final double[] excess;

    // By lane: P and M of the left line, less those of the first segment, and then P and M of the right line, less the
    // left's.
    private final double[] leftPrice;
    private final double[] leftIncome;
    private final double[] priceStep;
    private final double[] incomeStep;

    // By lane: E₃(δ·ΔP), the desired quantity just below the switch, and its leap there.
    private final double[] third;
    private final double[] quantity;
    private final double[] leap;

    /** By lane: 1 if the switch is accepted, and 0 if not. */
    private final double[] accepted;

    /** The joint density of the switch's ε and the outcome, by lane for the left side, and then for the right. */
    private final double[] densities;

    /** By kink: 1/|β + δ·q|. */
    private final double[] pace;

    VectorSwitches(int width, int cells) {
        taste = new double[width];
        excess = new double[width];
        leftPrice = new double[width];
        leftIncome = new double[width];
        priceStep = new double[width];
        incomeStep = new double[width];
        third = new double[width];
        quantity = new double[width];
        leap = new double[width];
        accepted = new double[width];
        densities = new double[2 * width];
        pace = new double[cells];
    }

    /** Finds the switches, and cuts the bounds that were placed as if every kink were convex. False if it does not apply. */
    boolean place(KinkedTile tile, TwoRunBudgets runs, Preferences preferences, VectorPieces pieces) {
        double largest = Math.abs(preferences.income()) * runs.priceRange();
        if (!(largest < Exponentials.SERIES_LIMIT && runs.obeySlutsky(preferences))) {
            return false;
        }
        int terms = Exponentials.termsFor(largest);
        setPace(runs, preferences, tile.kinks * tile.width);
        start(runs, preferences, pieces.index, taste, tile.width);
        boolean moving = true;
        for (int step = 0; step < MOST_STEPS && moving; step++) {
            support(tile, runs, pieces.bounds);
            sumSeries(preferences.income(), terms, tile.width);
            equate(preferences, tile.width);
            moving = advance(tile, preferences, pieces.index);
        }
        start(runs, preferences, pieces.index, accepted, tile.width);
        accept(runs, preferences, pieces.bounds, tile.width);
        for (int piece = 1; piece < tile.pieces(); piece++) {
            cut(runs, piece, pieces.bounds, tile.width);
        }
        return true;
    }

    int[] notAccepted(int[] lanes) {
        int[] rest = new int[lanes.length];
        int count = 0;
        for (int lane : lanes) {
            if (accepted[lane] == 0) {
                rest[count++] = lane;
            }
        }
        return Arrays.copyOf(rest, count);
    }

    /** Adds what moving each accepted switch does to its row's density. */
    void addFluxes(KinkedTile tile, Preferences preferences, VectorPieces pieces) {
        logDensities(tile, preferences);
        math.exp(densities, densities, 2 * tile.width);
        for (int i = 0, width = tile.width; i < width; i += STEP) {
            broadcast(SPECIES, 0)
                    .blend(
                            fromArray(SPECIES, densities, i).sub(fromArray(SPECIES, densities, width + i)),
                            broadcast(SPECIES, 0).lt(fromArray(SPECIES, accepted, i)))
                    .intoArray(densities, i);
        }
        VectorPieces.addScaled(pieces.byIndex, -1, densities, 0, pieces.byIndex, tile.width);
        differentiate(preferences, tile.width);
        chain(priceStep, leftPrice, tile.terms[0], pieces.byEffects[0], tile.width);
        chain(incomeStep, leftIncome, tile.terms[1], pieces.byEffects[1], tile.width);
    }

    private void setPace(TwoRunBudgets runs, Preferences preferences, int count) {
        double beta = preferences.price();
        double delta = preferences.income();
        for (int i = 0; i < count; i += STEP) {
            DoubleVector effect =
                    fromArray(SPECIES, runs.kinkQuantity, i).fma(broadcast(SPECIES, delta), broadcast(SPECIES, beta));
            broadcast(SPECIES, 0)
                    .blend(
                            broadcast(SPECIES, -1).div(effect),
                            broadcast(SPECIES, 0).lt(fromArray(SPECIES, runs.rise, i)))
                    .intoArray(pace, i);
        }
    }

    /** The middle of the tastes at which both runs hold a local maximum. */
    private static void start(TwoRunBudgets runs, Preferences preferences, double[] index, double[] middle, int width) {
        VectorPieces.addScaled(runs.quantity, -1, index, 0, middle, width);
        VectorPieces.addScaled(middle, -preferences.price(), runs.middlePrice, 0, middle, width);
        VectorPieces.addScaled(middle, -preferences.income(), runs.middleIncome, 0, middle, width);
    }

    private void support(KinkedTile tile, TwoRunBudgets runs, double[] bounds) {
        int width = tile.width;
        for (int i = 0; i < width; i += STEP) {
            DoubleVector here = fromArray(SPECIES, taste, i);
            DoubleVector price = broadcast(SPECIES, 0);
            DoubleVector income = broadcast(SPECIES, 0);
            DoubleVector priceGap = fromArray(SPECIES, runs.priceGap, i);
            DoubleVector incomeGap = fromArray(SPECIES, runs.incomeGap, i);
            for (int kink = 0; kink < tile.kinks; kink++) {
                int at = kink * width + i;
                DoubleVector most = fromArray(SPECIES, runs.rise, at);
                DoubleVector rise = here.sub(fromArray(SPECIES, bounds, (2 * kink + 1) * width + i))
                        .mul(fromArray(SPECIES, pace, at));
                rise = rise.blend(most, most.lt(rise)).blend(broadcast(SPECIES, 0), rise.lt(broadcast(SPECIES, 0)));
                DoubleVector left = rise.mul(fromArray(SPECIES, runs.onTheLeft, at));
                DoubleVector net = left.fma(broadcast(SPECIES, -2), rise);
                DoubleVector kinkQuantity = fromArray(SPECIES, runs.kinkQuantity, at);
                price = price.add(left);
                income = left.fma(kinkQuantity, income);
                priceGap = priceGap.add(net);
                incomeGap = net.fma(kinkQuantity, incomeGap);
            }
            price.intoArray(leftPrice, i);
            income.intoArray(leftIncome, i);
            priceGap.intoArray(priceStep, i);
            incomeGap.intoArray(incomeStep, i);
        }
    }

    private void sumSeries(double delta, int terms, int width) {
        for (int i = 0; i < width; i += STEP) {
            DoubleVector x = fromArray(SPECIES, priceStep, i).mul(broadcast(SPECIES, delta));
            DoubleVector sum = broadcast(SPECIES, 0);
            for (int k = terms - 1; k >= 0; k--) {
                sum = sum.fma(x, broadcast(SPECIES, Exponentials.coefficient(k)));
            }
            sum.intoArray(third, i);
        }
    }

    /** The lines are equally good when demand on the left one is (ΔM − β·ΔP²·E₂)/(ΔP·E₁). */
    private void equate(Preferences preferences, int width) {
        double beta = preferences.price();
        double delta = preferences.income();
        for (int i = 0; i < width; i += STEP) {
            DoubleVector step = fromArray(SPECIES, priceStep, i);
            DoubleVector income = fromArray(SPECIES, incomeStep, i);
            DoubleVector x = step.mul(broadcast(SPECIES, delta));
            DoubleVector byPrice = step.mul(broadcast(SPECIES, beta));
            DoubleVector second = x.fma(fromArray(SPECIES, third, i), broadcast(SPECIES, 0.5));
            income.sub(byPrice.mul(step).mul(second))
                    .div(step.mul(x.fma(second, broadcast(SPECIES, 1))))
                    .intoArray(quantity, i);
            income.fma(broadcast(SPECIES, delta), byPrice).intoArray(leap, i);
        }
    }

    /** Moves to the taste that gives that demand. True if some lane has yet to converge. */
    private boolean advance(KinkedTile tile, Preferences preferences, double[] index) {
        double beta = preferences.price();
        double delta = preferences.income();
        double[] prices = tile.terms[0];
        double[] incomes = tile.terms[1];
        boolean moving = false;
        for (int i = 0; i < tile.width; i += STEP) {
            DoubleVector price = fromArray(SPECIES, prices, i).add(fromArray(SPECIES, leftPrice, i));
            DoubleVector income = fromArray(SPECIES, incomes, i).add(fromArray(SPECIES, leftIncome, i));
            DoubleVector next = fromArray(SPECIES, quantity, i)
                    .sub(income.fma(
                            broadcast(SPECIES, delta),
                            price.fma(broadcast(SPECIES, beta), fromArray(SPECIES, index, i))));
            DoubleVector over = fromArray(SPECIES, leap, i)
                    .fma(
                            broadcast(SPECIES, -SwitchPoint.TOLERANCE),
                            next.sub(fromArray(SPECIES, taste, i)).abs());
            next.intoArray(taste, i);
            over.intoArray(excess, i);
            moving |= broadcast(SPECIES, 0).lt(over).anyTrue();
        }
        return moving;
    }

    /** At first {@link #accepted} holds the middle of the tastes at which the runs overlap. The corner must end below the switch. */
    private void accept(TwoRunBudgets runs, Preferences preferences, double[] bounds, int width) {
        double beta = preferences.price();
        double delta = preferences.income();
        for (int i = 0; i < width; i += STEP) {
            DoubleVector here = fromArray(SPECIES, taste, i);
            DoubleVector reach = fromArray(SPECIES, runs.quantity, i)
                    .fma(broadcast(SPECIES, -delta), broadcast(SPECIES, -beta))
                    .mul(fromArray(SPECIES, runs.halfFall, i));
            DoubleVector zero = broadcast(SPECIES, 0);
            DoubleVector verdict = zero.blend(
                    broadcast(SPECIES, 1),
                    here.sub(fromArray(SPECIES, accepted, i)).abs().lt(reach));
            verdict = zero.blend(verdict, fromArray(SPECIES, excess, i).lt(zero));
            zero.blend(verdict, fromArray(SPECIES, bounds, i).lt(here)).intoArray(accepted, i);
        }
    }

    /** A piece of the left run begins at the switch or below, and one of the right run at the switch or above. */
    private void cut(TwoRunBudgets runs, int piece, double[] bounds, int width) {
        for (int i = 0; i < width; i += STEP) {
            DoubleVector bound = fromArray(SPECIES, bounds, piece * width + i);
            DoubleVector here = bound.blend(
                    fromArray(SPECIES, taste, i), broadcast(SPECIES, 0).lt(fromArray(SPECIES, accepted, i)));
            DoubleVector beyond = broadcast(SPECIES, piece).sub(fromArray(SPECIES, runs.piece, i));
            DoubleVector least = bound.blend(here, broadcast(SPECIES, -0.5).lt(beyond));
            DoubleVector most = bound.blend(here, beyond.lt(broadcast(SPECIES, 1.5)));
            bound.blend(least, bound.lt(least)).blend(most, most.lt(bound)).intoArray(bounds, piece * width + i);
        }
    }

    private void logDensities(KinkedTile tile, Preferences preferences) {
        double overTaste = 1 / preferences.taste();
        double overNoise = 1 / preferences.noise();
        double logPeak = 2 * Normal.LOG_PEAK + Math.log(overTaste * overNoise);
        for (int i = 0, width = tile.width; i < width; i += STEP) {
            DoubleVector z = fromArray(SPECIES, taste, i).mul(broadcast(SPECIES, overTaste));
            DoubleVector ofTaste = z.mul(z).fma(broadcast(SPECIES, -0.5), broadcast(SPECIES, logPeak));
            DoubleVector noise = fromArray(SPECIES, tile.outcomes, i).sub(fromArray(SPECIES, quantity, i));
            DoubleVector left = noise.mul(broadcast(SPECIES, overNoise));
            DoubleVector right = noise.sub(fromArray(SPECIES, leap, i)).mul(broadcast(SPECIES, overNoise));
            left.mul(left).fma(broadcast(SPECIES, -0.5), ofTaste).intoArray(densities, i);
            right.mul(right).fma(broadcast(SPECIES, -0.5), ofTaste).intoArray(densities, width + i);
        }
    }

    /** Replaces ΔP and ΔM with minus the derivatives, by β and by δ, of the quantity that {@link #equate} found. */
    private void differentiate(Preferences preferences, int width) {
        double beta = preferences.price();
        double delta = preferences.income();
        for (int i = 0; i < width; i += STEP) {
            DoubleVector step = fromArray(SPECIES, priceStep, i);
            DoubleVector x = step.mul(broadcast(SPECIES, delta));
            DoubleVector ofThird = fromArray(SPECIES, third, i);
            DoubleVector second = x.fma(ofThird, broadcast(SPECIES, 0.5));
            DoubleVector first = x.fma(second, broadcast(SPECIES, 1));
            DoubleVector scale = step.div(first);
            scale.mul(second).intoArray(priceStep, i);
            step.mul(broadcast(SPECIES, beta))
                    .fma(
                            ofThird.fma(broadcast(SPECIES, -2), second),
                            fromArray(SPECIES, quantity, i).mul(first.sub(second)))
                    .mul(scale)
                    .intoArray(incomeStep, i);
        }
    }

    /** The switch is that quantity less demand on the left line, whose term is the first segment's plus a rise. */
    private void chain(double[] ofQuantity, double[] rise, double[] firstTerm, double[] sums, int width) {
        for (int i = 0; i < width; i += STEP) {
            DoubleVector sum = fromArray(SPECIES, sums, i);
            DoubleVector fall = fromArray(SPECIES, ofQuantity, i)
                    .add(fromArray(SPECIES, rise, i))
                    .add(fromArray(SPECIES, firstTerm, i));
            sum.blend(
                            sum.sub(fall.mul(fromArray(SPECIES, densities, i))),
                            broadcast(SPECIES, 0).lt(fromArray(SPECIES, accepted, i)))
                    .intoArray(sums, i);
        }
    }
}
