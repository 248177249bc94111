package dev.flypaper.model.kinked;

import dev.flypaper.message.MessageText;
import dev.flypaper.model.Settings;
import dev.flypaper.model.Variable;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A list of brackets, each with the point from which it applies, its rate or price, and any jump on passing that point. */
record Brackets(List<Fields> fields) implements Serializable {
    /** One bracket, as the job gives it. */
    record Fields(BudgetValue from, BudgetValue rate, BudgetValue jump) implements Serializable {
        /** The start may be missing, and then so may the others. */
        Stream<Variable> needed(BudgetValue field) {
            Variable start = from.variable();
            return field.variables().map(each -> start == null ? each : each.onlyWith(start));
        }
    }

    /** One bracket, on one row. */
    record Bracket(double from, double rate, double jump) {}

    static Brackets read(Settings block, String key, String rateKey) {
        return new Brackets(block.blocks(key).stream()
                .map(each -> each.allow("from", rateKey, "jump"))
                .map(each -> new Fields(
                        BudgetValue.read(each, "from"),
                        BudgetValue.read(each, rateKey),
                        BudgetValue.read(each, "jump", 0)))
                .toList());
    }

    Stream<Variable> variables() {
        return Stream.<Function<Fields, BudgetValue>>of(Fields::from, Fields::rate, Fields::jump)
                .flatMap(field -> fields.stream().flatMap(each -> each.needed(field.apply(each))));
    }

    /** A row's brackets, without those at the end whose start is missing. One that starts where the next does has no length. */
    List<Bracket> at(ModelFrame frame, int row) {
        List<Bracket> brackets = new ArrayList<>(fields.size());
        for (int i = 0; i < fields.size(); i++) {
            Fields each = fields.get(i);
            if (each.from().isMissing(frame, row)) {
                continue;
            }
            if (brackets.size() < i) {
                throw fields.get(brackets.size())
                        .from()
                        .fault(
                                frame,
                                row,
                                "is missing, but " + each.from().key()
                                        + " is not. Only the brackets at the end of a list may be absent. Fill the gap, or leave the row out with data.where.");
            }
            double from = each.from().at(frame, row);
            if (i > 0 && from < brackets.get(i - 1).from()) {
                throw each.from()
                        .fault(
                                frame,
                                row,
                                "is " + MessageText.label(from) + ", but the bracket before it starts at "
                                        + MessageText.label(brackets.get(i - 1).from())
                                        + ". The brackets are out of order: list them from lowest to highest.");
            }
            brackets.add(
                    new Bracket(from, each.rate().at(frame, row), each.jump().at(frame, row)));
        }
        return brackets;
    }

    /** A lump sum plus what brackets of q itself accumulate from q = 0, with their rates times a cost. */
    Polyline onQuantity(ModelFrame frame, int row, double lumpSum, double cost) {
        List<Bracket> brackets = at(frame, row);
        brackets.replaceAll(each -> new Bracket(Math.max(0, each.from()), cost * each.rate(), each.jump()));
        return Polyline.accumulate(lumpSum, brackets, 0, 1, 0);
    }

    /** The rate of the bracket that holds a point, if any does. */
    Optional<BudgetValue> rateAt(ModelFrame frame, int row, double point) {
        int passed = (int)
                at(frame, row).stream().filter(each -> each.from() <= point).count();
        return passed == 0
                ? Optional.empty()
                : Optional.of(fields.get(passed - 1).rate());
    }
}
