package dev.flypaper.data;

import static dev.flypaper.data.Reads.frame;
import static dev.flypaper.data.Reads.refused;
import static dev.flypaper.data.Reads.regressors;
import static dev.flypaper.data.Reads.request;
import static dev.flypaper.data.Reads.select;
import static dev.flypaper.data.Reads.variable;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.design.Design;
import dev.flypaper.message.Notice;
import dev.flypaper.model.Variable;
import dev.flypaper.model.Variable.Kind;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EstimationSampleTest {
    private static final String SURVEY = """
            year,region,income,age,w,zip
            2010,west,100,30,1,01234
            2008,East,,40,2,1234
            900,west,0,50,1.5,01234
            2008,north,400,,0,12345678901234567
            2010,East,500,17,1,12345678901234568
            900,south,600,70,0,7
            """;

    @TempDir
    Path folder;

    private DataSource survey() {
        return Reads.csv(folder, SURVEY, "columns { log_income = \"ln(income)\" }");
    }

    @Test
    void countsEachRowLeftOutOnceUnderItsCause() {
        ColumnRequest request =
                request("age >= 18", variable(Kind.REGRESSOR, "ln(income)"), variable(Kind.WEIGHT, "w"));
        EstimationSample sample = select(survey(), request);
        assertThat(sample.excluded()).isEqualTo(Map.of("data.where", 1L));
        assertThat(sample.dropped())
                .isEqualTo(Map.of(
                        "income is missing",
                        1L,
                        "ln(income) is null",
                        1L,
                        "age is missing in data.where",
                        1L,
                        "the weight w is 0",
                        1L));
        assertThat(frame(survey(), request).rowNumbers()).containsExactly(1);
        assertThat(select(survey(), regressors("2 * log_income")).dropped())
                .containsOnlyKeys("income is missing", "log_income is null");
    }

    @Test
    void levelsAreThoseOfTheRowsKeptInSortedOrder() {
        ModelFrame frame = frame(survey(), regressors("factor(year)", "region", "age"));
        assertThat(Design.of(frame.schema(), List.of("factor(year)", "region")).names())
                .containsExactly("year=2008", "year=2010", "region=south", "region=west");
        assertThat(frame.schema().texts()).containsExactly("region");
        assertThat(frame.codes("factor(year)")).containsExactly(2, 1, 0, 2, 0);
    }

    @Test
    void leadingZerosAndLongIdsStayDistinct() {
        assertThat(frame(survey(), request(null, variable(Kind.KEY, "zip"))).keys("zip"))
                .containsExactly(Stream.of("01234", "1234", "01234", "12345678901234567", "12345678901234568", "7")
                        .mapToLong(RandomStream::key)
                        .toArray());
    }

    @Test
    void aValueMayBeMissingWhereItsConditionIsFalse() {
        ColumnRequest request = request(
                null,
                variable(Kind.NUMBER, "year = 2010"),
                variable(Kind.NUMBER, "income").onlyWhen(variable(Variable.Kind.NUMBER, "year = 2010")));
        assertThat(frame(survey(), request).numbers("income")).hasSize(6).contains(Double.NaN);
    }

    @Test
    void faultsOfTheRowsKeptAreNamed() {
        refused(() -> select(survey(), request("age > 100", variable(Kind.NUMBER, "w"))))
                .hasMessageContainingAll("no rows left", "false on 5 rows", "age is missing");
        refused(() -> select(survey(), request(null, variable(Kind.WEIGHT, "w - 1"))))
                .hasMessageContainingAll("negative", "row 4");
        refused(() -> select(survey(), request(null, variable(Kind.COUNT, "w"))))
                .hasMessageContainingAll("1.5", "row 3");
        refused(() -> select(survey(), regressors("pow(income, -1)"))).hasMessageContainingAll("infinite", "row 3");
        assertThat(select(survey(), request("income > 0", variable(Kind.NUMBER, "pow(income, -1)")))
                        .schema()
                        .rows())
                .isEqualTo(4);
    }

    @Test
    void aFactorHasALimitThatALabelDoesNot() {
        DataSource ids = Reads.csv(
                folder,
                IntStream.range(0, 2001).mapToObj(i -> "p" + i).collect(Collectors.joining("\n", "id\n", "\n")),
                "");
        refused(() -> select(ids, regressors("id"))).hasMessageContaining("more than 2,000 levels");
        assertThat(select(ids, request(null, variable(Kind.LABEL, "id")))
                        .schema()
                        .levels("id"))
                .hasSize(2001);
    }

    @Test
    void labelsThatDifferOnlyInCaseOrSpacingGetAWarning() {
        DataSource source = Reads.csv(folder, "state,x\nNew York,1\nnew  york,2\nOhio,3\n", "");
        for (Kind kind : List.of(Kind.REGRESSOR, Kind.KEY)) {
            assertThat(select(source, request(null, variable(kind, "state"))).warnings().stream()
                            .map(Notice::text))
                    .singleElement()
                    .asString()
                    .contains("'New York' and 'new  york'");
        }
    }

    @Test
    void batchesFromSparkGiveTheSameSampleAndRowNumbers() {
        ColumnRequest request = regressors("region", "ln(income)", "length(region)");
        ModelFrame whole = frame(survey(), request);
        try (EvaluatedData data =
                EvaluatedData.of(Reads.openInParts(folder.resolve("data.csv"), "", 40), List.of(request))) {
            List<EvaluatedBatch> batches = data.chunks().collect();
            assertThat(batches.size()).isGreaterThan(2);
            EstimationSample sample = EstimationSample.of(request, new Blocks<>() {
                @Override
                public <R> R reduce(Pass<EvaluatedBatch, R> pass, Merge<R> merge) {
                    return data.chunks().map(pass::over).reduce(merge::of);
                }

                @Override
                public <C> Blocks<C> map(Pass<EvaluatedBatch, C> change) {
                    throw new UnsupportedOperationException();
                }
            });
            assertThat(sample.schema()).isEqualTo(whole.schema());
            assertThat(batches.stream()
                            .flatMapToLong(
                                    batch -> Arrays.stream(sample.frame(batch).rowNumbers()))
                            .toArray())
                    .containsExactly(1, 4, 5, 6);
            assertThat(sample.frame(data.collect()).numbers("length(region)")).containsExactly(4, 5, 4, 5);
        }
    }
}
