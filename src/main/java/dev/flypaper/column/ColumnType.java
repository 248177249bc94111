package dev.flypaper.column;

/** What a column holds. */
public enum ColumnType {
    NUMBER,
    TEXT,
    /** Text whose levels are in the order of their codes, as in Stata. */
    LABELLED
}
