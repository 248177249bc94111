package dev.flypaper.data;

import static dev.flypaper.data.Reads.frame;
import static dev.flypaper.data.Reads.numbers;
import static dev.flypaper.data.Reads.refused;
import static dev.flypaper.data.Reads.regressors;
import static dev.flypaper.data.Reads.rows;
import static dev.flypaper.data.Reads.warnings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.design.Design;
import dev.flypaper.message.MessageText;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files come from pandas and from R's haven: see make_files.py and make_files.R beside them. */
class StataTest {
    @ParameterizedTest
    @ValueSource(ints = {114, 117, 118, 119})
    void readsEveryTypeInEachReleaseAndByteOrder(int release) {
        DataSource source = Reads.open(Reads.resource("people_" + release + ".dta"), "");
        assertThat(rows(source))
                .containsExactly(
                        "-127|-32767|-2147483647|0.1|null|Zürich|more|1959-12-31",
                        "0|1|2|null|" + MessageText.label(-1e-300) + "|null|less|null",
                        "100|32740|2147483620|1234.567|0.3333333333333333|01234|same|2020-02-29");
        assertThat(frame(source, regressors("answer")).schema().levels("answer"))
                .containsExactly("less", "same", "more");
    }

    @ParameterizedTest
    @ValueSource(ints = {115, 118})
    void labelsAreTextInTheOrderOfTheirCodesAndEveryMissingValueIsMissing(int release) {
        DataSource source = Reads.open(Reads.resource("survey_" + release + ".dta"), "");
        assertThat(rows(source))
                .containsExactly(
                        "college|30|1.5|Washington (1)",
                        "high|89 or older|null|Washington (2)",
                        "primary|45|null|Washington (1)",
                        "null|no answer|4|null");
        assertThat(Design.of(frame(source, regressors("educ")).schema(), List.of("educ"))
                        .names())
                .containsExactly("educ=high", "educ=college");
        assertThat(numbers(source, "educ = 'high'")).containsExactly(0, 1, 0, Double.NaN);
        assertThat(warnings(source, "age", "income")).singleElement().asString().contains("data.codes = [age]");
        refused(() -> numbers(source, "educ >= 2")).hasMessageContaining("data.codes");
    }

    @Test
    void theJobMayAskForCodes() {
        Path file = Reads.resource("survey_118.dta");
        assertThat(numbers(Reads.open(file, "codes = [age], missing { age = [99] }"), "age"))
                .containsExactly(30, 89, 45, Double.NaN);
        assertThat(numbers(Reads.open(file, "codes = true, missing = [college]"), "educ"))
                .containsExactly(Double.NaN, 2, 1, Double.NaN);
    }

    /** The values are those given to R's write.dta in make_old_files.R. */
    @ParameterizedTest
    @ValueSource(ints = {108, 110, 113})
    void readsWhatRWrites(int release) {
        assertThat(rows(Reads.open(Reads.resource("old_" + release + ".dta"), "")))
                .containsExactly("-5|0.1|Bern|more|1", "null|null|x|less|null", "2147483620|-2.5|01234|null|0");
    }

    /** R's read.dta gives the same numbers: see make_old_files.py. */
    @ParameterizedTest
    @ValueSource(ints = {105, 111})
    void earlyReleasesHaveOneMissingValue(int release) {
        assertThat(rows(Reads.open(Reads.resource("old_" + release + ".dta"), "")))
                .containsExactly(
                        "small|-2|3|0.5|0.25|Bern",
                        "enormous|32766|2147483646|1.5|-10000000000|Zug",
                        "null|null|null|null|null|null");
    }

    @Test
    void aSharedLabelMeansMissingWithOrWithoutItsCode() {
        Path file = Reads.resource("survey_118.dta");
        assertThat(numbers(Reads.open(file, "codes = true, missing = [Washington]"), "county is null"))
                .containsExactly(1, 1, 1, 1);
        assertThat(numbers(Reads.open(file, "codes = true, missing = [\"Washington (2)\"]"), "county is null"))
                .containsExactly(0, 1, 0, 1);
        assertThat(warnings(Reads.open(file, "codes = true, missing = [\"No Answer\"]"), "age"))
                .singleElement()
                .asString()
                .contains("'no answer'");
    }

    @Test
    void aCountOfMonthsIsNamedAsOne() {
        DataSource source = Reads.open(Reads.resource("months.dta"), "");
        assertThat(numbers(source, "month")).containsExactly(60 * 12 + 1);
        assertThat(warnings(source, "month")).singleElement().asString().contains("months since the start of 1960");
    }
}
