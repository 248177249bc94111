package dev.flypaper.expression;

/**
 * A doubt about what an expression means, which matters only if some row meets a condition.
 *
 * @param condition a truth, which is constant where the doubt does not depend on the data
 * @param fatal whether the expression is then refused, and not just warned of
 */
public record RowCheck(Expression condition, boolean fatal, String message) {}
