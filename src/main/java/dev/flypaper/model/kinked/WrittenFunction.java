package dev.flypaper.model.kinked;

import dev.flypaper.column.ColumnType;
import dev.flypaper.expression.CompiledExpressions;
import dev.flypaper.expression.Expression;
import dev.flypaper.numeric.Matrices;
import java.util.Arrays;
import java.util.List;

/** Written demand at some preferences. It evaluates several points at once, for {@link CompensatedIncome}. */
final class WrittenFunction implements DemandFunction {
    private static final int LANES = CompiledExpressions.LANES;

    final WrittenDemand demand;
    final Preferences preferences;

    // The points, and the terms there as [term][point].
    final double[] prices;
    final double[] incomes;
    final double[][] terms;

    private final CompiledExpressions program = new CompiledExpressions();
    private final double[][] columns;
    private final double[][] inputs;
    private final double[][] byIncome;
    private final double[][] byPrice;
    private final int termSteps;
    private final int incomeSteps;

    WrittenFunction(WrittenDemand demand, Preferences preferences, double[][] columns) {
        this.demand = demand;
        this.preferences = preferences;
        this.columns = columns;
        int count = demand.terms().size();
        prices = program.place(WrittenDemand.PRICE);
        incomes = program.place(WrittenDemand.INCOME);
        inputs = place(demand.variables().stream()
                .map(column -> Expression.input(column.expression(), ColumnType.NUMBER))
                .toList());
        terms = place(demand.terms());
        termSteps = program.steps();
        byIncome = place(demand.slopes().subList(0, count));
        incomeSteps = program.steps();
        byPrice = place(demand.slopes().subList(count, 2 * count));
    }

    private double[][] place(List<Expression> nodes) {
        return nodes.stream().map(program::place).toArray(double[][]::new);
    }

    @Override
    public void moveTo(int row) {
        for (int j = 0; j < inputs.length; j++) {
            Arrays.fill(inputs[j], columns[j][row]);
        }
    }

    /** Finds the terms at all the points, and writes t there at a taste. */
    void evaluate(double taste, double[] outcomes) {
        program.run(0, termSteps, LANES);
        combine(taste, terms, outcomes);
    }

    /** Writes the derivative of t by M at the points last evaluated. */
    void differentiate(double[] slopes) {
        program.run(termSteps, incomeSteps, LANES);
        combine(0, byIncome, slopes);
    }

    private void combine(double constant, double[][] parts, double[] sums) {
        Arrays.fill(sums, constant);
        for (int k = 0; k < parts.length; k++) {
            Matrices.addTo(sums, preferences.effects()[k], parts[k]);
        }
    }

    @Override
    public void setTerms(BudgetLine line) {
        run(line.price, line.income, termSteps);
        for (int k = 0; k < terms.length; k++) {
            line.terms[k] = terms[k][0];
        }
    }

    /** Each term's derivative along a direction in P and M. */
    double[] termSlopes(BudgetLine line, double ofPrice, double ofIncome) {
        run(line.price, line.income, program.steps());
        double[] slopes = new double[terms.length];
        Arrays.setAll(slopes, k -> along(k, ofPrice, ofIncome));
        return slopes;
    }

    @Override
    public double byPrice(BudgetLine line) {
        return slope(line, 1, 0);
    }

    @Override
    public double byIncome(BudgetLine line) {
        return slope(line, 0, 1);
    }

    @Override
    public double substitution(BudgetLine line, double quantity) {
        return slope(line, 1, quantity);
    }

    @Override
    public double byFlypaper(BudgetLine line) {
        return slope(line, line.priceByFlypaper, line.incomeByFlypaper);
    }

    private double slope(BudgetLine line, double ofPrice, double ofIncome) {
        if (ofPrice == 0 && ofIncome == 0) {
            return 0;
        }
        run(line.price, line.income, program.steps());
        double slope = 0;
        for (int k = 0; k < terms.length; k++) {
            slope += preferences.effects()[k] * along(k, ofPrice, ofIncome);
        }
        return slope;
    }

    private double along(int term, double ofPrice, double ofIncome) {
        return (ofPrice == 0 ? 0 : ofPrice * byPrice[term][0]) + (ofIncome == 0 ? 0 : ofIncome * byIncome[term][0]);
    }

    private void run(double price, double income, int steps) {
        prices[0] = price;
        incomes[0] = income;
        program.run(0, steps, 1);
    }

    @Override
    public double riseWithPrice(BudgetLine before, BudgetLine after, double quantity) {
        return Math.signum(after.price - before.price) * (after.demand - before.demand);
    }

    @Override
    public boolean keepsSign(BudgetLine line) {
        run(0, line.income, termSteps);
        for (double[] term : terms) {
            if (!Double.isFinite(term[0])) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean isLinear() {
        return false;
    }

    @Override
    public Indifference indifference() {
        return new IntegratedIndifference(this);
    }

    @Override
    public IndifferenceCurve curve() {
        return new IntegratedCurve(this);
    }
}
