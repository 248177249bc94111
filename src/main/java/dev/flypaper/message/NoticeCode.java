package dev.flypaper.message;

/** Every kind of notice. A code's label is a promise to users, so none is renamed. */
public enum NoticeCode implements Labelled {
    // The data, as it is read.
    NUMBER_FORMAT,
    ENCODING,
    MISSING_WORD,
    READ_AS_TEXT,
    LONG_QUOTE,
    TOTAL_ROW,
    SEVERAL_SHEETS,
    DUPLICATE_COLUMN,
    SECOND_HEADER,

    // Expressions, and the rows that they select.
    AMBIGUOUS_EXPRESSION,
    LOOSE_NAME,
    SIMILAR_LABELS,
    LONG_IDS,

    // The models.
    WEAK_INSTRUMENTS,
    EXACT_FIT,
    SEVERAL_MAXIMA,
    NARROW_SEARCH,
    BOUNDARY,
    AGAINST_THEORY,
    WEAK_DENOMINATOR,
    TEST_MISSING,
    INFLATED_TEST,
    NOT_RECOVERED,
    FIXED_PARAMETER,
    UNDEFINED,
    NOT_A_TEST,
    REDUNDANT_COLUMN,
    PERFECT_PREDICTION,
    ABSORBED_FACTOR,
    ENDOGENOUS_CONTROL,
    ROWS_AT_ZERO,
    ABSENT_BRACKETS(Level.INFO),
    MIXED_SCHEDULES,
    SCENARIO_ROWS(Level.INFO),
    WELFARE_COST(Level.INFO),

    // The job and its run.
    OVERLAPPING_AXES,
    INVALID_SPECIFICATION(Level.ERROR),
    NO_ESTIMATE(Level.ERROR),
    UNKNOWN_NAME,
    RECOMPUTED,
    EARLIER_ROWS,
    DROPPED_ROWS(Level.INFO),
    EXCLUDED_ROWS(Level.INFO),
    DIFFERENT_SAMPLES,
    NOT_COMPARABLE(Level.INFO),
    NOT_COMPARED,
    FEW_CLUSTERS,
    FEW_UNITS,
    ONE_UNIT,
    OWN_DUMMY(Level.INFO),
    SINGLETON_STRATA,
    SMALL_STRATA,
    REPLICATE_WEIGHTS,
    DESIGN_IGNORED,
    CLASSICAL_TESTS,
    INEXACT_TEST,
    SURFACE_OMITTED,
    HIGHER_POINT,
    MAXIMUM_ADOPTED,
    MANY_FAILED_REPLICATES,
    FAILED_REPLICATES(Level.INFO),
    BOUNDARY_REPLICATES(Level.INFO),
    WILD_UNDERSTATES,
    HEAVY_TAILS,
    BIASED_DRAWS,
    NO_REPLICATES,
    NO_ANALYTIC_ERROR,
    NO_INTERVAL,
    OTHER_INTERVAL,
    UNBOUNDED,
    FEW_DRAWS,
    UNDEFINED_DRAWS,
    INFINITE_DRAWS;

    /** How much a message matters. An error is a specification that could not be fitted. */
    public enum Level implements Labelled {
        ERROR,
        WARNING,
        INFO
    }

    private final Level level;

    NoticeCode() {
        this(Level.WARNING);
    }

    NoticeCode(Level level) {
        this.level = level;
    }

    public Level level() {
        return level;
    }

    public Notice of(String text) {
        return new Notice(this, text);
    }
}
