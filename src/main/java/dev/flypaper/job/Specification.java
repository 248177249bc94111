package dev.flypaper.job;

import dev.flypaper.api.InputException;
import dev.flypaper.inference.TermExpression;
import dev.flypaper.inference.resampling.SamplingDesign;
import dev.flypaper.io.input.DataOptions;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.DataRequirements;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.Settings;
import dev.flypaper.model.Variable;
import dev.flypaper.model.likelihood.StartOptions;
import dev.flypaper.numeric.Concat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.io.IOCase;

/**
 * One cell of a job's grid, validated.
 *
 * @param choices by axis, in alphabetical order
 * @param settings the job with those choices laid over it
 * @param tests by name, formulas that are all 0 under the null
 */
public record Specification(
        Map<String, String> choices,
        Settings settings,
        DataOptions data,
        SamplingDesign sampling,
        ModelSpec model,
        BootstrapOptions bootstrap,
        StartOptions search,
        Map<String, TermExpression> derived,
        Map<String, List<TermExpression>> tests,
        List<Surface> surfaces) {

    /** The blocks that can differ between specifications. */
    static final List<String> BLOCKS = List.of("data", "model", "bootstrap", "starts", "derived", "tests", "surfaces");

    private static final int MOST_STARTS = 1_000_000;

    static Specification read(
            Map<String, String> choices, Settings job, String folder, Function<Settings, ModelSpec> models) {
        DataOptions data = DataOptions.read(job.block("data"), folder);
        // These are used only once the data is open, but a wrong type should be refused before that.
        job.block("data").optionalText("where");
        job.block("data").optionalText("subpopulation");
        job.block("data").block("base");
        ModelSpec model = models.apply(job.block("model"));
        checkPairings(job, model, BootstrapOptions.read(job.block("bootstrap")).scheme());
        BootstrapOptions bootstrap = BootstrapOptions.read(job.block("bootstrap"), model);
        Settings derived = job.block("derived");
        Map<String, TermExpression> formulas = new LinkedHashMap<>();
        derived.keys()
                .forEach(name -> formulas.put(name, TermExpression.parse(derived.pathOf(name), derived.text(name))));
        SamplingDesign sampling = sampling(job.block("data"), job.block("bootstrap"), model);
        StartOptions starts = search(job.block("starts"));
        List<Surface> surfaces = Surface.readAll(job.block("surfaces"));
        return new Specification(
                choices, job, data, sampling, model, bootstrap, starts, formulas, tests(job.block("tests")), surfaces);
    }

    private static Map<String, List<TermExpression>> tests(Settings block) {
        Map<String, List<TermExpression>> tests = new LinkedHashMap<>();
        for (String name : block.keys()) {
            if (block.texts(name).isEmpty()) {
                throw block.fault(name, "is empty. List the formulas that are 0 under the null, such as [\"a - b\"].");
            }
            tests.put(
                    name,
                    block.texts(name).stream()
                            .map(formula -> TermExpression.parse(block.pathOf(name), formula))
                            .toList());
        }
        return tests;
    }

    /** With its replicate weights, if it has any, found among the data's columns and the job's. */
    public Specification among(List<String> columns) {
        Settings block = settings.block("bootstrap");
        if (!block.has("weights")) {
            return this;
        }
        List<String> all = Concat.join(columns, List.copyOf(data.columns().keySet())).stream()
                .distinct()
                .toList();
        Set<String> chosen = new LinkedHashSet<>();
        for (String entry : block.texts("weights")) {
            boolean pattern = entry.matches("[^\\s]*[*?][^\\s]*") && !all.contains(entry);
            List<String> matches = !pattern
                    ? List.of(entry)
                    : all.stream()
                            .filter(name -> FilenameUtils.wildcardMatch(name, entry, IOCase.INSENSITIVE))
                            // The full sample's weight often shares the replicates' prefix.
                            .filter(name -> sampling.weights() == null
                                    || !name.equalsIgnoreCase(sampling.weights().expression()))
                            .toList();
            if (matches.isEmpty()) {
                throw block.fault(
                        "weights",
                        "has the pattern '" + entry + "', which matches no column. The columns are: "
                                + MessageText.list(all) + ".");
            }
            chosen.addAll(matches);
        }
        if (chosen.size() < 2) {
            throw block.fault(
                    "weights",
                    "gives " + MessageText.count(chosen.size(), "column") + ", but a variance needs two or more.");
        }
        List<Variable> supplied = chosen.stream()
                .map(name -> new Variable(name, Variable.Kind.REPLICATE_WEIGHT, block.pathOf("weights")))
                .toList();
        return new Specification(
                choices,
                settings,
                data,
                sampling.withSupplied(supplied),
                model,
                bootstrap.withReplicates(supplied.size()),
                search,
                derived,
                tests,
                surfaces);
    }

    static String id(Map<String, String> choices) {
        return choices.isEmpty()
                ? "base"
                : choices.entrySet().stream()
                        .map(axis -> axis.getKey() + "=" + axis.getValue())
                        .collect(Collectors.joining(","));
    }

    public String id() {
        return id(choices);
    }

    public Optional<String> where() {
        return settings.block("data").optionalText("where");
    }

    public Optional<String> subpopulation() {
        return settings.block("data").optionalText("subpopulation");
    }

    /** The model's needs, and the variables of sampling. */
    public DataRequirements needs() {
        DataRequirements own = model.needs();
        // A mean never changes the sample, so its values may be missing here.
        return own.with(
                Concat.join(
                        own.variables(),
                        sampling.variables(),
                        averaged().stream().map(each -> each.onlyWith(each)).toList()),
                own.differentiated());
    }

    /** The expressions of the data whose means its formulas use. */
    public List<Variable> averaged() {
        Map<String, Variable> found = new LinkedHashMap<>();
        BiConsumer<String, TermExpression> add = (key, formula) -> formula.averaged()
                .forEach(each ->
                        found.putIfAbsent(TermExpression.meanOf(each), new Variable(each, Variable.Kind.NUMBER, key)));
        derived.forEach((name, formula) -> add.accept("derived." + name, formula));
        tests.forEach((name, formulas) -> formulas.forEach(formula -> add.accept("tests." + name, formula)));
        return List.copyOf(found.values());
    }

    public TermLabels labels() {
        return new TermLabels(TableOptions.of(settings).labels(), model.phrases());
    }

    /** By factor, the level that the job makes its base. */
    public Map<String, String> bases() {
        Settings block = settings.block("data").block("base");
        return block.keys().stream().collect(Collectors.toMap(key -> key, block::text));
    }

    private static void checkPairings(Settings job, ModelSpec model, ResamplingScheme scheme) {
        String type = job.block("model").text("type");
        if (scheme.redraws() && !model.redrawScheme().equals(Optional.of(scheme))) {
            throw new InputException("bootstrap.scheme = " + scheme.label() + " does not serve this " + type
                    + " model. Allowed: " + ResamplingScheme.labels(each -> !each.redraws())
                    + model.redrawScheme().map(other -> ", " + other.label()).orElse("") + ".");
        }
        for (String key : List.of("starts", "surfaces")) {
            if (model.fixed().isEmpty() && !job.block(key).keys().isEmpty()) {
                throw job.fault(
                        key, "serves likelihood models, but " + type + " is fitted by least squares. Remove it.");
            }
        }
    }

    private static SamplingDesign sampling(Settings data, Settings bootstrap, ModelSpec model) {
        if (data.has("weights") && data.has("counts")) {
            throw data.fault(
                    "weights",
                    "and data.counts are both set. Use weights for sampling weights or counts for frequencies.");
        }
        Variable cluster = bootstrap.has("cluster")
                ? Variable.of(Variable.Kind.KEY, bootstrap, "cluster")
                : model.defaultCluster()
                        .map(name -> new Variable(name, Variable.Kind.KEY, "model"))
                        .orElse(null);
        return new SamplingDesign(
                data.has("weights") ? Variable.of(Variable.Kind.WEIGHT, data, "weights") : null,
                data.has("counts") ? Variable.of(Variable.Kind.COUNT, data, "counts") : null,
                cluster,
                bootstrap.has("strata") ? Variable.of(Variable.Kind.LABEL, bootstrap, "strata") : null,
                1);
    }

    private static StartOptions search(Settings starts) {
        starts.allow("grid", "sobol", "effort");
        Settings block = starts.block("grid");
        Map<String, double[]> grid = new LinkedHashMap<>();
        double count = 1;
        for (String name : block.keys()) {
            count *= block.isBlock(name)
                    ? Range.read(block.block(name)).steps()
                    : block.items(name).size();
            if (count == 0) {
                throw block.fault(name, "is empty. List the values to start from.");
            }
        }
        JobLimits.require(count, MOST_STARTS, "starts.grid has", "starts");
        for (String name : block.keys()) {
            grid.put(name, block.isBlock(name) ? Range.read(block.block(name)).values() : block.numbers(name));
        }
        double effort = starts.number("effort", 1);
        if (!(effort >= 0 && effort <= 100)) {
            throw starts.fault(
                    "effort", "is " + starts.text("effort") + ", but must be from 0 to 100; the default is 1.");
        }
        return new StartOptions(grid, (int) starts.whole("sobol", 0, 0, MOST_STARTS), effort);
    }
}
