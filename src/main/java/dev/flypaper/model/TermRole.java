package dev.flypaper.model;

import dev.flypaper.design.Design;
import dev.flypaper.message.Labelled;

/** The part that a term plays in its model. */
public enum TermRole implements Labelled {
    /** The answer that most readers of this model come for. */
    HEADLINE,
    /** A parameter of the theory, such as the effect of price on demand. */
    STRUCTURAL,
    /** A constant, or a cut, which changes meaning with the base level of every factor. */
    INTERCEPT,
    /** A standard deviation, for which 0 is no hypothesis to test. */
    SIGMA,
    /** Any other term. */
    COEFFICIENT,
    /** The mean outcome under a policy, named by what follows the first colon. */
    SCENARIO,
    /** Another result of a policy, such as its cost, named in the same way. What precedes the colon says which. */
    SCENARIO_DETAIL,
    /** An average marginal effect. */
    MARGINAL_EFFECT,
    /** One of the job's own formulas, or a mean that they use. */
    DERIVED;

    /** Of a term that its model says nothing else about. */
    public static TermRole ofPlain(String term) {
        if (term.startsWith("derived:") || term.startsWith("mean(")) {
            return DERIVED;
        }
        return term.startsWith("ame:") ? MARGINAL_EFFECT : isConstant(term) ? INTERCEPT : COEFFICIENT;
    }

    public static boolean isConstant(String term) {
        return term.equals(Design.INTERCEPT) || term.endsWith(":" + Design.INTERCEPT);
    }
}
