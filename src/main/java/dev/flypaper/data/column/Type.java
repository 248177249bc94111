package dev.flypaper.data.column;

/** What a column holds. */
public enum Type {
    NUMBER,
    TEXT,
    /** Text whose levels are in the order of their codes, as in Stata. */
    LABELLED
}
