package dev.flypaper.run;

import java.util.Objects;

/** The program's version. */
public final class Version {
    private Version() {}

    /** From the jar's manifest. */
    public static String current() {
        return Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "unpackaged");
    }
}
