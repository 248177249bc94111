package dev.flypaper.column;

import java.util.Locale;

/** What a column holds. */
public enum ColumnType {
    NUMBER,
    /** True or false, held as 1 or 0. Expressions make these; readers declare such a column a number. */
    TRUTH,
    TEXT,
    /** Text whose levels are in the order of their codes, as in Stata. */
    LABELLED,
    /** Days, held as ISO text such as 2020-01-31. */
    DATE,
    /** Moments, held as ISO text that {@link Dates} reads. Midnight may be written as a date alone. */
    TIMESTAMP;

    public boolean isNumeric() {
        return this == NUMBER || this == TRUTH;
    }

    public boolean isDate() {
        return this == DATE || this == TIMESTAMP;
    }

    /** Whether its values are held as text alone. */
    public boolean isHeldAsText() {
        return this == TEXT || isDate();
    }

    /** The type's name, for people. */
    public String word() {
        return this == LABELLED ? "text" : name().toLowerCase(Locale.ROOT);
    }
}
