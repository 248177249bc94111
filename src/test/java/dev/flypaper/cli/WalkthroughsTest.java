package dev.flypaper.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.Workbench;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Follows the manual's walkthroughs in a scratch copy of the project. A job that begins with a comment naming its file is written
 * there, or added to it, and each command of Flypaper's is run. Each line of the output that a page shows must have been printed.
 */
class WalkthroughsTest extends CommandTest {
    private static final Pattern BLOCK = Pattern.compile("(?s)```(\\w*)\n(.*?)```");
    private static final Pattern FILE = Pattern.compile("# (Add to )?(\\S+\\.conf)\n");
    private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");

    @ParameterizedTest
    @ValueSource(strings = {"tutorial", "recipes", "kinked-example", "functional-form", "models/labour-supply"})
    void everyCommandWorksAndPrintsWhatThePageShows(String page) throws IOException {
        Workbench.copy(Path.of("data"), scratch.resolve("data"));
        Workbench.copy(Path.of("jobs"), scratch.resolve("jobs"));
        String printed = "";
        int commands = 0;
        for (MatchResult block : BLOCK.matcher(Files.readString(Path.of("docs", page + ".md")))
                .results()
                .toList()) {
            String text = block.group(2);
            Matcher file = FILE.matcher(text);
            if (block.group(1).equals("hocon") && file.lookingAt()) {
                bench.file(
                        file.group(2),
                        (file.group(1) == null ? "" : Files.readString(scratch.resolve(file.group(2)))) + text);
            } else if (block.group(1).equals("sh")) {
                for (String line : text.lines().toList()) {
                    printed = bench.command(arguments(line)).ok().out();
                    commands++;
                }
            } else if (block.group(1).equals("text")) {
                assertShows(printed, text);
            }
        }
        assertThat(commands).isPositive();
    }

    /** With its paths, and the default output folder, moved into the scratch folder. */
    private String[] arguments(String line) {
        assertThat(line).startsWith("bin/flypaper ");
        List<String> words = WORD.matcher(line)
                .results()
                .skip(1)
                .map(word -> word.group(word.group(1) == null ? 2 : 1))
                .collect(Collectors.toCollection(ArrayList::new));
        if (words.get(0).equals("run") && !words.contains("--out")) {
            words.addAll(List.of("--out", "out/" + FilenameUtils.getBaseName(words.get(1))));
        }
        return words.stream()
                .map(word -> word.matches("out/.*|[\\w/-]+\\.(conf|csv)")
                        ? scratch.resolve(word).toString()
                        : word)
                .toArray(String[]::new);
    }

    /** The last of four digits may differ by rounding, from one processor to another. */
    private static void assertShows(String printed, String shown) {
        List<List<String>> lines = printed.lines().map(WalkthroughsTest::words).toList();
        shown.lines()
                .filter(line -> !line.matches("[-.]*"))
                .map(WalkthroughsTest::words)
                .forEach(line -> assertThat(lines)
                        .as("%s", line)
                        .anyMatch(each -> each.size() == line.size()
                                && IntStream.range(0, line.size()).allMatch(i -> agree(each.get(i), line.get(i)))));
    }

    private static List<String> words(String line) {
        return List.of(line.strip().split("[\\s\\[\\](),]+", -1));
    }

    private static boolean agree(String first, String second) {
        return first.equals(second)
                || (NumberUtils.isParsable(first)
                        && NumberUtils.isParsable(second)
                        && Math.abs(Double.parseDouble(first) / Double.parseDouble(second) - 1) < 0.002);
    }
}
