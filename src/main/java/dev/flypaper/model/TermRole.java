package dev.flypaper.model;

import dev.flypaper.message.Labelled;

/** The part that a term plays in its model. */
public enum TermRole implements Labelled {
    /** The answer that most readers of this model come for. */
    HEADLINE,
    /** A parameter of the theory, such as the effect of price on demand. */
    STRUCTURAL,
    /** Any other term. */
    COEFFICIENT,
    /** The mean outcome under a policy, named by what follows the first colon. */
    SCENARIO,
    /** The standard deviation of the outcome under a policy, named in the same way. */
    SCENARIO_SD
}
