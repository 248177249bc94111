package dev.flypaper.model.kinked;

import dev.flypaper.api.InputException;
import dev.flypaper.design.Collinearity;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.likelihood.Diagnosis;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds a sample that plainly cannot give the free parameters.
 *
 * @param held the fixed parameters, and NaN for the free ones
 * @param basis which turns a point into parameters
 */
record Identification(KinkedSpec spec, ParameterIndex layout, double[] held, double[][] basis, boolean hasKinks)
        implements Diagnosis<KinkedBlock> {
    @Override
    public Optional<String> screen(WeightedSample<KinkedBlock> rows) {
        return rows.totalWeight() > 0
                ? dependence(SampleScales.offCorner(rows, spec.flypaper()))
                : Optional.of("no row has any weight");
    }

    @Override
    public Optional<String> impossibleRow(WeightedSample<KinkedBlock> rows, double[] point) {
        if (held[layout.taste()] != 0 && held[layout.noise()] != 0) {
            return Optional.empty();
        }
        Preferences preferences = layout.read(ParameterIndex.overridden(Matrices.times(basis, point), held));
        double[] found = rows.reduce((block, weights) -> impossibleRows(block, preferences), (some, more) -> {
            double[] first = some[1] <= more[1] ? some : more;
            return new double[] {some[0] + more[0], first[1], first[2]};
        });
        if (found[0] == 0) {
            return Optional.empty();
        }
        String sigma = held[layout.noise()] == 0 ? Preferences.NOISE : Preferences.TASTE;
        return Optional.of(BudgetValue.place((long) found[1]) + ", "
                + spec.outcome().key() + " is " + MessageText.label(found[2])
                + ", which is impossible with " + sigma + " = 0: "
                + (held[layout.noise()] == 0
                        ? "nobody chooses that quantity, since a kink or a jump makes another one better"
                        : "the row chooses the corner")
                + (found[0] > 1 ? ". The same holds for " + MessageText.count((long) found[0] - 1, "other row") : "")
                + ". Free " + sigma + ", or leave such rows out with data.where.");
    }

    /** How many there are, and the first one's number and quantity. */
    private static double[] impossibleRows(KinkedBlock block, Preferences preferences) {
        RowDensity density = new RowDensity(block.budgets(), preferences);
        int[] rows = IntStream.range(0, block.size())
                .filter(row -> density.logDensity(row, preferences.index(block.design(), row), block.outcomes()[row])
                        == Double.NEGATIVE_INFINITY)
                .toArray();
        return rows.length == 0
                ? new double[] {0, Double.POSITIVE_INFINITY, 0}
                : new double[] {rows.length, (double) block.rowNumbers()[rows[0]], block.quantities()[rows[0]]};
    }

    void require(WeightedSample<KinkedBlock> rows, SampleScales scales, Slutsky slutsky) {
        boolean freeFlypaper = layout.hasFlypaper() && isFree(layout.flypaper());
        if (slutsky.isBrokenBy(layout.effects(held), spec.flypaper())) {
            throw new InputException("model.fixed holds "
                    + MessageText.list(IntStream.rangeClosed(layout.firstEffect(), layout.lastEffect())
                            .filter(j -> !isFree(j))
                            .mapToObj(layout.names()::get)
                            .toList())
                    + " at values that break the Slutsky condition (" + slutsky.formula()
                    + ") at a kink or at the corner, where probabilities would be negative.");
        }
        long free = Arrays.stream(held).filter(Double::isNaN).count();
        if (free == 0) {
            return;
        }
        if (scales.weight() < free) {
            throw new InputException("There are " + MessageText.count(free, "free parameter") + ", but only "
                    + MessageText.count(Math.round(scales.weight()), "row") + ". Hold more of them in model.fixed.");
        }
        if (!scales.outcomeVaries() && (isFree(layout.taste()) || isFree(layout.noise()))) {
            throw new InputException("model.outcome is the same on every row, so the sigmas cannot be estimated.");
        }
        if (!slutsky.hasKinks() && !spec.budget().corner() && isFree(layout.taste()) && isFree(layout.noise())) {
            throw new InputException("No row's budget has a kink, so tastes cannot be told from noise. Check the"
                    + " brackets, or hold one sigma, as in model.fixed { \"sigma:noise\" = 0 }.");
        }
        dependence(scales.observed()).ifPresent(problem -> {
            throw new InputException(
                    "In the rows used, " + problem + ". Remove it from the model, or hold it in model.fixed.");
        });
        if (spec.budget().corner()) {
            screen(rows).ifPresent(problem -> {
                throw new InputException("In the rows above 0, " + problem
                        + ", so its coefficient runs to infinity to explain the rows at 0."
                        + " Remove it, merge its level with another, or leave its rows out with data.where.");
            });
        }
        if (freeFlypaper && !rows.reduce((block, weights) -> block.budgets().hasGrant(), Boolean::logicalOr)) {
            throw new InputException("model.flypaper is true, but no row is offered any grant.");
        }
    }

    /**
     * Names a free coefficient whose column is constant or collinear. Kinks tell of price and income effects even where
     * the observed segments do not, so those are checked only without kinks.
     *
     * @param regression of the columns of {@link KinkedBlock#regression}
     */
    private Optional<String> dependence(QrFactor regression) {
        if (!isFree(0)) {
            return Optional.empty();
        }
        int[] columns = IntStream.range(0, hasKinks ? layout.firstEffect() : layout.lastEffect() + 1)
                .filter(this::isFree)
                .toArray();
        return Collinearity.among(
                regression.select(columns),
                Arrays.stream(columns).skip(1).mapToObj(layout.names()::get).toList());
    }

    private boolean isFree(int parameter) {
        return Double.isNaN(held[parameter]);
    }
}
