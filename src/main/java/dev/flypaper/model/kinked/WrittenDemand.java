package dev.flypaper.model.kinked;

import dev.flypaper.api.InputException;
import dev.flypaper.column.ColumnType;
import dev.flypaper.expression.CompiledExpressions;
import dev.flypaper.expression.Differentiator;
import dev.flypaper.expression.Expression;
import dev.flypaper.expression.Parser;
import dev.flypaper.expression.Scope;
import dev.flypaper.expression.SqlFunctions;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.Settings;
import dev.flypaper.model.Variable;
import dev.flypaper.numeric.Concat;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Demand that the job writes, as expressions in the price P, the virtual income M and the data's columns.
 *
 * @param texts the terms as written
 * @param slopes the terms' derivatives by M, and then by P
 */
record WrittenDemand(
        String key,
        boolean inLogs,
        List<String> texts,
        List<Expression> terms,
        List<Expression> slopes,
        List<Variable> variables)
        implements Demand {
    static final Expression PRICE = Expression.input("P", ColumnType.NUMBER);
    static final Expression INCOME = Expression.input("M", ColumnType.NUMBER);

    static WrittenDemand read(Settings demand) {
        demand.allow("scale", "terms");
        String key = demand.pathOf("terms");
        List<String> texts = demand.distinctTexts("terms");
        if (texts.isEmpty()) {
            throw demand.fault(
                    "terms",
                    "is required: a list of expressions in the price P and the virtual income M, such as [\"M / P\", \"1 / P\"].");
        }
        Scope scope =
                new Scope(Scope.Subject.TERMS, name -> Expression.input(name, ColumnType.NUMBER), SqlFunctions.NONE);
        List<Expression> terms = texts.stream()
                .map(text -> Parser.located(key, text, () -> requireBudget(Parser.parse(text, scope))))
                .toList();
        List<Expression> slopes = Stream.of(INCOME, PRICE)
                .flatMap(by -> terms.stream().map(new Differentiator(by)::of))
                .toList();
        List<Variable> variables = Expression.inputs(terms, Set.of(PRICE, INCOME)).stream()
                .map(column -> new Variable(column.text, Variable.Kind.NUMBER, key))
                .toList();
        return new WrittenDemand(
                key, demand.choice("scale", List.of("level", "log")).equals("log"), texts, terms, slopes, variables);
    }

    private static Expression requireBudget(Expression term) {
        if (!term.type().isNumeric() || term.isFactor() || Collections.disjoint(term.parts(), Set.of(PRICE, INCOME))) {
            throw new InputException(
                    "A term of demand is a number that uses the price P or the virtual income M, in capitals. What only shifts tastes belongs in model.x.");
        }
        new CompiledExpressions().place(term);
        return term;
    }

    @Override
    public String label() {
        return "written";
    }

    @Override
    public String levels() {
        return "demand.scale = level";
    }

    @Override
    public List<String> parameters() {
        return Concat.prefixed("demand:", texts);
    }

    @Override
    public WrittenFunction at(Preferences preferences, double[][] columns) {
        return new WrittenFunction(this, preferences, columns);
    }

    /** Refuses a budget on which a term has no value, or that needs the utility of a jump. */
    void requireSuits(Budgets budgets, long[] rowNumbers, double flypaper) {
        Preferences preferences = Preferences.neutral(texts.size(), flypaper);
        DemandFunction function = budgets.demand(preferences);
        BudgetLine line = new BudgetLine(function, preferences);
        for (int row = 0; row < budgets.rows(); row++) {
            function.moveTo(row);
            for (int segment = budgets.first(row); segment <= budgets.last(row); segment++) {
                line.setToSegment(budgets, row, segment);

                if (budgets.paymentJump(segment) != 0 || budgets.entryCost(row) > 0) {
                    throw new InputException(
                            BudgetValue.place(rowNumbers[row]) + ", the budget has a jump or an entry cost, which "
                                    + key + " cannot serve. Use one of the named forms, with model.form.");
                }
                for (int k = 0; k < texts.size(); k++) {
                    if (!Double.isFinite(line.terms[k])) {
                        throw new InputException(BudgetValue.place(rowNumbers[row]) + ", " + key + " '" + texts.get(k)
                                + "' is undefined on segment "
                                + (segment - budgets.first(row) + 1) + ", where P = "
                                + MessageText.rounded(line.price) + " and M = " + MessageText.rounded(line.income)
                                + ". Change the term, or leave the row out with data.where."
                                + (line.price < 0 ? " Under a tax, P is minus the net wage." : ""));
                    }
                }
            }
        }
    }
}
