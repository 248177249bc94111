package dev.flypaper.engine.summary;

import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.inference.intervals.Draws;
import dev.flypaper.inference.resampling.Jackknife;
import dev.flypaper.job.BootstrapOptions;
import dev.flypaper.model.ResamplingScheme;
import java.io.Serializable;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.IEEE754rUtils;
import org.jspecify.annotations.Nullable;

/**
 * The variance Σ c·(draw − estimate)² of a jackknife or of supplied weights.
 *
 * @param jackknife which gives each replicate's c, or else null
 * @param scale the c of supplied weights
 * @param degrees of freedom, before a term's effective units are allowed for
 * @param followsUnits whether they are allowed for
 */
record ReplicateVariance(@Nullable Jackknife jackknife, double scale, double degrees, boolean followsUnits)
        implements Serializable {
    /** Null for a scheme whose draws are a sampling distribution. */
    static @Nullable ReplicateVariance of(BoundSpecification<?> bound) {
        BootstrapOptions bootstrap = bound.bootstrap();
        if (!bootstrap.scheme().has(ResamplingScheme.Property.VARIANCE_ONLY)) {
            return null;
        }
        boolean leavesOut = bootstrap.scheme().has(ResamplingScheme.Property.ALLOWS_FOR_FEW_UNITS);
        boolean given = !Double.isNaN(bootstrap.degrees());
        double degrees =
                given ? bootstrap.degrees() : leavesOut ? bound.counts().degrees() : bootstrap.replicates() - 1;
        return new ReplicateVariance(
                leavesOut ? Jackknife.of(bound.counts().design()) : null,
                bootstrap.scale(),
                degrees,
                leavesOut && !given);
    }

    double weight(int replicate) {
        return jackknife == null ? scale : jackknife.scale(replicate);
    }

    /** The draws, moved to √c times their distance from the estimates. */
    double[] scaled(int replicate, double[] draws, double[] estimates) {
        double root = Math.sqrt(weight(replicate));
        return IntStream.range(0, draws.length)
                .mapToDouble(k -> estimates[k] + root * (draws[k] - estimates[k]))
                .toArray();
    }

    /** From draws that were {@link #scaled}. */
    static double error(Draws draws, double estimate) {
        double squares = (draws.count() - 1) * Math.pow(draws.deviation(), 2)
                + draws.count() * Math.pow(draws.mean() - estimate, 2);
        return squares > Math.pow(1e-14 * estimate, 2) * draws.count() ? Math.sqrt(squares) : Double.NaN;
    }

    double degrees(double effectiveUnits) {
        return followsUnits ? IEEE754rUtils.min(degrees, effectiveUnits - 1) : degrees;
    }
}
