package dev.flypaper.model.leastsquares;

import dev.flypaper.api.InputException;
import dev.flypaper.design.Collinearity;
import dev.flypaper.design.Design;
import dev.flypaper.design.NamedColumn;
import dev.flypaper.message.FitException;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.Variable;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Refusals that the least-squares models share. */
public final class SampleChecks {
    private static final int ROWS_NAMED = 5;

    /** Tells whether the row at this position of a frame is at fault. */
    @FunctionalInterface
    public interface RowTest extends Serializable {
        boolean test(ModelFrame frame, int row);
    }

    private record Found(long count, long[] first) implements Serializable {
        static Found of(long count, LongStream rows) {
            return new Found(count, rows.sorted().limit(ROWS_NAMED).toArray());
        }

        Found merge(Found other) {
            return of(count + other.count, LongStream.concat(Arrays.stream(first), Arrays.stream(other.first)));
        }
    }

    private SampleChecks() {}

    /** The rows that meet a test, as "row 4" or "rows 4, 9, 11, 12, 20 and 31 more". */
    public static Optional<String> rowsWhere(WeightedSample<ModelFrame> rows, RowTest test) {
        Found found = rows.reduce(
                (frame, weights) -> {
                    long[] numbers = IntStream.range(0, frame.size())
                            .filter(i -> test.test(frame, i))
                            .mapToLong(i -> frame.rowNumbers()[i])
                            .toArray();
                    return Found.of(numbers.length, Arrays.stream(numbers));
                },
                Found::merge);
        if (found.count() == 0) {
            return Optional.empty();
        }
        long more = found.count() - found.first().length;
        return Optional.of((found.count() == 1 ? "row " : "rows ")
                + Arrays.stream(found.first()).mapToObj(String::valueOf).collect(Collectors.joining(", "))
                + (more > 0 ? " and " + more + " more" : ""));
    }

    /** Refuses a variable that two keys name. */
    public static void requireOneRole(List<Variable> variables) {
        Map<String, String> keys = new HashMap<>();
        for (Variable variable : variables) {
            String earlier = keys.put(variable.expression(), variable.key());
            if (earlier != null) {
                throw new InputException("'" + variable.expression() + "' is in both " + earlier + " and "
                        + variable.key() + ". List it in only one of them.");
            }
        }
    }

    /** Returns the terms, unless two have the same name. */
    public static List<String> distinctTerms(List<String> terms) {
        Set<String> seen = new HashSet<>();
        for (String term : terms) {
            if (!seen.add(term)) {
                throw new InputException("Two terms of the model would both be named '" + term
                        + "'. Rename what the name is made from; data.columns can give a column another name.");
            }
        }
        return List.copyOf(terms);
    }

    /** Refuses a sample with fewer observations than this. */
    public static void requireRows(WeightedSample<?> rows, int least) {
        double count = rows.totalWeight();
        if (count < least - 1e-6) {
            throw new InputException("The model needs at least " + least + " observations, but has " + Math.round(count)
                    + ". Use more rows or fewer regressors.");
        }
    }

    /** Fails, naming the column, if one of a factor's leading columns depends on earlier ones. */
    public static void requireIndependent(QrFactor factor, List<NamedColumn> columns) {
        Collinearity.find(factor, columns).ifPresent(found -> {
            throw new FitException(found.describe());
        });
    }

    /** Fails on a resample without rows, given a factor whose first column is the constant. */
    public static void requireWeight(QrFactor factor) {
        if (!(factor.rows()[0][0] > 0)) {
            throw new FitException("no row has any weight");
        }
    }

    /** Refuses a factor of one level, among regressors that cannot be left out. */
    public static void requireVarying(Design design) {
        design.regressors().stream()
                .filter(regressor -> regressor.names().isEmpty())
                .findFirst()
                .ifPresent(regressor -> {
                    throw new InputException("In the rows used, the regressor '" + regressor.expression()
                            + "' is constant. Remove it from the model.");
                });
    }

    /** Refuses fewer instruments than there are things, such as endogenous regressors, that need one. */
    public static void requireInstruments(int instruments, String thing, List<String> names) {
        if (instruments < names.size()) {
            throw new InputException("There are too few instruments: " + MessageText.count(instruments, "instrument")
                    + " for " + MessageText.count(names.size(), thing) + " (" + MessageText.list(names)
                    + "). Each needs one in model.instruments.");
        }
    }

    /** Does on the full sample what a replicate does: a failure there is the data's fault. */
    public static <T> T onSample(Supplier<T> work, String advice) {
        try {
            return work.get();
        } catch (FitException e) {
            throw new InputException("In the rows used, " + e.getMessage() + ". " + advice, e);
        }
    }
}
