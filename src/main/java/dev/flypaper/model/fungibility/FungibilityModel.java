package dev.flypaper.model.fungibility;

import dev.flypaper.api.InputException;
import dev.flypaper.design.Absorption;
import dev.flypaper.design.Design;
import dev.flypaper.design.RedundantColumn;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.DataRequirements;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.ModelType;
import dev.flypaper.model.Settings;
import dev.flypaper.model.TermRole;
import dev.flypaper.model.Variable;
import dev.flypaper.model.leastsquares.Controls;
import dev.flypaper.model.leastsquares.Factorizer;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.model.leastsquares.PreconditionedCholeskyQr;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.model.leastsquares.WithoutConstants;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The keys of McGuire's (1978) model of the fungible share of grants, and its checks of the data.
 *
 * @param priced the sectors with price effects, in the order of all the sectors
 * @param phi the variables by which every free fungible share moves
 */
public record FungibilityModel(
        Variable resources,
        List<Sector> sectors,
        List<Sector> priced,
        Controls controls,
        List<Variable> instruments,
        boolean joint,
        List<Variable> phi,
        boolean commonPhi)
        implements ModelSpec, Serializable {
    public static final ModelType TYPE = new ModelType(
            "fungibility",
            List.of(
                    "resources",
                    "sectors",
                    "x",
                    "absorb",
                    "instruments",
                    "price-effects",
                    "method",
                    "phi",
                    "common-phi"),
            FungibilityModel::read);

    static final String ADVICE = "Remove or replace it.";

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
        boolean joint = model.choice("method", List.of("separate", "joint")).equals("joint");
        if (!joint && (!model.texts("phi").isEmpty() || model.flag("common-phi"))) {
            throw model.fault(
                    model.flag("common-phi") ? "common-phi" : "phi",
                    "restricts the fungible shares across equations, which needs method = joint.");
        }
        if (joint && names.contains(JointParameters.PRIVATE)) {
            throw model.fault(
                    "sectors",
                    "has one named 'private', which the joint method keeps for private spending. Give it another name.");
        }
        FungibilityModel spec = new FungibilityModel(
                Variable.number(model, "resources"),
                sectors,
                sectors.stream()
                        .filter(sector -> priced.contains(sector.name()))
                        .toList(),
                Controls.read(model),
                // Model I has no use for them, but a grid over the models names them once for all.
                priced.isEmpty() ? List.of() : instruments,
                joint,
                priced.isEmpty() ? List.of() : Variable.regressors(model, "phi"),
                model.flag("common-phi"));
        SampleChecks.requireOneRole(Concat.join(spec.outcomes(), spec.income(), spec.controls.x(), spec.instruments));
        SampleChecks.requireOneRole(Concat.join(spec.outcomes(), spec.phi));
        return spec;
    }

    @Override
    public DataRequirements needs() {
        return controls.needs(variables(), List.of());
    }

    private List<Variable> variables() {
        return Concat.join(outcomes(), income(), controls.x(), instruments, phi);
    }

    @Override
    public List<String> prefixes(String key) {
        if (joint && !key.endsWith("instruments")) {
            return key.endsWith("phi")
                    ? List.of("phi:")
                    : Concat.join(Sector.names(sectors), List.of(JointParameters.PRIVATE)).stream()
                            .map(sector -> "need:" + sector + ":")
                            .toList();
        }
        Stream<String> slopes =
                Stream.concat(Stream.of(""), priced.stream().map(sector -> "match:" + sector.name() + ":"));
        return key.endsWith("instruments")
                ? List.of()
                : slopes.flatMap(slope -> sectors.stream().map(sector -> sector.name() + ":" + slope))
                        .toList();
    }

    @Override
    public List<RedundantColumn> redundant(Schema schema, WeightedSample<ModelFrame> rows) {
        return controls.redundant(schema, rows, Design.of(schema, Variable.expressions(income())), instruments);
    }

    @Override
    public List<Variable> outcomes() {
        return sectors.stream().map(Sector::own).toList();
    }

    @Override
    public TermRole role(String term) {
        if (term.matches("phi(:.*)?|pi") || (priced.isEmpty() && term.startsWith("pi:"))) {
            return TermRole.HEADLINE;
        }
        return term.matches("(beta|pi|dollar|relief|subsistence|elasticity):.*")
                        && !Sector.names(sectors).contains(term.substring(0, term.indexOf(':')))
                ? TermRole.STRUCTURAL
                : TermRole.ofPlain(term);
    }

    @Override
    public Estimator<?> bind(Schema schema, WeightedSample<ModelFrame> rows, RegressorDerivatives derivatives) {
        Absorption absorption = Absorption.of(controls.absorbed(schema), rows);
        IvDesign design = IvDesign.of(this, schema, absorption.dummies());
        SampleChecks.requireInstruments(design.instruments().size(), "price effect", Sector.names(priced));
        priced.forEach(sector -> requireSpending(rows, sector));
        if (joint) {
            return WithoutConstants.under(
                    absorption, JointEstimator.bind(JointDesign.of(this, schema), absorption, rows));
        }
        List<String> terms = SampleChecks.distinctTerms(
                Concat.join(design.coefficientNames(), StructuralParameters.names(this), FlypaperRatios.names(this)));
        SampleChecks.requireRows(
                rows, Math.max(design.ratios().known(), design.equations().size()) + absorption.rank());
        WeightedSample<OrthonormalBlock> blocks = rows.map((frame, weights) ->
                Factorizer.plain(absorption, frame, design.ratios().matrix(frame)));
        Factorizer.Factored first = design.ratios()
                .require(absorption, blocks, Concat.join(design.equations().exogenous(), design.instruments()));
        QrFactor second = Factorizer.exactly(absorption, blocks, design.secondColumns(first))
                .factor();
        SampleChecks.onSample(() -> design.equations().require(second), ADVICE);
        return WithoutConstants.under(
                absorption,
                new FungibilityEstimator(
                        design,
                        new Factorizer(absorption, new PreconditionedCholeskyQr(first.factor())),
                        new Factorizer(absorption, new PreconditionedCholeskyQr(second)),
                        terms));
    }

    private static void requireSpending(WeightedSample<ModelFrame> rows, Sector sector) {
        SampleChecks.rowsWhere(rows, (frame, row) -> !(sector.total(frame, row) > 0))
                .ifPresent(where -> {
                    throw new InputException("The sector '" + sector.name() + "' has no matching ratio on " + where
                            + ", where own spending plus the grant is zero or negative. Correct the data, or leave such rows"
                            + " out with data.where.");
                });
    }

    /** The regressors between the constant and x. */
    List<Variable> income() {
        return Concat.join(
                List.of(resources), sectors.stream().map(Sector::grant).toList());
    }

    @Override
    public Optional<String> title() {
        return Optional.of(
                joint
                        ? "fungibility, three-stage least squares"
                        : priced.isEmpty() ? "fungibility, least squares" : "fungibility, two-stage least squares");
    }

    @Override
    public Map<String, String> phrases() {
        return Map.ofEntries(
                Map.entry("phi", "Fungible share"),
                Map.entry("phi:", "Fungible share: %s"),
                Map.entry("pi", "Flypaper multiplier"),
                Map.entry("pi:", "Flypaper multiplier: %s"),
                Map.entry("beta:", "Marginal share: %s"),
                Map.entry("relief:", "Tax relief: %s"),
                Map.entry("subsistence:", "Subsistence: %s"),
                Map.entry("elasticity:", "Price elasticity: %s"),
                Map.entry("dollar:", "Of a grant dollar: %s"));
    }
}
