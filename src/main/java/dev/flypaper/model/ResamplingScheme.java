package dev.flypaper.model;

import dev.flypaper.message.Labelled;
import dev.flypaper.message.MessageText;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The ways to resample. Only {@code Resampler.of} tells them apart by name; other code asks for a property. */
public enum ResamplingScheme implements Labelled {
    PAIRS(Property.FLIPS_FOR_TESTS),
    POISSON(Property.PARTITIONABLE),
    BAYESIAN(Property.PARTITIONABLE, Property.KEEPS_EVERY_ROW),
    PARAMETRIC(Property.REDRAWS, Property.KEEPS_EVERY_ROW, Property.IGNORES_CLUSTERS),
    WILD(Property.REDRAWS, Property.KEEPS_EVERY_ROW, Property.KEEPS_RESIDUAL_SIZES),
    SURVEY(Property.PARTITIONABLE, Property.FOLLOWS_DESIGN),
    JACKKNIFE(Property.PARTITIONABLE, Property.FOLLOWS_DESIGN, Property.VARIANCE_ONLY, Property.ALLOWS_FOR_FEW_UNITS),
    SUPPLIED(Property.PARTITIONABLE, Property.VARIANCE_ONLY, Property.READS_WEIGHTS);

    /** What the rest of the program must know of a scheme. */
    public enum Property {
        /** It draws outcomes anew, which a model must know how to do. Other schemes are weights, and serve all. */
        REDRAWS,
        /** It does not need all the rows in one place. */
        PARTITIONABLE,
        KEEPS_EVERY_ROW,
        IGNORES_CLUSTERS,
        /** It is right in small strata, and counts the units that have no row left. It needs two units in each. */
        FOLLOWS_DESIGN,
        /** Its replicates are fixed in number, and give a variance but no sampling distribution. */
        VARIANCE_ONLY,
        /** Its interval's degrees of freedom follow each term's effective units. */
        ALLOWS_FOR_FEW_UNITS,
        READS_WEIGHTS,
        /** It barely moves a variance or a correlation. */
        KEEPS_RESIDUAL_SIZES,
        /** Its own draws reject a true null up to twice too often, so tests take theirs from the wild scheme. */
        FLIPS_FOR_TESTS
    }

    @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
    private final Set<Property> properties;

    ResamplingScheme(Property... properties) {
        this.properties = Set.of(properties);
    }

    /** The labels of those that pass a test, for a message. */
    public static String labels(Predicate<ResamplingScheme> test) {
        return MessageText.list(
                Stream.of(values()).filter(test).map(ResamplingScheme::label).toList());
    }

    public boolean has(Property property) {
        return properties.contains(property);
    }

    /** Whether its replicates stand for new samples that all specifications share, so that a choice among those can be repeated. */
    public boolean repeatsChoices() {
        return !redraws() && !has(Property.VARIANCE_ONLY);
    }

    /** Whether each replicate leaves a random part of the rows out. */
    public boolean leavesRowsOut() {
        return repeatsChoices() && !has(Property.KEEPS_EVERY_ROW);
    }

    public boolean redraws() {
        return has(Property.REDRAWS);
    }
}
