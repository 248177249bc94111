package dev.flypaper.data;

import dev.flypaper.api.InputException;
import dev.flypaper.expression.Expression;
import dev.flypaper.expression.NameResolver;
import dev.flypaper.expression.Product;
import dev.flypaper.model.DataRequirements;
import dev.flypaper.model.Variable;
import dev.flypaper.sample.Entries;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns a request's interactions into the factors and numbers that they multiply, and finds which columns each regressor uses. */
final class RegressorExpansion {
    private final NameResolver resolver;
    private final ColumnRequest request;
    private final Map<String, Product> products = new LinkedHashMap<>();
    private final Map<String, Entries.Interaction> interactions = new HashMap<>();

    private RegressorExpansion(NameResolver resolver, ColumnRequest request) {
        this.resolver = resolver;
        this.request = request;
    }

    static ColumnRequest of(NameResolver resolver, ColumnRequest request) {
        return new RegressorExpansion(resolver, request).expand();
    }

    private ColumnRequest expand() {
        DataRequirements needs = request.needs();
        List<Variable> regressors = needs.variables().stream()
                .filter(each -> each.kind() == Variable.Kind.REGRESSOR)
                .toList();
        regressors.forEach(entry -> interaction(entry).ifPresent(product -> products.put(entry.expression(), product)));
        if (!products.isEmpty()) {
            Set<Map<Expression, Long>> entries = regressors.stream()
                    .map(entry -> tally(multiplicands(entry.expression())))
                    .collect(Collectors.toSet());
            products.forEach((entry, product) -> interactions.put(entry, describe(product, entries)));
        }
        List<Variable> variables = needs.variables().stream()
                .flatMap(each -> each.kind() != Variable.Kind.REGRESSOR
                        ? Stream.of(each)
                        : parts(each.expression())
                                .map(part -> new Variable(part, each.kind(), each.key(), each.when())))
                .distinct()
                .toList();
        List<String> differentiated =
                needs.differentiated().stream().flatMap(this::parts).distinct().toList();
        Map<String, List<String>> inputs = new HashMap<>();
        for (Variable each : needs.variables()) {
            List<Expression> nodes = parts(each.expression())
                    .map(part -> resolver.resolve(part, each.key()).node())
                    .toList();
            inputs.put(
                    each.expression(),
                    Expression.inputs(nodes, Set.of()).stream()
                            .map(input -> input.text)
                            .toList());
        }
        List<String> held = needs.counterfactual() ? differentiated : List.of();
        List<String> absorbable = new ArrayList<>(needs.absorbable());
        interactions.values().forEach(interaction -> absorbable.removeAll(interaction.factors()));
        return new ColumnRequest(
                request.where(),
                request.subpopulation(),
                new DataRequirements(variables, differentiated, needs.counterfactual(), absorbable, needs.bases()),
                request.droppedLevels(),
                new Entries(interactions, inputs, factorColumns(held), Set.of()),
                counterfactuals(held));
    }

    /** An entry that has a meaning as it stands keeps it. */
    private Optional<Product> interaction(Variable entry) {
        try {
            resolver.resolve(entry.expression(), entry.key());
            return Optional.empty();
        } catch (InputException refused) {
            try {
                Product product = Product.of(entry.expression());
                if (product.multiplicands().stream()
                                .filter(part -> resolver.resolve(part, entry.key())
                                        .node()
                                        .isFactor())
                                .count()
                        > 0) {
                    return Optional.of(product);
                }
            } catch (InputException inAPart) {
                // The whole entry may have been refused only for its factor, so a part's own fault says more.
                throw entry.expression().contains("factor(") ? inAPart : refused;
            }
            throw refused;
        }
    }

    private List<Expression> multiplicands(String entry) {
        try {
            return Product.of(entry).multiplicands().stream().map(this::node).toList();
        } catch (InputException nameWithAStar) {
            return List.of(node(entry));
        }
    }

    private static Map<Expression, Long> tally(List<Expression> nodes) {
        return nodes.stream().collect(Collectors.groupingBy(node -> node, Collectors.counting()));
    }

    /** A factor's base level is left out when the product without that factor is an entry too, as in R. */
    private Entries.Interaction describe(Product product, Set<Map<Expression, Long>> entries) {
        Predicate<String> isFactor = part -> node(part).isFactor();
        List<String> factors = product.multiplicands().stream().filter(isFactor).toList();
        List<String> numbers =
                product.multiplicands().stream().filter(isFactor.negate()).toList();
        Set<String> withBase = new HashSet<>();
        for (String factor : factors) {
            List<Expression> rest = new ArrayList<>(multiplicands(product.text()));
            rest.remove(node(factor));
            if (!entries.contains(tally(rest))) {
                withBase.add(factor);
            }
        }
        String number = numbers.size() < 2
                ? numbers.stream().findFirst().orElse(null)
                : numbers.stream().collect(Collectors.joining(") * (", "(", ")"));
        return new Entries.Interaction(factors, product.around(isFactor), number, withBase);
    }

    private Stream<String> parts(String entry) {
        Entries.Interaction interaction = interactions.get(entry);
        return interaction == null
                ? Stream.of(entry)
                : Stream.concat(Stream.ofNullable(interaction.number()), interaction.factors().stream());
    }

    private List<Counterfactual> counterfactuals(List<String> regressors) {
        List<Counterfactual> all = new ArrayList<>();
        for (String factor : regressors) {
            Expression column = column(node(factor));
            regressors.stream()
                    .filter(other -> node(factor).isFactor()
                            && !other.equals(factor)
                            && node(other).parts().contains(column))
                    .forEach(other -> all.add(new Counterfactual(factor, column, other, node(other))));
        }
        return all;
    }

    private Set<String> factorColumns(List<String> regressors) {
        Set<Expression> columns = regressors.stream()
                .map(this::node)
                .filter(Expression::isFactor)
                .map(RegressorExpansion::column)
                .collect(Collectors.toSet());
        return regressors.stream()
                .flatMap(each -> resolver.resolve(each, "model").columns().entrySet().stream())
                .filter(named -> columns.contains(named.getValue()))
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    /** What a factor is made of, beneath any factor(...). */
    private static Expression column(Expression factor) {
        boolean marked = factor.kind == Expression.Kind.FACTOR
                || (factor.kind == Expression.Kind.DEFINED && factor.type().isNumeric() && factor.isFactor());
        return marked ? column(factor.arguments.get(0)) : factor;
    }

    private Expression node(String expression) {
        return resolver.resolve(expression, "model").node();
    }
}
