package dev.flypaper.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

class ProgressMeterTest {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private long seconds;

    @Test
    void aTerminalGetsABarWithTheTimeRemaining() {
        assertThat(play(true))
                .contains("\r[######..................] 250 of 1,000 replicates (25%), 75 s left")
                .doesNotContain("\n")
                .endsWith("\r\033[K");
    }

    @Test
    void anythingElseGetsOccasionalPlainLines() {
        String text = play(false);
        assertThat(text).startsWith("100 of 1,000 replicates (10%), 90 s left").doesNotContain("\r", "\033");
        assertThat(text.lines()).hasSizeBetween(5, 10);
    }

    private String play(boolean interactive) {
        ProgressMeter meter = new ProgressMeter(
                new PrintStream(bytes, true, StandardCharsets.UTF_8), interactive, () -> seconds * 1_000_000_000);
        for (seconds = 0; seconds <= 100; seconds++) {
            meter.show("replicates", 10 * seconds, 1000);
        }
        return bytes.toString(StandardCharsets.UTF_8);
    }
}
