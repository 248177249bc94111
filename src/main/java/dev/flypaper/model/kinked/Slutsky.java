package dev.flypaper.model.kinked;

import dev.flypaper.optimize.Constraint;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.List;

/** The Slutsky condition on a whole sample, which keeps the probability of every piece from being negative. */
sealed interface Slutsky extends Serializable permits NamedSlutsky, WrittenSlutsky {
    /** Stands for no limit on γ. */
    double FAR = 1e6;

    /**
     * How far, in working units, a search stays inside the condition where some point is supported from one side only, as a jump
     * is. Its switch moves like the square root of the substitution effect, and so has no derivative where that is 0.
     */
    double MARGIN = 1e-4;

    /** A closed interval. */
    record Bounds(double low, double high) implements Serializable {
        Bounds within(Bounds other) {
            return new Bounds(Math.max(low, other.low), Math.min(high, other.high));
        }
    }

    /** The constraint of a sample. In {@code held}, a fixed parameter has its value and a free one is NaN. */
    static Slutsky of(
            WeightedSample<KinkedBlock> rows,
            KinkedSpec spec,
            ParameterIndex layout,
            double[] held,
            SampleScales scales) {
        boolean freeFlypaper = layout.hasFlypaper() && Double.isNaN(held[layout.flypaper()]);
        return spec.form() instanceof WrittenDemand written
                ? WrittenSlutsky.of(rows, written, spec.flypaper(), freeFlypaper, scales)
                : NamedSlutsky.of(rows, (DemandForm) spec.form(), spec.flypaper(), freeFlypaper);
    }

    /** The values that γ may take. */
    Bounds flypaper();

    /** Whether it applies anywhere. */
    boolean hasKinks();

    /** For messages. */
    String formula();

    /** Whether the θ that are held, with NaN for the others, break it by themselves. */
    boolean isBrokenBy(double[] effects, double gamma);

    /** In working coordinates. One that the free parameters cannot move is left out. */
    List<Constraint> constraints(double[] held, SampleScales scales);

    /** The θ, with those that are not held moved if need be to lie about this many working units inside the condition. */
    double[] feasible(double[] effects, double[] held, double gamma, double margin, SampleScales scales);
}
