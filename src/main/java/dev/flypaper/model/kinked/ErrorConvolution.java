package dev.flypaper.model.kinked;

import dev.flypaper.numeric.Normal;

/**
 * How the two errors act on one kind of piece. With k the observed t less the desired t at ε = 0, a piece that is
 * chosen for ε in (lo, hi] has the density φ(u)/total · [Φ(z_hi) − Φ(z_lo)], where u = k/total and z = (ε − pull·k)/given.
 *
 * <p>Writing f for that density, and D = φ(u)/total, its derivative by a sigma is a combination of f·(u² − 1),
 * u·D·[φ(z_hi) − φ(z_lo)] and D·[z_hi·φ(z_hi) − z_lo·φ(z_lo)], whose weights are {@code byTaste} and {@code byNoise}.
 *
 * @param total the standard deviation of k
 * @param pull the slope of ε's mean on k
 * @param given the standard deviation of ε, given k
 * @param logPeak ln D at u = 0
 */
record ErrorConvolution(double total, double pull, double given, double logPeak, Weighing byTaste, Weighing byNoise) {
    /** The three weights, in the order above. */
    record Weighing(double mass, double flux, double moment) {
        double of(double massTerm, double fluxTerm, double momentTerm) {
            return mass * massTerm + flux * fluxTerm + moment * momentTerm;
        }
    }

    static ErrorConvolution onSegment(Preferences preferences) {
        double taste = preferences.taste();
        double noise = preferences.noise();
        double variance = taste * taste + noise * noise;
        double total = Math.sqrt(variance);
        return new ErrorConvolution(
                total,
                taste * taste / variance,
                taste * noise / total,
                Normal.LOG_PEAK - Math.log(total),
                new Weighing(taste / variance, -2 * noise / variance, -noise * noise / (taste * variance)),
                new Weighing(noise / variance, 2 * taste / variance, -taste * taste / (noise * variance)));
    }

    static ErrorConvolution atKink(Preferences preferences) {
        double taste = preferences.taste();
        double noise = preferences.noise();
        double logPeak = Normal.LOG_PEAK - Math.log(noise);
        return new ErrorConvolution(
                noise, 0, taste, logPeak, new Weighing(0, 0, -1 / taste), new Weighing(1 / noise, 0, 0));
    }
}
