package dev.flypaper.io.stata;

import dev.flypaper.io.input.CodePage;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a file's text.
 *
 * @param encoding absent when neither the release nor the job gives it: text is then UTF-8 if it is valid as that, and
 *     else Windows-1252
 */
record DtaTextDecoder(@Nullable String encoding) implements Serializable {
    /** The text up to the first zero byte, without spaces at its ends. */
    String decode(byte[] bytes, int from, int most) {
        Charset charset = isGuessed(bytes, from, most) ? CodePage.WESTERN : charset();
        return new String(bytes, from, end(bytes, from, most) - from, charset).strip();
    }

    /** Whether the text is not valid in the encoding that it should have. */
    boolean isGuessed(byte[] bytes, int from, int most) {
        return !CodePage.isValid(bytes, from, end(bytes, from, most), charset());
    }

    private Charset charset() {
        return encoding == null ? StandardCharsets.UTF_8 : Charset.forName(encoding);
    }

    private static int end(byte[] bytes, int from, int most) {
        int end = from;
        while (end < from + most && bytes[end] != 0) {
            end++;
        }
        return end;
    }
}
