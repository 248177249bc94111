package dev.flypaper.job;

import dev.flypaper.api.InputException;
import java.util.Locale;

/** Refuses a job that is too large before any of it is built. */
final class JobLimits {
    static final int SPECIFICATIONS = 100_000;
    static final int SURFACE_POINTS = 10_000_000;

    private JobLimits() {}

    static void require(double count, int most, String subject, String things) {
        if (count > most) {
            String size = String.format(Locale.ROOT, "%,.0f %s, above the limit of %,d", count, things, most);
            throw new InputException(subject + " " + size + ". Use fewer steps, or split the job.");
        }
    }
}
