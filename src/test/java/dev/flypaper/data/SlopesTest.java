package dev.flypaper.data;

import static dev.flypaper.data.Reads.frame;
import static dev.flypaper.data.Reads.refused;
import static dev.flypaper.data.Reads.regressors;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.model.DataRequirements;
import dev.flypaper.sample.ModelFrame;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Expected slopes are by calculus, or by central differences of the values. */
class SlopesTest {
    @TempDir
    Path folder;

    private static ColumnRequest differentiated(String... expressions) {
        return new ColumnRequest(
                null, new DataRequirements(regressors(expressions).needs().variables(), List.of(expressions)));
    }

    private DataSource source(String options) {
        return Reads.csv(folder, "age,income,town\n0,1e-9,a\n65,1e12,b\n70,3,a\n", options);
    }

    private double[] slopes(String regressor, String column) {
        return frame(source(""), differentiated(regressor))
                .slopes(regressor, column)
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x * x / (1 + x) - x",
                "pow(x, 3)",
                "pow(2, -x)",
                "pow(x, x)",
                "sqrt(x)",
                "cbrt(x)",
                "exp(x)",
                "expm1(x)",
                "ln(x)",
                "log10(x)",
                "log2(x)",
                "log1p(x)",
                "log(x, 3)",
                "sin(x)",
                "cos(x)",
                "tan(x)",
                "asin(x)",
                "acos(x)",
                "atan(x)",
                "atan2(x, 1 - x)",
                "sinh(x)",
                "cosh(x)",
                "tanh(x)",
                "asinh(-x)",
                "acosh(1 + x)",
                "atanh(x)",
                "hypot(x, 2 * x + 1)",
                "abs(-x)",
                "x % 0.2",
                "2 % x",
                "least(x, 1 - x)",
                "greatest(x, null, 1 - x)",
                "coalesce(null, x)",
                "if(x > 0.5, x * x, -x)",
                "element_at(array(x * x), 1)"
            })
    void everyRuleAgreesWithDifferences(String regressor) {
        DataSource source = Reads.csv(folder, "x\n0.3\n0.300001\n0.299999\n0.7\n0.700001\n0.699999\n", "");
        ModelFrame frame = frame(source, differentiated(regressor));
        double[] values = frame.numbers(regressor);
        for (int row : new int[] {0, 3}) {
            assertThat(frame.slopes(regressor, "x").orElseThrow()[row])
                    .isCloseTo((values[row + 1] - values[row + 2]) / 2e-6, withinPercentage(1e-6));
        }
    }

    @Test
    void slopesAreExactAtAnyScaleAndZeroAtAJump() {
        assertThat(slopes("1e15 + ln(income)", "income")).containsExactly(1 / 1e-9, 1e-12, 1.0 / 3);
        assertThat(slopes("age >= 65", "age")).containsOnly(0);
        assertThat(slopes("age * (age >= 65)", "age")).containsExactly(0, 1, 1);
        assertThat(slopes("width_bucket(age, 0, 130, 2)", "age")).containsOnly(0);
        assertThat(slopes("greatest(age - 65, 0)", "age")).containsExactly(0, 0.5, 1);
        assertThat(slopes("sqrt(age)", "age")[0]).isNaN();
        assertThat(slopes("sqrt(age * income)", "income")[0]).isZero();
    }

    @Test
    void slopesFollowTheJobsColumns() {
        ColumnRequest request = differentiated("age", "age2", "income * (town = 'a')", "town", "factor(age)");
        ModelFrame frame = frame(source("columns.age2 = \"age * age\""), request);
        assertThat(frame.schema().columns())
                .isEqualTo(Map.of(
                        "age",
                        List.of("age"),
                        "age2",
                        List.of("age2"),
                        "income * (town = 'a')",
                        List.of("income"),
                        "town",
                        List.of(),
                        "factor(age)",
                        List.of()));
        assertThat(frame.slopes("age2", "age").orElseThrow()).containsExactly(0, 130, 140);
        assertThat(frame.slopes("age2", "age2").orElseThrow()).containsOnly(1);
        assertThat(frame.slopes("age", "age2")).isEmpty();
        assertThat(frame.numbers("income")).containsExactly(1e-9, 1e12, 3);
    }

    @Test
    void formulasGiveSlopesAwayFromTheRows() {
        List<String> regressors = List.of("age", "ln(age2)", "age * real", "element_at(array(age * age), 1)");
        DataSource source = source("columns { age2 = \"age * age\", real = \"income / 2\", mixed = \"age * income\" }");
        try (EvaluatedData data =
                EvaluatedData.of(source, List.of(differentiated(regressors.toArray(String[]::new))))) {
            double[][] slopes =
                    data.formulas().slopesAt(regressors, "age", List.of(Map.of("age", 4.0, "age2", 99.0, "real", 7.0)));
            assertThat(slopes[0]).containsExactly(new double[] {1, 0.5, 7, 8}, within(1e-9));
            refused(() -> data.formulas().slopesAt(List.of("mixed"), "age", List.of(Map.of("age", 4.0, "mixed", 1.0))))
                    .hasMessageContaining("depends on 'income'");
        }
    }
}
