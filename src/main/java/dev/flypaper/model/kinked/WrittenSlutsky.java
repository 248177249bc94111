package dev.flypaper.model.kinked;

import dev.flypaper.api.InputException;
import dev.flypaper.message.MessageText;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.ConicHull;
import dev.flypaper.numeric.FiniteDifferences;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.optimize.LinearConstraint;
import dev.flypaper.optimize.LinearizedConstraints;
import dev.flypaper.optimize.RankedConstraint;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * The Slutsky condition of written demand: across each kink, t does not rise with the price, and nor does it at a corner that has a
 * rival. At a given γ each is linear in θ, so only the kinks that imply the others are kept. Where γ is free, those are
 * found at several values of it, and {@link SlutskyCheck} looks at every row afterwards.
 *
 * @param units the change in each θ that one working coordinate makes
 * @param normals the kinks' conditions in those units, if γ is fixed, and otherwise empty
 */
record WrittenSlutsky(WrittenDemand demand, Bounds flypaper, List<Kink> kinks, double[] units, double[][] normals)
        implements Slutsky {
    private static final double[] FLYPAPERS = {-1, 0.25, 0.5, 1, 1.5, 2, 4};

    /**
     * One kink, or a corner.
     *
     * @param columns the row's values of those that demand uses
     * @param sides for each segment that meets there: P and M at γ = 0, and their derivatives by γ
     */
    record Kink(double[] columns, double[][] sides) implements Serializable {}

    static WrittenSlutsky of(
            WeightedSample<KinkedBlock> rows, WrittenDemand demand, double gamma, boolean free, SampleScales scales) {
        double[] units = IntStream.rangeClosed(
                        scales.layout().firstEffect(), scales.layout().lastEffect())
                .mapToDouble(scales::unit)
                .toArray();
        Bounds range = free ? new Bounds(-FAR, FAR) : new Bounds(gamma, gamma);
        WrittenSlutsky none = new WrittenSlutsky(demand, range, List.of(), units, new double[0][]);
        List<Kink> kinks = rows.reduce(
                (block, weights) -> none.spanning(kinks(block.budgets(), weights.values(), gamma)),
                (some, more) -> none.spanning(Concat.join(some, more)));
        return new WrittenSlutsky(demand, range, kinks, units, free ? new double[0][] : none.normals(kinks, gamma));
    }

    private static List<Kink> kinks(Budgets budgets, double[] weights, double gamma) {
        List<Kink> kinks = new ArrayList<>();
        for (int i = 0; i < budgets.rows(); i++) {
            int row = i;
            IntFunction<double[]> side = segment -> new double[] {
                budgets.price(row, segment, 0),
                budgets.income(row, segment, 0),
                budgets.priceByFlypaper(segment),
                budgets.incomeByFlypaper(segment)
            };
            if (weights[row] > 0 && budgets.hasCorner() && !budgets.isConvex(row, gamma)) {
                kinks.add(new Kink(budgets.columns(row), new double[][] {side.apply(budgets.first(row))}));
            }
            for (int segment = budgets.first(row); weights[row] > 0 && segment < budgets.last(row); segment++) {
                kinks.add(
                        new Kink(budgets.columns(row), new double[][] {side.apply(segment), side.apply(segment + 1)}));
            }
        }
        return kinks;
    }

    private List<Kink> spanning(List<Kink> all) {
        Set<Integer> kept = new TreeSet<>();
        for (double gamma : flypaper.low() < flypaper.high() ? FLYPAPERS : new double[] {flypaper.low()}) {
            double[][] found = normals(all, gamma);
            kept.addAll(
                    ConicHull.spanning(IntStream.range(0, found.length).boxed().toList(), i -> found[i]));
        }
        if (kept.size() > RankedConstraint.MOST) {
            throw new InputException(
                    demand.key() + " has so many terms that more than " + MessageText.whole(RankedConstraint.MOST)
                            + " kinks each need a Slutsky condition of their own. Use fewer terms, or round the columns that they and the budget use.");
        }
        return kept.stream().map(all::get).toList();
    }

    /** For each kink, the unit vector whose product with the working coordinates of θ must not be negative. */
    private double[][] normals(List<Kink> some, double gamma) {
        Preferences neutral = Preferences.neutral(units.length, gamma);
        double[][] columns = IntStream.range(0, demand.variables().size())
                .mapToObj(j ->
                        some.stream().mapToDouble(kink -> kink.columns()[j]).toArray())
                .toArray(double[][]::new);
        WrittenFunction function = demand.at(neutral, columns);
        BudgetLine[] lines = {new BudgetLine(function, neutral), new BudgetLine(function, neutral)};
        double[][] found = new double[some.size()][];
        for (int i = 0; i < found.length; i++) {
            double[][] sides = some.get(i).sides();
            function.moveTo(i);
            for (int side = 0; side < sides.length; side++) {
                lines[side].setTo(sides[side][0] + gamma * sides[side][2], sides[side][1] + gamma * sides[side][3]);
            }
            double[] rise = Matrices.product(
                    units,
                    sides.length == 1
                            ? function.termSlopes(lines[0], 1, 0)
                            : Matrices.scaled(
                                    Math.signum(lines[1].price - lines[0].price),
                                    Matrices.plus(lines[1].terms, -1, lines[0].terms)));
            double length = Math.sqrt(Matrices.dot(rise, rise));
            found[i] = length > 0 && Double.isFinite(length)
                    ? Matrices.scaled(-1 / length, rise)
                    : new double[units.length];
        }
        return found;
    }

    private double[][] normals(double gamma) {
        return flypaper.low() < flypaper.high() ? normals(kinks, gamma) : normals;
    }

    @Override
    public boolean hasKinks() {
        return !kinks.isEmpty();
    }

    @Override
    public String formula() {
        return "demand must not rise with the price";
    }

    @Override
    public boolean isBrokenBy(double[] effects, double gamma) {
        double[] point = working(effects);
        return Arrays.stream(normals(gamma))
                .anyMatch(normal -> Matrices.dot(normal, point) < -1e-12 * Math.sqrt(Matrices.dot(point, point)));
    }

    @Override
    public List<Constraint> constraints(double[] held, SampleScales scales) {
        ParameterIndex layout = scales.layout();
        boolean moves = !Matrices.isFinite(layout.effects(held)) || flypaper.low() < flypaper.high();
        return RankedConstraint.of(
                "the Slutsky condition binds at a kink",
                new AtKinks(this, layout),
                moves ? kinks.size() : 0,
                units.length);
    }

    @Override
    public double[] feasible(double[] effects, double[] held, double gamma, double margin, SampleScales scales) {
        double[] start = working(ParameterIndex.overridden(effects, held));
        double[] free =
                Arrays.stream(held).map(value -> Double.isNaN(value) ? 1 : 0).toArray();
        double[][] all = normals(gamma);
        for (double room = margin; room > MARGIN; room /= 4) {
            List<Constraint> conditions = new ArrayList<>();
            for (double[] normal : all) {
                double[] moving = Matrices.product(free, normal);
                if (Matrices.dot(moving, moving) > 0) {
                    conditions.add(new LinearConstraint("", moving, room - Matrices.dot(normal, start)));
                }
            }
            Optional<double[]> step = LinearizedConstraints.restore(conditions, new double[start.length])
                    .filter(found -> Matrices.dot(found, found) < 4 * (1 + Matrices.dot(start, start)));
            if (step.isPresent()) {
                return Matrices.product(units, Matrices.plus(start, 1, step.get()));
            }
        }
        return ParameterIndex.overridden(new double[held.length], held);
    }

    private double[] working(double[] effects) {
        return MathArrays.ebeDivide(effects, units);
    }

    /** The conditions at a point of all the working coordinates. One that θ cannot affect has a slack of 1. */
    private record AtKinks(WrittenSlutsky slutsky, ParameterIndex layout) implements RankedConstraint.Conditions {
        @Override
        public double[] slacks(double[] point) {
            double[] effects = layout.effects(point);
            double[][] normals = slutsky.normals(gamma(point));
            return IntStream.range(0, normals.length)
                    .mapToDouble(i -> slack(i, normals[i], effects))
                    .toArray();
        }

        @Override
        public double slack(int index, double[] point) {
            return slack(index, normal(index, gamma(point)), layout.effects(point));
        }

        private double slack(int index, double[] normal, double[] effects) {
            return Matrices.dot(normal, normal) == 0
                    ? 1
                    : Matrices.dot(normal, effects) - (slutsky.kinks.get(index).sides().length == 1 ? MARGIN : 0);
        }

        private double[] normal(int index, double gamma) {
            return slutsky.normals.length > 0
                    ? slutsky.normals[index]
                    : slutsky.normals(List.of(slutsky.kinks.get(index)), gamma)[0];
        }

        @Override
        public void gradient(int index, double[] point, double[] gradient) {
            DoubleFunction<double[]> normal = step -> normal(index, gamma(point) + step);
            Arrays.fill(gradient, 0);
            System.arraycopy(normal.apply(0), 0, gradient, layout.firstEffect(), slutsky.units.length);
            if (layout.hasFlypaper()) {
                gradient[layout.flypaper()] =
                        Matrices.dot(FiniteDifferences.central(normal, 1e-5), layout.effects(point));
            }
        }

        private double gamma(double[] point) {
            return layout.hasFlypaper() ? point[layout.flypaper()] : 1;
        }
    }
}
