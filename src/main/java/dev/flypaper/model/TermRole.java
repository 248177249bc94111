package dev.flypaper.model;

/** The part that a term plays in its model. */
public enum TermRole {
    /** The answer that most readers of this model come for. */
    HEADLINE,
    /** A parameter of the theory, such as the effect of price on demand. */
    STRUCTURAL,
    /** Any other term. */
    COEFFICIENT,
    /** The mean outcome under a policy, named by what follows the first colon. */
    SCENARIO
}
