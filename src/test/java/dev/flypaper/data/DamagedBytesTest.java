package dev.flypaper.data;

import static dev.flypaper.data.Reads.refused;
import static dev.flypaper.data.Reads.regressors;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.api.InputException;
import dev.flypaper.numeric.RandomStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Damaged input is either read or refused in words of its own: never a crash, a hang or a runtime error in disguise. */
@Timeout(120)
class DamagedBytesTest {
    private static final byte[] TEXT =
            "Title\r\ntown;x;y\r\n\"A;\n\"\"b\";1.234,5;7%\r\nZürich;NA;(2,5%)\r\nC;-1e3;\r\n"
                    .getBytes(StandardCharsets.UTF_8);
    private static final byte[] SIGNS = "\0\"\n\r;,.\t-e9 \u007f".getBytes(StandardCharsets.UTF_8);

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "text",
                "wide",
                "gzip",
                "people_114.dta",
                "people_117.dta",
                "people_119.dta",
                "survey_118.dta",
                "people.xlsx"
            })
    void isReadOrRefused(String kind) throws IOException {
        byte[] sound = switch (kind) {
            case "text" -> TEXT;
            case "wide" -> new String(TEXT, StandardCharsets.UTF_8).getBytes(StandardCharsets.UTF_16);
            case "gzip" -> FilesTest.gzip(TEXT);
            default -> Files.readAllBytes(Reads.resource(kind));
        };
        RandomStream random = new RandomStream(RandomStream.key(kind));
        int refusals = 0;
        for (int trial = 0; trial < Integer.getInteger("trials", 150); trial++) {
            Path file = Reads.write(folder.resolve("damaged"), damage(sound, random));
            try {
                DataSource source = Reads.open(file, "");
                assertThat(source.cells())
                        .isNotEmpty()
                        .allMatch(row -> row.length == source.columns().size());
            } catch (InputException e) {
                refusals++;
                assertThat(e.getCause() instanceof IndexOutOfBoundsException
                                || e.getCause() instanceof NullPointerException)
                        .as("trial %d: %s", trial, e.getMessage())
                        .isFalse();
            }
        }
        assertThat(refusals).isPositive();
    }

    @ParameterizedTest
    @ValueSource(strings = {"people_114.dta", "people_119.dta", "people.xlsx"})
    void aTruncatedFileIsAlwaysRefused(String name) throws IOException {
        byte[] sound = Files.readAllBytes(Reads.resource(name));
        for (int length = 20; length < sound.length; length += 97) {
            Path file = Reads.write(folder.resolve(name), Arrays.copyOf(sound, length));
            refused(() -> Reads.open(file, "")).hasMessageContaining("truncated");
        }
    }

    @Test
    void aJumbledExpressionIsParsedOrRefused() {
        String[] words =
                "x y town ( ) ( ) , + - * / = < and not in is null case when then else end if ln factor cast as int 'a' 1 2.5 ` between"
                        .split(" ", -1);
        DataSource source = Reads.csv(folder, "x,y,town\n1,0,a\n,2,b\n", "");
        RandomStream random = new RandomStream(3);
        int refusals = 0;
        for (int trial = 0; trial < Integer.getInteger("trials", 60); trial++) {
            String expression = IntStream.rangeClosed(0, random.nextInt(6))
                    .mapToObj(i -> words[random.nextInt(words.length)])
                    .collect(Collectors.joining(" "));
            try (EvaluatedData table = EvaluatedData.of(source, List.of(regressors(expression)))) {
                assertThat(table.rows()).isEqualTo(2);
            } catch (InputException e) {
                refusals++;
                assertThat(e).hasMessageStartingWith("In model.x");
            }
        }
        assertThat(refusals).isPositive();
    }

    private static byte[] damage(byte[] sound, RandomStream random) {
        byte[] bytes = Arrays.copyOf(sound, random.nextInt(5) == 0 ? 1 + random.nextInt(sound.length) : sound.length);
        for (int hits = 1 + random.nextInt(4); hits > 0; hits--) {
            bytes[random.nextInt(bytes.length)] =
                    random.nextInt(2) == 0 ? SIGNS[random.nextInt(SIGNS.length)] : (byte) random.nextInt(256);
        }
        return bytes;
    }
}
