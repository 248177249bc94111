package dev.flypaper.engine;

import dev.flypaper.api.InputException;
import dev.flypaper.inference.TermExpression;
import dev.flypaper.job.Specification;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.Variable;
import dev.flypaper.numeric.Concat;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/** Refuses a mean in a formula that no replicate could give truly. */
final class MeanChecks {
    private MeanChecks() {}

    static void run(Specification specification, Schema schema, Blocks<ModelFrame> frames) {
        Function<Variable, List<String>> inputs =
                entry -> schema.entries().inputs().getOrDefault(entry.expression(), List.of(entry.expression()));
        ModelSpec model = specification.model();
        List<String> drawn = Concat.join(model.outcomes(), model.endogenous()).stream()
                .map(inputs)
                .flatMap(List::stream)
                .toList();
        for (Variable averaged : specification.averaged()) {
            String expression = averaged.expression();
            String place = averaged.key() + " uses " + TermExpression.meanOf(expression);
            long missing = frames.reduce(
                    frame -> Arrays.stream(frame.numbers(expression))
                            .filter(Double::isNaN)
                            .count(),
                    Long::sum);
            if (missing > 0) {
                throw new InputException(place + ", but that has no value on " + MessageText.count(missing, "row")
                        + " of the sample. Fill them in with coalesce, or leave them out with data.where.");
            }
            ResamplingScheme scheme = specification.bootstrap().scheme();
            if (scheme.redraws()
                    && !Collections.disjoint(drawn, inputs.apply(averaged))
                    && !Variable.expressions(model.outcomes()).contains(expression)) {
                throw new InputException(place + ", which depends on what the " + scheme.label()
                        + " scheme draws anew. Take the mean of the outcome itself, or use scheme = pairs.");
            }
        }
    }
}
