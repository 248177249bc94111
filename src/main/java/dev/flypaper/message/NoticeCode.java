package dev.flypaper.message;

import java.util.Locale;

/** Every kind of notice. A code's label is a promise to users, so none is renamed. */
public enum NoticeCode {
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

    // The job and its run.
    OVERLAPPING_AXES;

    public Notice of(String text) {
        return new Notice(this, text);
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
