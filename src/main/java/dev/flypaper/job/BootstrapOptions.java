package dev.flypaper.job;

import dev.flypaper.api.InputException;
import dev.flypaper.inference.intervals.IntervalType;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.ResamplingScheme.Property;
import dev.flypaper.model.Settings;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * A job's {@code bootstrap} block, less the variables that {@link SamplingDesign} holds.
 *
 * @param scale what the supplied replicates' sum of squares is multiplied by, and otherwise NaN
 * @param degrees of freedom of the t interval, if the job gives them, and otherwise NaN
 */
public record BootstrapOptions(
        int replicates,
        long seed,
        ResamplingScheme scheme,
        double level,
        List<IntervalType> intervals,
        double scale,
        double degrees)
        implements Serializable {
    private static final int MOST_REPLICATES = 100_000_000;

    /** Validates the block for a model. */
    static BootstrapOptions read(Settings block, ModelSpec model) {
        BootstrapOptions given = read(block);
        ResamplingScheme scheme = given.scheme;
        for (String key : List.of("weights", "scale")) {
            if (block.has(key) != scheme.has(Property.READS_WEIGHTS)) {
                throw block.fault(
                        key,
                        block.has(key)
                                ? "serves only scheme = supplied, but the scheme is " + scheme.label() + "."
                                : "is required under scheme = supplied. It is "
                                        + (key.equals("scale")
                                                ? "the number in variance = scale · Σ(replicate − estimate)², which the survey's guide gives."
                                                : "a list of the columns of replicate weights, or a pattern such as \"rw*\"."));
            }
        }
        if (block.has("df") && !scheme.has(Property.VARIANCE_ONLY)) {
            throw block.fault(
                    "df",
                    "serves only these schemes: " + ResamplingScheme.labels(each -> each.has(Property.VARIANCE_ONLY))
                            + ".");
        }
        List<IntervalType> allowed = Stream.of(IntervalType.values())
                .filter(method -> serves(method, scheme, model))
                .toList();
        for (IntervalType method : given.intervals) {
            if (!allowed.contains(method)) {
                throw block.fault(
                        "intervals",
                        "cannot hold " + method.label() + " here: "
                                + switch (method) {
                                    case INVERTED -> "it needs scheme = wild, and least squares without instruments";
                                    case SIMULTANEOUS -> "it is given for the terms that the job's compare lists";
                                    case ANDERSON_RUBIN -> "it needs a linear model with one endogenous regressor";
                                    default -> "it does not go with the " + scheme.label() + " scheme";
                                }
                                + ". Allowed: "
                                + MessageText.list(allowed.stream()
                                        .map(IntervalType::label)
                                        .toList()) + ".");
            }
        }
        List<IntervalType> defaults = Stream.of(IntervalType.T, IntervalType.INVERTED, IntervalType.PERCENTILE)
                .filter(allowed::contains)
                .toList();
        return new BootstrapOptions(
                given.replicates,
                given.seed,
                scheme,
                given.level,
                given.intervals.isEmpty() ? defaults : given.intervals,
                given.scale,
                given.degrees);
    }

    /** Each key by itself, with no default for the intervals. */
    static BootstrapOptions read(Settings block) {
        block.allow(
                "replicates", "seed", "scheme", "cluster", "strata", "level", "intervals", "weights", "scale", "df");
        double level = block.number("level", 0.95);
        if (!(level > 0 && level < 1)) {
            throw block.fault("level", "is " + block.text("level") + ", but must lie between 0 and 1, such as 0.95.");
        }
        for (String key : List.of("scale", "df")) {
            if (block.number(key, 1) <= 0) {
                throw block.fault(key, "is " + block.text(key) + ", but must be above 0.");
            }
        }
        List<IntervalType> intervals = block.distinctTexts("intervals").stream()
                .map(word -> block.with("intervals", word).choice("intervals", IntervalType.class))
                .toList();
        return new BootstrapOptions(
                (int) block.whole("replicates", 999, 0, MOST_REPLICATES),
                block.whole("seed", 1, Long.MIN_VALUE, Long.MAX_VALUE),
                block.choice("scheme", ResamplingScheme.class),
                level,
                intervals,
                block.number("scale", Double.NaN),
                block.number("df", Double.NaN));
    }

    private static boolean serves(IntervalType method, ResamplingScheme scheme, ModelSpec model) {
        return switch (method) {
            case INVERTED -> scheme.has(Property.KEEPS_RESIDUAL_SIZES) && model.isRegression();
            case ANDERSON_RUBIN -> model.hasAndersonRubin();
            case SIMULTANEOUS -> false;
            default -> (method == IntervalType.T) == scheme.has(Property.VARIANCE_ONLY);
        };
    }

    /** For a scheme whose design decides how many there are. */
    public BootstrapOptions withReplicates(int count) {
        return new BootstrapOptions(count, seed, scheme, level, intervals, scale, degrees);
    }

    public boolean resamples() {
        return replicates > 0 || scheme.has(Property.VARIANCE_ONLY);
    }

    /** Refuses a scheme that needs all the rows in one place, which they are not for this reason. */
    public void requirePartitionable(String reason, String alternative) {
        if (!scheme.has(Property.PARTITIONABLE)) {
            throw new InputException(reason + ", but the " + scheme.label() + " scheme needs all the rows in one place."
                    + " Set bootstrap.scheme = poisson (or bayesian, or survey)" + alternative + ".");
        }
    }

    /** The block with its defaults spelled out, but for the intervals, whose default depends on the model. */
    public Settings spelledOut(Settings block) {
        return block.with("replicates", replicates)
                .with("seed", seed)
                .with("scheme", scheme.label())
                .with("level", level);
    }
}
