package dev.flypaper.io.input;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.regex.Pattern;

/** Guesses at text that is not UTF-8 and whose encoding nothing names. */
public final class CodePage {
    public static final Charset WESTERN = Charset.forName("windows-1252");

    /**
     * Text of another code page, when read as Windows-1252, soon shows one of these: a sign that Western languages do
     * not use, a run of accented letters, an accented capital inside a word, or punctuation in place of a letter.
     */
    private static final Pattern UNLIKELY = Pattern.compile(
            "[^\\x00-\\x7f\u00c0-\u00cf\u00d1-\u00d6\u00d8-\u00dc\u00df-\u00ef\u00f1-\u00f6\u00f8-\u00fc"
                    + "\u00a0\u00a3\u00a7\u00aa\u00ab\u00b0\u00ba\u00bb\u20ac\u2018\u2019\u201c\u201d\u2013\u2014\u2026]"
                    + "|[\u00c0-\u00ff]{3}|\\p{Ll}[\u00c0-\u00de]|\\p{L}[\u00a3\u00ab\u00bb\u201c\u201d\u2026]\\p{Ll}|\u00a3\\p{Ll}");

    private CodePage() {}

    /** Whether text that was read as Windows-1252 looks right in it. */
    public static boolean isPlausible(String text) {
        return !UNLIKELY.matcher(text).find();
    }

    /** Whether the bytes are text in the charset. */
    public static boolean isValid(byte[] bytes, int from, int to, Charset charset) {
        for (int i = from; i < to; i++) {
            if (bytes[i] < 0) {
                byte[] again = new String(bytes, from, to - from, charset).getBytes(charset);
                return Arrays.equals(again, 0, again.length, bytes, from, to);
            }
        }
        return true;
    }
}
