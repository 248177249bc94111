package dev.flypaper.model.shares;

import dev.flypaper.model.ModelContract;
import dev.flypaper.sample.ModelFrame;
import java.util.Map;
import org.junit.jupiter.api.Nested;

/** The contract for each kind of effects, on an unbalanced panel whose categories are resampled whole. */
class SharesContractTest {
    private abstract static class Contract extends ModelContract {
        private final String effects;

        Contract(String effects) {
            this.effects = effects;
        }

        @Override
        protected String model() {
            return Panels.MODEL + "effects = " + effects;
        }

        @Override
        protected ModelFrame sample() {
            return Panels.simulate(200, 10, 6, effects.equals("none") ? 0 : 0.5);
        }

        @Override
        protected Map<String, Double> truth() {
            return Map.of("x1", 0.8, "x2", -0.4);
        }

        @Override
        protected Map.Entry<String, String> regressorAndTerm() {
            return Map.entry("x1", "x1");
        }

        @Override
        protected double[] counts(ModelFrame frame) {
            return Panels.draws(frame, "unit");
        }

        @Override
        protected ModelFrame repeated(ModelFrame frame, double[] counts) {
            return Panels.repeated(frame, "unit", counts);
        }
    }

    @Nested
    class Pooled extends Contract {
        Pooled() {
            super("none");
        }
    }

    @Nested
    class FixedEffects extends Contract {
        FixedEffects() {
            super("fixed");
        }
    }

    @Nested
    class RandomEffects extends Contract {
        RandomEffects() {
            super("random");
        }

        /** The usual GLS scores take the variances as known. The effect of estimating them shrinks as 1/√k. */
        @Override
        protected double influenceTolerance() {
            return 0.1;
        }
    }
}
