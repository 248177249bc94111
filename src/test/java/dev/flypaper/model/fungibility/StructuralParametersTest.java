package dev.flypaper.model.fungibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.model.Variable;
import dev.flypaper.model.leastsquares.Controls;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The coefficients and the values expected of them are those of McGuire (1978), Tables 2 and 3 and their notes. */
class StructuralParametersTest {
    private static final Sector EDUCATION = sector("a");
    private static final Sector OTHER = sector("n");

    @Test
    void modelTwo() {
        // Below Table 2, equation (18) has γ = 152.7 and spending of 175.5, and the elasticity is −0.15.
        double slope = (1 - 0.026) * (0.689 - 1) * 152.7;
        Map<String, Double> terms =
                recover(List.of(EDUCATION), 0.026, -0.494, 0.283, 1, slope, 175.5, 0.069, -0.216, 0.551, 1, 0, 250.5);
        assertRounds(terms, Map.of("phi:a:a", 0.69, "phi:a:n", 0.70, "elasticity:a", -0.15), 0.005);
        assertRounds(terms, Map.of("pi:a:a", 10.9, "pi:a:n", 11.4, "subsistence:a", 152.7), 0.05);
    }

    @Test
    void modelTwoForTheSecondSector() {
        Map<String, Double> terms =
                recover(List.of(OTHER), 0.069, -0.216, 0.551, 1, 0, 1, 0.026, -0.494, 0.283, 1, 0, 1);
        assertRounds(terms, Map.of("phi:n:n", 0.69, "phi:n:a", 0.70), 0.005);
    }

    /** The paper rounds as it goes, and prints 0.7656 as 0.76, so some values agree only to 1%. */
    @Test
    void modelThree() {
        Map<String, Double> terms =
                recover(List.of(EDUCATION, OTHER), 0.021, -0.491, 0.150, 1, 0, 1, 0.067, -0.287, 0.072, 4, 0, 1);
        assertRounds(terms, Map.of("phi:a:both", 0.51, "phi:common:a", 0.64, "phi:common:n", 0.36), 0.005);
        assertRounds(terms, Map.of("phi:n:both", 0.76), 0.006);
        assertRounds(terms, Map.of("phi:common:pooled", 0.735), 0.0005);
        assertRounds(terms, Map.of("pi:a:both", 2.1, "pi:common:n", 3.0), 0.05);
        assertRounds(terms, Map.of("pi:n:both", 9.4, "pi:common:pooled", 9.5), 0.1);
        assertRounds(terms, Map.of("relief:a:both", 1 - 0.18, "relief:n:both", 1 - 0.82), 0.005);
        assertRounds(terms, Map.of("relief:common:a", 1 - 0.98, "relief:common:n", 1 - 0.26), 0.005);
    }

    @Test
    void aZeroDenominatorGivesNoValue() {
        Map<String, Double> terms =
                recover(List.of(EDUCATION), 0.026, -0.494, 1, 1, 0, 1, 0.069, -0.216, 0.551, 1, 0, 1);
        assertThat(terms.get("phi:a:a")).isNaN();
    }

    private static Map<String, Double> recover(List<Sector> priced, double... readings) {
        FungibilityModel spec = new FungibilityModel(
                EDUCATION.own(),
                List.of(EDUCATION, OTHER),
                priced,
                new Controls(List.of(), List.of()),
                List.of(),
                false,
                List.of(),
                false);
        double[] values = StructuralParameters.of(spec, readings).values();
        return IntStream.range(0, values.length)
                .boxed()
                .collect(Collectors.toMap(StructuralParameters.names(spec)::get, k -> values[k]));
    }

    private static void assertRounds(Map<String, Double> terms, Map<String, Double> printed, double rounding) {
        printed.forEach((term, value) -> assertThat(terms.get(term)).as(term).isCloseTo(value, within(rounding)));
    }

    private static Sector sector(String name) {
        Variable unused = new Variable(name, Variable.Kind.NUMBER, name);
        return new Sector(name, unused, unused);
    }
}
