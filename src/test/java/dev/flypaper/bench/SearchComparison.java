package dev.flypaper.bench;

import dev.flypaper.Outcome;
import dev.flypaper.numeric.Matrices;
import java.nio.file.Path;
import java.util.Arrays;

/** How often the replicates of one output folder end more than 0.1 in log-likelihood below or above another's. Arguments: the two folders. */
public final class SearchComparison {
    private SearchComparison() {}

    public static void main(String[] arguments) {
        String sql = "select log_lik from replicates order by spec, replicate";
        double[] gaps = Matrices.plus(
                Outcome.of(Path.of(arguments[0])).numbers(sql),
                -1,
                Outcome.of(Path.of(arguments[1])).numbers(sql));
        System.out.println("of " + gaps.length + " replicates, "
                + Arrays.stream(gaps).filter(gap -> gap < -0.1).count() + " lower, "
                + Arrays.stream(gaps).filter(gap -> gap > 0.1).count() + " higher, "
                + Arrays.stream(gaps).filter(Double::isNaN).count() + " failed in either");
    }
}
