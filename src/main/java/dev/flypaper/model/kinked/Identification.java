package dev.flypaper.model.kinked;

import dev.flypaper.api.InputException;
import dev.flypaper.design.Collinearity;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.likelihood.Diagnosis;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds a sample that plainly cannot give the free parameters.
 *
 * @param held the fixed parameters, and NaN for the free ones
 * @param flypaper γ where it is fixed, and otherwise 1
 */
record Identification(ParameterIndex layout, double[] held, double flypaper, boolean hasKinks)
        implements Diagnosis<KinkedBlock> {

    @Override
    public Optional<String> screen(WeightedSample<KinkedBlock> rows) {
        return rows.totalWeight() > 0
                ? dependence(SampleScales.observed(rows, flypaper))
                : Optional.of("no row has any weight");
    }

    void require(WeightedSample<KinkedBlock> rows, SampleScales scales, Slutsky slutsky) {
        boolean freeFlypaper = layout.hasFlypaper() && isFree(layout.flypaper());
        if (!isFree(layout.price()) && !isFree(layout.income())) {

            if (!slutsky.holds(held[layout.price()], held[layout.income()], flypaper)) {
                throw new InputException("model.fixed holds demand:price and demand:income at values that break the"
                        + " Slutsky condition at a kink (" + slutsky.formula() + "), where probabilities would be"
                        + " negative.");
            }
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
        if (!slutsky.hasKinks() && isFree(layout.taste()) && isFree(layout.noise())) {
            throw new InputException("No row's budget has a kink, so tastes cannot be told from noise. Check the"
                    + " brackets, or hold one sigma, as in model.fixed { \"sigma:noise\" = 0 }.");
        }
        dependence(scales.observed()).ifPresent(problem -> {
            throw new InputException(
                    "In the rows used, " + problem + ". Remove it from the model, or hold it in model.fixed.");
        });
        if (freeFlypaper && !rows.reduce((block, weights) -> block.budgets().hasGrant(), Boolean::logicalOr)) {
            throw new InputException("model.flypaper is true, but no row is offered any grant.");
        }
    }

    /**
     * Names a free coefficient whose column is constant or collinear. Kinks tell of price and income effects even where
     * the observed segments do not, so those two are checked only without kinks.
     *
     * @param regression of the columns of {@link KinkedBlock#regression}
     */
    private Optional<String> dependence(QrFactor regression) {
        if (!isFree(0)) {
            return Optional.empty();
        }
        int[] columns = IntStream.range(0, hasKinks ? layout.price() : layout.income() + 1)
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
