package dev.flypaper.message;

import java.util.Locale;

/** An enum whose constants users read and write in lower case, with hyphens between words. */
public interface Labelled {
    String name();

    default String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
