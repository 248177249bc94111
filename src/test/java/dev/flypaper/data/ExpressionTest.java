package dev.flypaper.data;

import static dev.flypaper.data.Reads.numbers;
import static dev.flypaper.data.Reads.refused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.TestSpark;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionTest {
    private static final String PEOPLE = """
            age,income,zip,town,born
            30,2000000000,01234,Ada,1990-05-01
            65,0,1234,bo,1955-01-31
            """;

    @TempDir
    Path folder;

    private DataSource people(String options) {
        return Reads.csv(folder, PEOPLE, options);
    }

    /** The expected values are Spark SQL's own, outside ANSI mode, with NaN taken as null. */
    @Test
    void agreesWithSparkSqlOnEveryPairOfAwkwardValues() {
        List<String> expressions = new ArrayList<>(List.of(
                "a + b * a - b / a",
                "-a % b",
                "a - - b",
                "a < b",
                "a >= b",
                "a <> b",
                "a <=> b",
                "not a > b or a = 1 and b = 1",
                "a > 0 and b > 0",
                "a between b and 2",
                "a not in (1, b)",
                "a is null",
                "(a > b) is not true",
                "a is distinct from b",
                "case when a > b then a when a = b then 7 end",
                "case a when b then 1 else 2 end",
                "if(a > 0, b, null)",
                "round(a, 1)",
                "bround(a, 1)",
                "cast(a as int)",
                "greatest(a, b, 0)",
                "pi() * e()",
                "nvl2(a, b, 3)"));
        for (String name :
                "abs sign floor ceil rint round bround sqrt cbrt exp expm1 ln log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh acosh degrees radians"
                        .split(" ", -1)) {
            expressions.add(name + "(a)");
        }
        for (String name : "pow mod pmod atan2 hypot least greatest coalesce nullif try_divide".split(" ", -1)) {
            expressions.add(name + "(a, b)");
        }
        List<Double> values = Arrays.asList(null, -2.5, -1.0, 0.0, 0.25, 1.0, 2.5, 3.0);
        List<Row> pairs = values.stream()
                .flatMap(a -> values.stream().map(b -> RowFactory.create(a, b, 1.0)))
                .toList();
        SparkSession spark = TestSpark.session().newSession();
        spark.conf().set("spark.sql.ansi.enabled", "false");
        List<Row> expected = spark.createDataFrame(pairs, StructType.fromDDL("a double, b double, c double"))
                .selectExpr(expressions.stream()
                        .map(each -> "nvl(double(" + each + "), double('NaN'))")
                        .toArray(String[]::new))
                .collectAsList();
        DataSource source = Reads.csv(
                folder,
                pairs.stream().map(row -> row.mkString(",")).collect(Collectors.joining("\n", "a,b,c\n", "")),
                "");
        for (int j = 0; j < expressions.size(); j++) {
            // An infinite value would be refused where it is needed; here it is never needed.
            double[] found = numbers(source, expressions.get(j));
            for (int i = 0; i < found.length; i++) {
                double value = expected.get(i).getDouble(j);
                assertThat(Double.compare(found[i], value) == 0 || Math.abs(found[i] - value) <= 1e-14)
                        .as("%s at %s is %s, not %s", expressions.get(j), pairs.get(i), found[i], value)
                        .isTrue();
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            income * income; 4e18; 0
            2000000000 + 2000000000; 4e9; 4e9
            1 / 3 + 0.1 + 0.2; 0.6333333333333333; 0.6333333333333333
            (age >= 65) * age; 0; 65
            zip = '01234'; 1; 0
            -age^2 + 2^-1; -899.5; -4224.5
            (age > 40) = (zip = 1234); 0; 1
            zip = 1234; 1; 1
            zip in ('1234', '99'); 0; 1
            age > '40'; 0; 1
            town < 'a'; 1; 0
            substr(zip, 1, 2) = '01'; 1; 0
            concat(town, '-', age) = 'Ada-30'; 1; 0
            town || age like 'b_65'; 0; 1
            cast(age as string) = '30'; 1; 0
            cast(town as int) is null; 1; 1
            year(born) * year(born) * year(born); 7880599000; 7472058875
            extract(month from born) + age; 35; 66
            to_date(born) > date '1960-01-01'; 1; 0
            length(concat(year(born) + 1, town)); 7; 6
            width_bucket(age, 0, 100, 4); 2; 3
            array(1.5, age)[1]; 30; 65
            cast(age / 7 as decimal(10, 1)); 4.3; 9.3
            """)
    void arithmeticIsInDoublesWhileTextAndSparksFunctionsStillWork(String expression, double first, double second) {
        assertThat(numbers(people(""), expression)).containsExactly(first, second);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            ln(incme); Did you mean 'income'
            town; is text where a number is needed
            age + town; 'town' is text
            age = 'old'; 'old' is text
            20 <= age <= 40; between
            born > 2000; date
            ln(age; never closed
            age +; Syntax error
            age income; Unknown column
            sqr(age); Did you mean 'sqrt'
            age - avg(age); one row at a time
            kurtosis(age); row by row
            rank() over (order by age); one row at a time
            (select 1); one row at a time
            rand() < 0.5; run to run
            2 + factor(age); whole regressor
            raise_error('no') is null; failed in Spark SQL
            """)
    void faultsAreExplained(String expression, String message) {
        refused(() -> numbers(people(""), expression)).hasMessageContaining(message);
    }

    @Test
    void columnsReferToEachOtherInAnyOrderAndMayReplaceOne() {
        DataSource source = people("columns { total = \"twice + AGE\", twice = \"2 * age\", age = \"age / 5\" }");
        assertThat(numbers(source, "total")).containsExactly(18, 39);
        refused(() -> numbers(people("columns { p = q, q = p }"), "age")).hasMessageContaining("circle: p, q, p");
        refused(() -> numbers(people("columns { p = \"agee + 1\" }"), "p")).hasMessageStartingWith("In data.columns.p");
    }

    @Test
    void theLongestExpressionAllowedReachesExecutors() {
        String cases = IntStream.range(0, 500)
                .mapToObj(i -> " when age <= " + i + " then " + -i)
                .collect(Collectors.joining("", "case", " end"));
        refused(() -> numbers(people(""), "age" + " * 1".repeat(120))).hasMessageContaining("limit");
        assertThat(numbers(Reads.openInParts(folder.resolve("data.csv"), "", 60), cases + " + 1".repeat(105)))
                .containsExactly(75, 40);
    }

    @Test
    void hugeExpressionsAreRefusedWithoutOverflowingTheStack() {
        for (String expression : List.of(
                "(".repeat(1500) + "age" + ")".repeat(1500),
                "abs(".repeat(900) + "age" + ")".repeat(900),
                "case when age > 1 then ".repeat(400) + "1" + " end".repeat(400),
                "- ".repeat(3000) + "age",
                "not ".repeat(3000) + "age",
                "age" + "**2".repeat(1500),
                "town" + " || town".repeat(1500),
                "'" + "a''".repeat(50_000))) {
            refused(() -> numbers(people(""), expression)).hasMessageStartingWith("In model.x");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '"',
            value = {"agee", "isnull(raise_error(town))", "length(town) + zip"})
    void aFailureLeavesNothingCached(String expression) {
        JavaSparkContext context =
                JavaSparkContext.fromSparkContext(TestSpark.session().sparkContext());
        Set<Integer> before = Set.copyOf(context.getPersistentRDDs().keySet());
        DataSource source = DataSource.of(
                TestSpark.session().range(0, 10, 1, 2).selectExpr("id as age", "'Ada' as town", "'4O20' as zip"),
                Reads.options(folder, "types.zip = number"));
        refused(() -> numbers(source, expression));
        assertThat(before).containsAll(context.getPersistentRDDs().keySet());
    }

    @Test
    void equalOptionsAreEqualWhateverRowsTheyChoose() {
        assertThat(Reads.options(folder, "path = a, where = \"x > 1\", columns.z = x"))
                .isEqualTo(Reads.options(folder, "path = a, weights = w").withColumn("z", "x"))
                .isNotEqualTo(Reads.options(folder, "path = a, columns.z = y"));
    }
}
