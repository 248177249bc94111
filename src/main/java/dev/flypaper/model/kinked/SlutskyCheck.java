package dev.flypaper.model.kinked;

import dev.flypaper.message.MessageText;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.likelihood.MleContext;
import dev.flypaper.model.likelihood.PostEstimation;
import java.util.List;
import java.util.stream.IntStream;

/** Warns if written demand breaks the Slutsky condition at the estimated γ, at a kink that the search did not keep. */
record SlutskyCheck(ParameterIndex layout, double tolerance) implements PostEstimation<KinkedBlock> {
    @Override
    public Diagnostics diagnostics(MleContext<KinkedBlock> mle) {
        Preferences preferences = layout.read(mle.best().values());
        long broken = mle.rows()
                .reduce(
                        (block, weights) -> {
                            LocalMaxima maxima = new LocalMaxima(block.budgets(), preferences);
                            return IntStream.range(0, block.size())
                                    .filter(row -> !maxima.layOut(row) || !maxima.obeysSlutsky(tolerance))
                                    .count();
                        },
                        Long::sum);
        return broken == 0
                ? Diagnostics.NONE
                : Diagnostics.of(
                        List.of(),
                        List.of(
                                NoticeCode.AGAINST_THEORY.of(
                                        "At the estimate, demand rises with the price across a kink in "
                                                + MessageText.count(broken, "row")
                                                + ", so some probabilities are negative and the likelihood is too high. Hold demand:flypaper in model.fixed, or change the terms.")));
    }
}
