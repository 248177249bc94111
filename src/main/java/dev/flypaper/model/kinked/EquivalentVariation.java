package dev.flypaper.model.kinked;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.Normal;

/**
 * A row's equivalent variation: the sum which, added all along the baseline budget, makes the desired choice as good as under
 * the scenario, averaged over ε. One instance serves one thread.
 *
 * <p>At one taste it is the least vertical distance from the baseline up to the {@link IndifferenceCurve} through the scenario's choice.
 * That distance has a kink wherever either choice switches. The scenario's switches are known, and adaptive quadrature finds
 * the others, with the Lobatto rules of 4 and 7 points that Gander and Gautschi (2000) use.
 */
final class EquivalentVariation {
    /** Tastes are followed for this many standard deviations. */
    private static final double REACH = 6;

    private static final double WIDEST_PANEL = 1.1;
    private static final double TOLERANCE = 1e-5;
    private static final int DEEPEST = 3;
    private static final double[] NODES = {
        -1, -Math.sqrt(2.0 / 3), -Math.sqrt(0.2), 0, Math.sqrt(0.2), Math.sqrt(2.0 / 3), 1
    };
    private static final double[] FINE = Matrices.scaled(1.0 / 1470, new double[] {77, 432, 625, 672, 625, 432, 77});
    private static final double[] COARSE = Matrices.scaled(1.0 / 6, new double[] {1, 0, 5, 0, 5, 0, 1});

    private final UtilityEnvelope envelope;
    private final Preferences preferences;

    private final LocalMaxima baseline;
    private final IndifferenceCurve curve;
    private final BudgetLine spare;
    private double index;

    // The integrals of φ(z) times the variation, times 1 where that exists, and times 1 where the choice is irregular.
    private double total;
    private double covered;
    private double irregular;

    /** The variation at one z, or NaN. */
    private record Node(double z, double value, boolean convex) {}

    /** @param envelope of the scenario's budgets */
    EquivalentVariation(Budgets baseline, UtilityEnvelope envelope, Preferences preferences) {
        this.envelope = envelope;
        this.preferences = preferences;
        this.baseline = new LocalMaxima(baseline, preferences);
        curve = envelope.maxima().function().curve();
        spare = envelope.maxima().newLine();
    }

    /** Adds the row that the envelope has solved to {@link ScenarioSums}. The tolerance is that of the Slutsky condition. */
    void addTo(double[] sums, int row, double rowIndex, double weight, double tolerance) {
        index = rowIndex;
        total = 0;
        covered = 0;
        irregular = 0;
        if (baseline.layOut(row) && baseline.obeysSlutsky(tolerance)) {
            if (preferences.taste() == 0) {
                add(at(0), 1);
            } else {
                integrate();
            }
        }
        sums[ScenarioSums.VARIATION] += covered > 0 ? weight * total / covered : 0;
        sums[ScenarioSums.UNCOMPENSATED] += weight * (1 - covered);
        sums[ScenarioSums.IRREGULAR] += weight * irregular;
    }

    private void integrate() {
        Node last = at(-REACH);
        for (int rank = 1; rank <= envelope.size(); rank++) {
            double from = last.z();
            double to = Math.min(REACH, (envelope.bound(rank) - index) / preferences.taste());
            int panels = to > from && (envelope.isSwitch(rank) || rank == envelope.size())
                    ? (int) Math.ceil((to - from) / WIDEST_PANEL)
                    : 0;
            for (int panel = 1; panel <= panels; panel++) {
                Node next = at(panel == panels ? to : from + (to - from) * panel / panels);
                addPanel(last, next, 0);
                last = next;
            }
        }
    }

    private void addPanel(Node left, Node right, int depth) {
        double half = 0.5 * (right.z() - left.z());
        Node[] nodes = new Node[NODES.length];
        double[] densities = new double[NODES.length];
        double error = 0;
        // A variation that is 0 but for rounding needs no refinement.
        double size = 1e-6 * Math.abs(baseline.segment(0).income);
        for (int i = 0; i < nodes.length; i++) {
            nodes[i] = i == 0 ? left : i == nodes.length - 1 ? right : at(left.z() + half * (1 + NODES[i]));
            densities[i] = Normal.density(nodes[i].z());
            double value = Double.isNaN(nodes[i].value()) ? 0 : nodes[i].value();
            error += (FINE[i] - COARSE[i]) * half * densities[i] * value;
            size = Math.max(size, Math.abs(value));
        }
        boolean refine = depth < DEEPEST && Math.abs(error) > TOLERANCE * size;
        for (int i = 0; i < nodes.length; i++) {
            if (!refine) {
                add(nodes[i], FINE[i] * half * densities[i]);
            } else if (i > 0) {
                addPanel(nodes[i - 1], nodes[i], depth + 1);
            }
        }
    }

    private void add(Node node, double weight) {
        if (!Double.isNaN(node.value())) {
            total += weight * node.value();
            covered += weight;
            irregular += node.convex() ? 0 : weight;
        }
    }

    private Node at(double z) {
        double taste = index + preferences.taste() * z;
        int piece = envelope.piece(envelope.rankAt(taste));
        LocalMaxima scenario = envelope.maxima();
        BudgetLine line = scenario.supportingLine(piece, taste, spare);
        // With no substitution effect, a point has no supporting price and so no indifference curve.
        if (LocalMaxima.isPoint(piece) && !(scenario.function().substitution(line, scenario.quantity(piece)) < 0)) {
            return new Node(z, Double.NaN, false);
        }
        curve.setThrough(line, taste);
        double least = leastDistance(taste);
        return new Node(z, Double.isFinite(least) ? least : Double.NaN, curve.isConvex());
    }

    /** A segment is nearest where the curve has its slope, or else at the end towards that place, if that end is a local maximum. */
    private double leastDistance(double taste) {
        double least = baseline.firstPiece() == LocalMaxima.CORNER && !baseline.follows(0)
                ? distanceAt(LocalMaxima.CORNER)
                : Double.POSITIVE_INFINITY;
        boolean pushedUp = true;
        for (int piece = 0; piece <= baseline.lastPiece(); piece += 2) {
            BudgetLine segment = baseline.segment(piece / 2);
            BudgetLine tangent = curve.tangent(segment.price);
            double distance = tangent.income - segment.income;
            // The taste at which the segment's own line would give the compensated demand.
            double equivalent = taste + tangent.demand - segment.demand;
            boolean below = equivalent < baseline.from(piece);
            boolean above = equivalent > baseline.to(piece);
            if (below
                    && baseline.follows(piece)
                    && (pushedUp || baseline.is(piece - 1, LocalMaxima.Threshold.JUMP_UP))) {
                least = Math.min(least, distanceAt(piece - 1));
            } else if (above
                    && piece < baseline.lastPiece()
                    && baseline.is(piece + 1, LocalMaxima.Threshold.JUMP_DOWN)) {
                least = Math.min(least, distanceAt(piece + 1));
            } else if (!below && !above && !Double.isNaN(distance)) {
                least = Math.min(least, distance);
            }
            pushedUp = above;
        }
        return least;
    }

    private double distanceAt(int point) {
        BudgetLine line = baseline.lineThrough(point);
        double quantity = baseline.quantity(point);
        double distance = curve.height(quantity) - (line.income - line.price * quantity);
        return Double.isFinite(distance) ? distance : Double.POSITIVE_INFINITY;
    }
}
