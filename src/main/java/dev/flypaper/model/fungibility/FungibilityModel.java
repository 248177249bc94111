package dev.flypaper.model.fungibility;

import dev.flypaper.api.InputException;
import dev.flypaper.design.Columns;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.DataRequirements;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.ModelType;
import dev.flypaper.model.Settings;
import dev.flypaper.model.TermRole;
import dev.flypaper.model.Variable;
import dev.flypaper.model.leastsquares.PreconditionedCholeskyQr;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.List;
import java.util.Set;

/** The keys of McGuire's (1978) model of the fungible share of grants, and its checks of the data.
 *
 * @param priced the sectors with price effects, in the order of all the sectors
 */
public record FungibilityModel(
        Variable resources, List<Sector> sectors, List<Sector> priced, List<Variable> x, List<Variable> instruments)
        implements ModelSpec, Serializable {
    public static final ModelType TYPE = new ModelType(
            "fungibility",
            List.of("resources", "sectors", "x", "instruments", "price-effects"),
            FungibilityModel::read);

    private static final String ADVICE = "Remove or replace it.";

    private static FungibilityModel read(Settings model) {
        List<Sector> sectors =
                model.blocks("sectors").stream().map(Sector::read).toList();
        List<String> names = Sector.names(sectors);
        if (sectors.isEmpty()) {
            throw model.fault("sectors", "is required: list each as { name, own, grant }.");
        }
        if (Set.copyOf(names).size() < names.size()) {
            throw model.fault(
                    "sectors", "has two of the same name: " + MessageText.list(names) + ". Give each its own.");
        }
        List<String> priced = model.distinctTexts("price-effects");
        for (String name : priced) {
            if (!names.contains(name)) {
                throw model.fault(
                        "price-effects",
                        "lists '" + name + "', which is not a sector." + MessageText.choices(name, names));
            }
        }
        List<Variable> instruments = Variable.regressors(model, "instruments");
        if (instruments.isEmpty() && !priced.isEmpty()) {
            throw model.fault("instruments", "is empty: too few instruments. Each price effect needs one.");
        }
        FungibilityModel spec = new FungibilityModel(
                Variable.number(model, "resources"),
                sectors,
                sectors.stream()
                        .filter(sector -> priced.contains(sector.name()))
                        .toList(),
                Variable.regressors(model, "x"),
                // Model I has no use for them, but a grid over the models names them once for all.
                priced.isEmpty() ? List.of() : instruments);
        SampleChecks.requireOneRole(spec.needs().variables());
        return spec;
    }

    @Override
    public DataRequirements needs() {
        return new DataRequirements(Concat.join(outcomes(), exogenous(), instruments), List.of());
    }

    @Override
    public List<Variable> outcomes() {
        return sectors.stream().map(Sector::own).toList();
    }

    @Override
    public TermRole role(String term) {
        return term.startsWith("phi:") ? TermRole.HEADLINE : TermRole.COEFFICIENT;
    }

    @Override
    public Estimator<?> bind(Schema schema, WeightedSample<ModelFrame> rows, RegressorDerivatives derivatives) {

        IvDesign design = IvDesign.of(this, schema);
        SampleChecks.requireInstruments(design.instruments().size(), "price effect", Sector.names(priced));
        priced.forEach(sector -> requireSpending(rows, sector));
        List<String> terms =
                SampleChecks.distinctTerms(Concat.join(design.coefficientNames(), StructuralParameters.names(this)));
        SampleChecks.requireRows(
                rows, Math.max(design.known(), design.equations().size()) + 1);
        WeightedSample<Columns> columns = rows.map((frame, weights) -> design.firstColumns(frame));
        QrFactor first = Columns.factor(columns);
        double[][] ratios = SampleChecks.onSample(() -> design.fitRatios(first), ADVICE);
        QrFactor second = Columns.factor(columns.map((block, weights) -> design.secondColumns(block, ratios)));
        SampleChecks.onSample(() -> design.equations().solve(second), ADVICE);
        return new FungibilityEstimator(
                design, new PreconditionedCholeskyQr(first), new PreconditionedCholeskyQr(second), terms);
    }

    private static void requireSpending(WeightedSample<ModelFrame> rows, Sector sector) {
        SampleChecks.rowsWhere(rows, (frame, row) -> !(sector.total(frame, row) > 0))
                .ifPresent(where -> {
                    throw new InputException("The sector '" + sector.name() + "' has no matching ratio on " + where
                            + ", where own spending plus the grant is zero or negative. Correct the data, or leave such rows"
                            + " out with data.where.");
                });
    }

    /** The regressors after the constant. */
    List<Variable> exogenous() {
        return Concat.join(
                List.of(resources), sectors.stream().map(Sector::grant).toList(), x);
    }
}
