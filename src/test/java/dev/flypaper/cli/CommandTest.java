package dev.flypaper.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.Workbench;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A test of whole commands, with a scratch folder. */
abstract class CommandTest {
    static final String PROBIT = Workbench.PROBIT;

    Path scratch;
    Workbench bench;

    @BeforeEach
    void openWorkbench(@TempDir Path folder) {
        scratch = folder;
        bench = new Workbench(folder);
    }

    static void assertAgree(double[] actual, double[] expected, double relative) {
        assertThat(actual).hasSameSizeAs(expected).isNotEmpty();
        for (int i = 0; i < expected.length; i++) {
            assertThat(actual[i])
                    .isCloseTo(
                            expected[i],
                            within(Double.isNaN(expected[i]) ? 0 : relative * Math.abs(expected[i]) + 1e-13));
        }
    }
}
