package dev.flypaper.optimize;

import java.util.List;

/**
 * Where a maximization ended, and why.
 *
 * @param binding the constraints that hold the point back, or that an infeasible start breaks
 * @param direction where the function is flat or rises for ever; otherwise empty. A maximum has one only when
 *     it lies at the edge of a flat region
 */
public record OptimizationResult(
        Termination termination,
        double[] point,
        double value,
        int iterations,
        List<Constraint> binding,
        double[] direction) {

    /** Each way of ending has its own diagnosis. */
    public enum Termination {
        MAXIMUM(""),
        INFEASIBLE("the start is infeasible"),
        NOT_FINITE("the likelihood is zero or undefined at the start"),
        FLAT("the likelihood is flat in some direction, so a parameter is not identified"),
        RUNAWAY("the likelihood keeps rising as a parameter grows without bound"),
        STALLED("no step raised the likelihood, though its gradient was not zero"),
        EXHAUSTED("the search did not converge");

        private final String reason;

        Termination(String reason) {
            this.reason = reason;
        }

        public String reason() {
            return reason;
        }
    }

    static OptimizationResult unconverged(double[] point, double value, int iterations) {
        return new OptimizationResult(Termination.EXHAUSTED, point, value, iterations, List.of(), new double[0]);
    }

    public boolean converged() {
        return termination == Termination.MAXIMUM;
    }

    /** Counting the iterations of an earlier search that it finished, and with a direction that was found flat. */
    public OptimizationResult after(OptimizationResult earlier, double[] flat) {
        return new OptimizationResult(termination, point, value, earlier.iterations + iterations, binding, flat);
    }
}
