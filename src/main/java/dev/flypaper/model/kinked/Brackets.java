package dev.flypaper.model.kinked;

import dev.flypaper.message.MessageText;
import dev.flypaper.model.Settings;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A list of brackets, each with the point from which it applies and its rate or price. */
record Brackets(List<BudgetValue> starts, List<BudgetValue> rates) implements Serializable {
    static Brackets read(Settings block, String key, String rateKey, @Nullable String when) {
        List<Settings> brackets = block.blocks(key);
        brackets.forEach(bracket -> bracket.allow("from", rateKey));
        Stream<BudgetValue> starts = brackets.stream().map(each -> BudgetValue.read(each, "from", when));
        Stream<BudgetValue> rates = brackets.stream().map(each -> BudgetValue.read(each, rateKey, when));
        return new Brackets(starts.toList(), rates.toList());
    }

    Stream<BudgetValue> fields() {
        return Stream.concat(starts.stream(), rates.stream());
    }

    /** A bracket that starts where the next does has no length, and no effect. */
    double[] startsAt(ModelFrame frame, int row) {
        double[] from = new double[starts.size()];
        for (int i = 0; i < from.length; i++) {
            from[i] = starts.get(i).at(frame, row);
            if (i > 0 && from[i] < from[i - 1]) {
                String problem = "is " + MessageText.label(from[i]) + ", but the bracket before it starts at "
                        + MessageText.label(from[i - 1])
                        + ". The brackets are out of order: list them from lowest to highest.";
                throw starts.get(i).fault(frame, row, problem);
            }
        }
        return from;
    }

    /** The rate of the bracket that holds a point, if any does. */
    Optional<BudgetValue> rateAt(ModelFrame frame, int row, double point) {
        double[] from = startsAt(frame, row);
        return IntStream.range(0, from.length)
                .filter(i -> from[i] <= point)
                .mapToObj(rates::get)
                .reduce((lower, higher) -> higher);
    }

    double[] ratesAt(ModelFrame frame, int row, double scale) {
        double[] scaled = new double[rates.size()];
        for (int i = 0; i < scaled.length; i++) {
            scaled[i] = scale * rates.get(i).at(frame, row);
        }
        return scaled;
    }
}
