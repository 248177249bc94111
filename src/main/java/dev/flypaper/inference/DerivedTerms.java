package dev.flypaper.inference;

import dev.flypaper.api.InputException;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.Linearization;
import dev.flypaper.numeric.Matrices;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A model's terms followed by the job's derived ones. A formula may use a model's terms and other derived terms.
 *
 * @param formulas by term, each after those that it uses
 * @param positions of every term, by name
 */
public record DerivedTerms(List<String> terms, Map<String, TermExpression> formulas, Map<String, Integer> positions)
        implements Serializable {
    private static final String PREFIX = "derived:";

    /** Leaves out any formula that uses a term that this model lacks; {@link #explainMissing} says which. */
    public static DerivedTerms of(List<String> modelTerms, Map<String, TermExpression> derived) {
        List<String> terms = new ArrayList<>();
        Map<String, Integer> positions = new HashMap<>();
        modelTerms.forEach(term -> add(term, terms, positions));
        Map<String, TermExpression> ordered = new LinkedHashMap<>();
        for (int before = -1; before < ordered.size(); ) {
            before = ordered.size();
            derived.forEach((name, formula) -> {
                if (!ordered.containsKey(PREFIX + name) && positions.keySet().containsAll(formula.names())) {
                    ordered.put(PREFIX + name, formula);
                    // Its bare name works too, unless the model has a term of that name.
                    positions.putIfAbsent(name, terms.size());
                    add(PREFIX + name, terms, positions);
                }
            });
        }
        return new DerivedTerms(terms, ordered, positions);
    }

    private static void add(String term, List<String> terms, Map<String, Integer> positions) {
        if (positions.put(term, terms.size()) != null) {
            throw new InputException(
                    "Two terms are named '" + term + "'. Rename the column behind one, under data.columns.");
        }
        terms.add(term);
    }

    /** Differs whenever a formula does. */
    public String describe() {
        return formulas.entrySet().stream()
                .map(each -> each.getKey() + " = " + each.getValue().text())
                .collect(Collectors.joining("\n"));
    }

    /** Why the formula under a job key cannot be used, if it cannot. */
    public Optional<String> explainMissing(String key, TermExpression formula) {
        return formula.names().stream()
                .filter(used -> !positions.containsKey(used))
                .findFirst()
                .map(used -> key + " uses '" + used + "', which is not a term." + MessageText.choices(used, terms));
    }

    /** All the terms, from values that begin with the model's. */
    public double[] extend(double[] values) {
        double[] all = Arrays.copyOf(values, terms.size());
        formulas.forEach((term, formula) -> all[position(term)] = value(formula, all));
        return all;
    }

    /** Adds the derived terms' rows by the chain rule, at all the terms' values. */
    public <B> Linearization<B> extend(Linearization<B> linear, double[] all) {
        return linear.withRows(rows -> chain(rows, all));
    }

    private double[][] chain(double[][] modelRows, double[] all) {
        double[][] rows = Arrays.copyOf(modelRows, terms.size());
        formulas.forEach((term, formula) -> rows[position(term)] = chain(formula, all, rows));
        return rows;
    }

    /** A formula at all the terms' values. */
    double value(TermExpression formula, double[] all) {
        return formula.value(name -> all[position(name)]);
    }

    /** A formula's row, from those of the terms. */
    double[] chain(TermExpression formula, double[] all, double[][] rows) {
        double[] row = new double[rows[0].length];
        double[] gradient = formula.gradient(name -> all[position(name)]);
        for (int i = 0; i < gradient.length; i++) {
            Matrices.addTo(row, gradient[i], rows[position(formula.terms().get(i).text)]);
        }
        return row;
    }

    /** The places of the terms that a formula names. */
    IntStream used(TermExpression formula) {
        return formula.names().stream().mapToInt(this::position);
    }

    private int position(String name) {
        return Objects.requireNonNull(positions.get(name), name);
    }
}
