package dev.flypaper.model.kinked;

import dev.flypaper.model.Settings;
import dev.flypaper.model.Variable;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One grant or one tax: a lump sum and brackets, for the rows that meet a condition.
 *
 * @param when null if it applies to every row
 */
record Formula(@Nullable Variable when, BudgetValue lumpSum, Brackets brackets) implements Serializable {
    /** @param noun what the block describes, for messages */
    static Formula read(Settings block, String noun) {
        if (!block.has("brackets") && !block.has("lump-sum")) {
            throw block.fault("brackets", "is required, unless the " + noun + " is a lump-sum alone.");
        }
        // A condition goes through the frame even when it is a number, so that other fields can depend on it.
        return new Formula(
                block.has("when") ? Variable.number(block, "when") : null,
                BudgetValue.read(block, "lump-sum", 0),
                Brackets.read(block, "brackets", "rate"));
    }

    /** Its own variables and some others, all needed only where it applies. */
    Stream<Variable> variables(Stream<Variable> others) {
        Stream<Variable> own = Stream.concat(Stream.concat(lumpSum.variables(), others), brackets.variables());
        Variable condition = when;
        return condition == null ? own : Stream.concat(Stream.of(condition), own.map(each -> each.onlyWhen(condition)));
    }

    boolean applies(ModelFrame frame, int row) {
        return when == null || frame.numbers(when.expression())[row] != 0;
    }
}
