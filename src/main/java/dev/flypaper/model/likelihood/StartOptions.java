package dev.flypaper.model.likelihood;

import java.io.Serializable;
import java.util.Map;

/**
 * A job's {@code starts} block.
 *
 * @param grid values to cross, by parameter
 * @param sobol how many quasi-random starts to add
 * @param effort scales how widely each replicate searches; at 0 it starts only from the sample's estimate
 */
public record StartOptions(Map<String, double[]> grid, int sobol, double effort) implements Serializable {
    public static final StartOptions DEFAULT = new StartOptions(Map.of(), 0, 1);

    /** Whether the job names starts, in place of the model's own. */
    public boolean isExplicit() {
        return !grid.isEmpty() || sobol > 0;
    }

    public int gridSize() {
        return grid.isEmpty()
                ? 0
                : grid.values().stream().mapToInt(values -> values.length).reduce(1, Math::multiplyExact);
    }
}
