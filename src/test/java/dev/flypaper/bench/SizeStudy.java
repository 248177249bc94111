package dev.flypaper.bench;

import dev.flypaper.TestSpark;
import dev.flypaper.api.InputException;
import dev.flypaper.engine.InMemoryRun;
import dev.flypaper.message.FitException;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.results.ResultTable;
import dev.flypaper.results.Tables;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How often a 5% test rejects a true null in each of the {@link SizeDesigns}, with and without a warning. It prints the
 * rows of the table in docs/validation.md. Arguments: samples, replicates, and a pattern for the cells' names.
 */
public final class SizeStudy {
    /** These are about the sample as a whole, so they count for every term. */
    private static final Set<String> GENERAL = Stream.of(
                    NoticeCode.FEW_CLUSTERS,
                    NoticeCode.SMALL_STRATA,
                    NoticeCode.WEAK_INSTRUMENTS,
                    NoticeCode.MANY_FAILED_REPLICATES)
            .map(NoticeCode::label)
            .collect(Collectors.toSet());

    private SizeStudy() {}

    private record Verdict(boolean rejected, boolean warned, boolean withheld) {}

    public static void main(String[] arguments) throws IOException {
        int samples = Integer.parseInt(arguments[0]);
        Pattern wanted = Pattern.compile(arguments.length > 2 ? arguments[2] : "");
        TestSpark.session();
        System.out.println("| Design | Rejects | Rejects unwarned | Warned | Withheld | The remedy rejects |");
        for (SizeDesigns.Cell cell : SizeDesigns.all()) {
            if (wanted.matcher(cell.name()).find()) {
                System.out.println(row(cell, samples, Integer.parseInt(arguments[1])));
            }
        }
        TestSpark.session().stop();
    }

    private static String row(SizeDesigns.Cell cell, int samples, int replicates) {
        double[] totals = IntStream.rangeClosed(1, samples)
                .parallel()
                .mapToObj(seed -> trial(cell, seed, replicates))
                .reduce((first, second) -> Matrices.plus(first, 1, second))
                .orElseThrow();
        return Arrays.stream(totals, 0, cell.remedy().isEmpty() ? 4 : 5)
                .mapToObj(total -> String.format(Locale.ROOT, "%.1f", 100 * total / samples))
                .collect(Collectors.joining(
                        " | ", "| " + cell.name() + " | ", cell.remedy().isEmpty() ? " | |" : " |"));
    }

    private static double[] trial(SizeDesigns.Cell cell, int seed, int replicates) {
        try {
            Path file = Files.writeString(
                    Files.createTempFile("size-study", ".csv"),
                    cell.data().apply(new RandomStream(RandomStream.key(RandomStream.key(cell.name()), seed))));
            String job = "data.path = \"" + file + "\", bootstrap { seed = " + seed + ", replicates = " + replicates
                    + " }\n" + cell.job() + "\n";
            Verdict plain = verdict(job, cell.subject());
            boolean remedied = !cell.remedy().isEmpty() && verdict(job + cell.remedy(), cell.subject()).rejected;
            Files.delete(file);
            return Stream.of(plain.rejected, plain.rejected && !plain.warned, plain.warned, plain.withheld, remedied)
                    .mapToDouble(yes -> yes ? 1 : 0)
                    .toArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A test is judged by its bootstrap p-value, and no warning excuses that. A sample that is refused counts as withheld. */
    private static Verdict verdict(String job, String subject) {
        Tables tables;
        try {
            tables = InMemoryRun.of(job);
        } catch (InputException | FitException refused) {
            return new Verdict(false, true, true);
        }
        double[] pValue = {Double.NaN};
        boolean[] warned = {false};
        tables.read(
                ResultTable.MESSAGES,
                row -> warned[0] |= row.text("level").equals("warning")
                        && (GENERAL.contains(row.text("code"))
                                || row.text("message").matches("(?s).* " + Pattern.quote(subject) + "[ ,.].*")));
        tables.read(
                ResultTable.ESTIMATES,
                row -> pValue[0] = row.text("term").equals(subject) ? row.number("p_value") : pValue[0]);
        tables.read(ResultTable.TESTS, row -> {
            if (row.text("test").equals(subject)) {
                pValue[0] = row.number("p_value_bootstrap");
                warned[0] = false;
            }
        });
        return new Verdict(pValue[0] < 0.05, warned[0], Double.isNaN(pValue[0]));
    }
}
