package dev.flypaper.data;

import static dev.flypaper.data.Reads.rows;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.api.InputException;
import dev.flypaper.numeric.RandomStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Altered copies of a file give the right values or an {@link InputException}. The right values are the original's. */
@Timeout(120)
class AlteredFilesTest {
    private static final int TRIALS = Integer.getInteger("trials", 200);
    private static final List<String> TOWNS =
            List.of("Bern", "São Paulo", "a,b", "c;d", "say \"hi\"", "two\nlines", "x|y", "it's");
    private static final byte[] SIGNS = "\0\"\n\r;,.\t-e9 \u007f".getBytes(UTF_8);

    @TempDir
    Path folder;

    private static <T> T pick(RandomStream random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** The rows, or nothing if the file is refused in our own words. */
    private List<String> read(byte[] bytes) {
        try {
            return rows(Reads.open(Reads.write(folder.resolve("altered"), bytes), ""));
        } catch (InputException e) {
            assertThat(e.getCause() instanceof RuntimeException).as("%s", e).isFalse();
            return List.of();
        }
    }

    @Test
    void aTableReadsTheSameInEveryDialect() throws IOException {
        RandomStream random = new RandomStream(1);
        for (int trial = 0; trial < TRIALS; trial++) {
            String separator = pick(random, List.of(",", ";", "\t", "|", ", ", " "));
            String end = pick(random, List.of("\n", "\r\n", "\r", "\n\n"));
            boolean quoteAll = random.nextInt(3) == 0;
            boolean comma = random.nextInt(3) == 0;
            StringBuilder text =
                    new StringBuilder(separator.equals(" ") ? "" : pick(random, List.of("", "Table 1" + end)));
            text.append(String.join(separator, "id", "town", "x")).append(end);
            List<String> expected = new ArrayList<>();
            for (int row = 3 + random.nextInt(8); row > 0; row--) {
                String x = (random.nextInt(2000) - 1000) + pick(random, List.of(".5", ".25", ".0625"));
                String town = pick(random, TOWNS);
                expected.add(row + "|" + town + "|" + x);
                text.append(Stream.of(String.valueOf(row), town, comma ? x.replace('.', ',') : x)
                                .map(cell -> quoteAll || !cell.matches("[-.\\w]*")
                                        ? '"' + cell.replace("\"", "\"\"") + '"'
                                        : cell)
                                .collect(Collectors.joining(separator)))
                        .append(row > 1 || random.nextInt(2) == 0 ? end : "");
            }
            byte[] bytes = text.toString()
                    .getBytes(Charset.forName(pick(random, List.of("UTF-8", "UTF-16", "UTF-16LE", "windows-1252"))));
            assertThat(read(random.nextInt(4) == 0 ? FilesTest.gzip(bytes) : bytes))
                    .as("%s", text)
                    .isEqualTo(expected);
        }
    }

    @Test
    void harmToOneLineOfTextChangesNoOther() {
        List<String> lines = IntStream.range(0, 12)
                .mapToObj(i -> i + ",town" + i + "," + i + ".5")
                .toList();
        RandomStream random = new RandomStream(2);
        int accepted = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            int harmed = random.nextInt(lines.size());
            byte[] line = lines.get(harmed).getBytes(UTF_8);
            line[random.nextInt(line.length)] =
                    random.nextInt(2) == 0 ? SIGNS[random.nextInt(SIGNS.length)] : (byte) random.nextInt(256);
            List<String> altered = new ArrayList<>(lines);
            altered.set(harmed, new String(line, ISO_8859_1));
            List<String> found =
                    new ArrayList<>(read(("id,town,x\n" + String.join("\n", altered)).getBytes(ISO_8859_1)));
            if (!found.isEmpty()) {
                accepted++;
                assertThat(found).as("%s", altered).hasSameSizeAs(lines);
                found.remove(harmed);
                altered.remove(harmed);
                assertThat(found)
                        .isEqualTo(altered.stream()
                                .map(each -> each.replace(',', '|'))
                                .toList());
            }
        }
        assertThat(accepted).isBetween(1, TRIALS - 1);
    }

    /** Stata has no checksum, so a byte may change a value, a label or a type. It must never add or lose a row unseen. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "old_105.dta",
                "old_108.dta",
                "old_110.dta",
                "old_111.dta",
                "old_113.dta",
                "people_117.dta",
                "survey_118.dta"
            })
    void aStataFileWithAnAlteredByteKeepsItsRowsOrIsRefused(String name) throws IOException {
        byte[] sound = Files.readAllBytes(Reads.resource(name));
        List<String> expected = read(sound);
        RandomStream random = new RandomStream(RandomStream.key(name));
        int unchanged = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            byte[] bytes = sound.clone();
            // Any other start is no Stata file.
            bytes[12 + random.nextInt(bytes.length - 12)] = (byte) random.nextInt(256);
            List<String> found = read(bytes);
            assertThat(found.size()).isIn(0, expected.size());
            unchanged += found.equals(expected) ? 1 : 0;
        }
        assertThat(unchanged).isBetween(TRIALS / 4, TRIALS - 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"old_105.dta", "people_119.dta"})
    void inGzipAnyAlterationIsHarmlessOrRefused(String name) throws IOException {
        byte[] sound = FilesTest.gzip(Files.readAllBytes(Reads.resource(name)));
        List<String> expected = read(sound);
        RandomStream random = new RandomStream(RandomStream.key(name));
        for (int trial = 0; trial < TRIALS; trial++) {
            byte[] bytes =
                    Arrays.copyOf(sound, random.nextInt(4) == 0 ? 3 + random.nextInt(sound.length - 3) : sound.length);
            bytes[2 + random.nextInt(bytes.length - 2)] = (byte) random.nextInt(256);
            assertThat(read(bytes)).isIn(List.of(), expected);
        }
    }
}
