package dev.flypaper.model.kinked;

import dev.flypaper.api.InputException;
import dev.flypaper.design.Absorption;
import dev.flypaper.design.Design;
import dev.flypaper.design.RedundantColumn;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.message.Notice;
import dev.flypaper.model.DataRequirements;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.ModelType;
import dev.flypaper.model.Settings;
import dev.flypaper.model.TermRole;
import dev.flypaper.model.Variable;
import dev.flypaper.model.likelihood.FixedParameters;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The {@code kinked-budget} model: its keys, and the checks that it makes of the data. */
public final class KinkedBudgetModel implements ModelSpec {
    public static final ModelType TYPE = new ModelType(
            "kinked-budget",
            List.of(
                    "outcome",
                    "form",
                    "demand",
                    "x",
                    "budget",
                    "flypaper",
                    "fixed",
                    "scenarios",
                    "welfare",
                    "naive-margin"),
            List.of("scenarios"),
            KinkedBudgetModel::new);

    private final KinkedSpec spec;
    private final List<Variable> regressors;
    private final Map<String, Double> fixed;
    private final boolean flypaper;

    public KinkedBudgetModel(Settings model) {
        Variable outcome = Variable.number(model, "outcome");
        regressors = Variable.regressors(model, "x");
        if (!model.has("budget")) {
            throw model.fault("budget", "is required: an income, and one of grants, tariff, tax and taxes.");
        }
        Demand form = Demand.read(model);
        BudgetRule budget = BudgetRule.read(model.block("budget"), form);
        flypaper = model.flag("flypaper");
        if (flypaper && !budget.hasGrants()) {
            throw model.fault("flypaper", "weighs grants against income, so it needs a budget with grants.");
        }
        fixed = readFixed(model);
        if (isZero(Preferences.TASTE) && isZero(Preferences.NOISE)) {
            throw model.fault("fixed", "holds both sigmas at 0, which leaves no likelihood. Only a scenario may.");
        }
        double margin = model.number("naive-margin", Double.NaN);
        if (margin < 0) {
            throw model.fault("naive-margin", "is " + model.text("naive-margin") + ", but must be 0 or more.");
        }
        // The naive regression takes ln M whatever δ is.
        if (form == DemandForm.ISOELASTIC && isZero(Preferences.INCOME) && Double.isNaN(margin)) {
            form = DemandForm.QUASILINEAR;
        }
        List<Scenario> scenarios = Scenario.readAll(model, budget, form);
        if (model.flag("welfare") && scenarios.isEmpty()) {
            throw model.fault("welfare", "gives each scenario's equivalent variation, but the model has no scenarios.");
        }
        double gamma = flypaper ? fixed.getOrDefault(Preferences.FLYPAPER, 1.0) : 1;
        spec = new KinkedSpec(
                form,
                outcome,
                Variable.expressions(regressors),
                budget,
                gamma,
                scenarios,
                model.flag("welfare"),
                margin);
    }

    /** The {@code fixed} block of the model or of a scenario. */
    static Map<String, Double> readFixed(Settings block) {
        Map<String, Double> held = FixedParameters.read(block);
        for (String sigma : List.of(Preferences.TASTE, Preferences.NOISE)) {
            if (held.getOrDefault(sigma, 0.0) < 0) {
                throw block.block("fixed").fault(sigma, "is negative, but a standard deviation must be 0 or more.");
            }
        }
        return held;
    }

    @Override
    public DataRequirements needs() {
        List<Variable> variables = new ArrayList<>(List.of(spec.outcome()));
        variables.addAll(regressors);
        variables.addAll(spec.form().variables());
        spec.budget().variables().forEach(variables::add);
        spec.scenarios().forEach(scenario -> scenario.variables().forEach(variables::add));
        return new DataRequirements(variables, List.of());
    }

    @Override
    public Optional<Map<String, Double>> fixed() {
        return Optional.of(fixed);
    }

    @Override
    public TermRole role(String term) {
        if (term.matches("demand:.*|elasticity:(income|compensated)")) {
            return TermRole.STRUCTURAL;
        }
        if (spec.scenarios().stream()
                .anyMatch(scenario -> scenario.terms(spec.welfare()).contains(term))) {
            return term.startsWith("mean:") ? TermRole.SCENARIO : TermRole.SCENARIO_DETAIL;
        }
        if (term.equals(Preferences.TASTE) || term.equals(Preferences.NOISE)) {
            return TermRole.SIGMA;
        }
        return term.equals("elasticity:price") ? TermRole.HEADLINE : TermRole.ofPlain(term);
    }

    @Override
    public List<String> prefixes(String key) {
        return Double.isNaN(spec.naiveMargin()) ? List.of("") : List.of("", "naive:");
    }

    @Override
    public List<Notice> notices(WeightedSample<ModelFrame> rows) {
        return BudgetNotices.of(spec, rows);
    }

    /** Rows at a corner, and without noise those on a kink or a jump. */
    @Override
    public IntPredicate pointMasses(ModelFrame frame) {
        double[] quantities = frame.numbers(spec.outcome().expression());
        IntPredicate atCorner = row -> spec.budget().corner() && quantities[row] == 0;
        if (!isZero(Preferences.NOISE)) {
            return atCorner;
        }
        Budgets budgets = spec.budget().build(frame, spec.form(), spec.flypaper());
        return atCorner.or(row -> IntStream.range(budgets.first(row), budgets.last(row))
                .anyMatch(kink -> RowDensity.isAt(spec.form().outcome(quantities[row]), budgets.endOutcome(kink))));
    }

    /** With the constant fixed, a column of ones takes its place. */
    @Override
    public List<RedundantColumn> redundant(Schema schema, WeightedSample<ModelFrame> rows) {
        return fixed.containsKey(Design.INTERCEPT)
                ? List.of()
                : RedundantColumn.find(
                        List.of(Design.of(schema, spec.regressors())), Absorption.NONE, fixed.keySet(), rows);
    }

    @Override
    public Estimator<?> bind(Schema schema, WeightedSample<ModelFrame> rows, RegressorDerivatives derivatives) {
        return MaximumLikelihood.of(likelihood(schema, rows), fixed);
    }

    KinkedLikelihood likelihood(Schema schema, WeightedSample<ModelFrame> frames) {

        requireExogenousBudgets(schema);
        ParameterIndex layout = new ParameterIndex(
                Design.of(schema, spec.regressors()).names(), spec.form().parameters(), flypaper);
        FixedParameters.requireKnown(fixed.keySet(), layout.names(), "model.fixed");
        spec.scenarios().forEach(scenario -> scenario.requireKnown(layout));
        double[] held = layout.place(fixed);

        KinkedSpec local = spec;
        WeightedSample<KinkedBlock> rows = frames.map((frame, weights) -> local.prepare(frame));
        SampleScales scales = SampleScales.of(rows, layout, spec.flypaper());
        Slutsky slutsky = Slutsky.of(rows, spec, layout, held, scales);
        Identification identification = new Identification(spec, layout, held, scales.basis(), slutsky.hasKinks());
        identification.require(rows, scales, slutsky);
        List<Constraint> constraints = ParameterConstraints.of(layout, held, scales, slutsky);
        KinkedStartValues starts = KinkedStartValues.of(layout, held, scales, slutsky);
        return new KinkedLikelihood(spec, layout, held, scales.basis(), constraints, starts, identification);
    }

    /** An outcome that is made of several columns may share some with the budget, as earnings / wage does. */
    private void requireExogenousBudgets(Schema schema) {
        Map<String, List<String>> inputs = schema.entries().inputs();
        List<String> ofOutcome = inputs.getOrDefault(spec.outcome().expression(), List.of());
        Stream.concat(Stream.of(spec.budget()), spec.scenarios().stream().map(Scenario::budget))
                .flatMap(rule -> Stream.concat(rule.variables(), spec.form().variables().stream()))
                .filter(field -> !ofOutcome.isEmpty()
                        && inputs.getOrDefault(field.expression(), List.of()).containsAll(ofOutcome))
                .findFirst()
                .ifPresent(field -> {
                    throw new InputException(
                            field.key() + " ('" + field.expression() + "') depends on '" + ofOutcome.get(0)
                                    + "', which is the outcome's column. A row faces the same budget and demand whatever it chooses, so build them from other columns.");
                });
    }

    private boolean isZero(String parameter) {
        return fixed.getOrDefault(parameter, 1.0) == 0;
    }

    @Override
    public Optional<String> title() {
        return Optional.of("demand on a kinked budget");
    }

    @Override
    public Map<String, String> phrases() {
        return Map.ofEntries(
                Map.entry("demand:price", "Price"),
                Map.entry("demand:income", "Income"),
                Map.entry("demand:flypaper", "Worth of a grant dollar"),
                Map.entry("demand:", "Demand: %s"),
                Map.entry("sigma:taste", "SD of tastes"),
                Map.entry("sigma:noise", "SD of noise"),
                Map.entry("elasticity:price", "Price elasticity"),
                Map.entry("elasticity:income", "Income elasticity"),
                Map.entry("elasticity:compensated", "Compensated elasticity"),
                Map.entry("mean:", "Mean: %s"),
                Map.entry("sd:", "SD: %s"),
                Map.entry("zeros:", "Share at zero: %s"),
                Map.entry("payment:", "Payment: %s"),
                Map.entry("ev:", "Equivalent variation: %s"),
                Map.entry("naive:", "Least squares: %s"));
    }
}
