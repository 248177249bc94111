package dev.flypaper.message;

import java.util.regex.Pattern;

/** Keeps the secrets that a URI can hold out of whatever is printed or written. */
public final class Credentials {
    private static final Pattern PASSWORD = Pattern.compile("(?<=\\w://)[^\\s/:@]*:(?!\\d+/)[^\\s@\"]+(?=@)");

    private static final Pattern TOKEN = Pattern.compile(
            "(?i)(\\w://[^\\s\"?]*\\?)(?=[^\\s\"]*(sig|signature|token|credential|password|secret|key)=)[^\\s\"']+");

    private Credentials() {}

    /** Replaces a URI's user and password, and any query that holds a signature or a token. */
    public static String redact(String text) {
        return text.contains("://")
                ? TOKEN.matcher(PASSWORD.matcher(text).replaceAll("***")).replaceAll("$1***")
                : text;
    }
}
