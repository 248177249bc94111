package dev.flypaper.data;

import static dev.flypaper.data.Reads.numbers;
import static dev.flypaper.data.Reads.refused;
import static dev.flypaper.data.Reads.regressors;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.TestSpark;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.sample.Blocks;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What users of Stata, R, Python and Excel type. Expected values follow the manual of the language that each is from. */
class ExpressionHabitsTest {
    private static final String DATA = """
            x,y,female,wed,region,d,ts,mixed,local,ymd,lwage,t,n,cons,x2,10y,2000
            -1,2,0,1,West,2020-02-29,2020-02-29 00:00:00,2020-02-29,29/2/2020,20200229,1,1,1,1,1,1,1
            2,4,1,1,East,2020-03-01,2020-03-01T14:30:00,2020-3-1,1/3/2020,20200301,1,1,1,1,1,1,1
            ,5,0,0,,2020-10-05,2020-10-05 00:00:00,2020-10-05,5/10/2020,20201005,1,1,1,1,1,1,1
            """;

    @TempDir
    Path folder;

    private DataSource data() {
        return Reads.csv(folder, DATA, "");
    }

    private static List<String> warnings(DataSource source, ColumnRequest request) {
        try (EvaluatedData data = EvaluatedData.of(source, List.of(request))) {
            return Stream.concat(
                            data.warnings().stream(),
                            EstimationSample.of(request, Blocks.of(data.collect())).warnings().stream())
                    .filter(notice -> notice.code() == NoticeCode.AMBIGUOUS_EXPRESSION)
                    .map(Notice::text)
                    .toList();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '§', textBlock = """
            x > 0 & y < 5 | y == 5 @ 0 1 1
            female && wed @ 0 1 0
            (y > 2) & ~(y > 4) @ 0 1 0
            y * !female @ 2 0 5
            !missing(x) & y ~= 2 @ 0 1 0
            OR(y = 2, y = 3, y = 5) @ 1 0 1
            y > 2 = true @ 0 1 1
            -y^2 @ -4 -16 -25
            2**y**0 + y^-1 @ 2.5 2.25 2.2
            1 / 2 * y @ 1 2 2.5
            x %% 4 @ 3 2 NaN
            3 * y %% 2 @ 0 0 3
            x %/% 2 + x // 2 @ -2 2 NaN
            x %in% c(2, 3) @ 0 1 0
            !region %in% c("West") @ 0 1 1
            y in [2, 5] @ 1 0 1
            inlist(region, "West", "North") @ 1 0 0
            inrange(x, 0, 2) @ 0 1 0
            is.na(x) + mi(y, x) @ 0 0 2
            region == "" @ 0 0 1
            ifelse(x > 0, 1, 7) @ 7 1 NaN
            cond(y > 2, 1, 7) @ 7 1 1
            np.where(x > 0, 1, 7) @ 7 1 7
            IF(y > 2, y, "") @ NaN 4 5
            np.exp(np.log(y)) + math.log(8, 2) @ 5 7 8
            I(y^2) @ 4 16 25
            log(2, y * y / y^2 * 8) * log(2, 2^y) @ 6 12 15
            round(y / 3, 1) @ 0.7 1.3 1.7
            y + 2000.0 @ 2002 2004 2005
            d >= '2020-3-1' @ 0 1 1
            d < "2020/03/01" @ 1 0 0
            d >= '2020-10' @ 0 0 1
            d = '2020-03-01 00:00:00' @ 0 1 0
            d in ('2020-2-29', '2020-10-5') @ 1 0 1
            d > as.Date("2020-03-01") @ 0 0 1
            ts >= '2020-03-01' @ 0 1 1
            ts <= '2020-10-05' @ 1 1 1
            ts > '2020-03-01 9:00' @ 0 1 1
            ts >= timestamp '2020-03-01 16:00:00+02:00' @ 0 1 1
            date(ts) = d @ 1 1 1
            mixed < '2020-10-01' @ 1 1 0
            substr(ts, 1, 10) >= '2020-3-1' @ 0 1 1
            to_date(local, 'd/M/yyyy') = d @ 1 1 1
            d - '2020-02-28' @ 1 2 220
            day(d + y) @ 2 5 10
            month(d + interval 1 month) @ 3 4 11
            to_date(ymd, 'yyyyMMdd') - to_date('2020-02-28') > interval 1 day @ 0 1 1
            greatest(d, date '2020-03-01') = '2020-03-01' @ 1 1 0
            substring(ymd from 5 for 2) = '03' @ 0 1 0
            ymd::string = '20200301' @ 0 1 0
            locate('301', ymd) @ 0 6 0
            position('301' in ymd) @ 0 6 0
            length(repeat(y, 2)) @ 2 2 2
            ymd like '202003%' escape '/' @ 0 1 0
            ymd like any ('%29', '%05') @ 1 0 1
            trim(leading '2' from ymd) = '0200301' @ 0 1 0
            overlay(ymd placing y from 1 for 4) = '40301' @ 0 1 0
            length(array_join(array(y, ymd), '-')) @ 10 10 10
            length(format_string('%s-%s', y, ymd)) @ 10 10 10
            length(element_at(array(ymd), 1)) @ 8 8 8
            length(cast(ymd as varchar(20))) @ 8 8 8
            length(y || ymd) @ 9 9 9
            array(10, 20, 30)[int(y / 2)] @ 20 30 30
            aggregate(array(y, y), 0D, (s, v) -> s + v * female) @ 0 8 0
            (y, female) in ((4, 1), (5, 1)) @ 0 1 0
            region collate utf8_lcase = 'WEST' @ 1 0 NaN
            nullif(upper(region), 'WEST') is null @ 1 0 1
            timestampdiff(day, d, ts) @ 0 0 0
            """)
    void theseMeanWhatWasMeant(String expression, String values) {
        double[] expected = Arrays.stream(values.split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(numbers(data(), expression)).containsExactly(expected, within(1e-12));
        assertThat(warnings(data(), regressors(expression))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '§', textBlock = """
            1 < y < 5 @ between
            x = y = 1 @ between
            (1 < y) < 5 @ between
            y between 5 and 1 @ lower bound first
            x > 1 || y < 3 @ write 'or'
            (x > 1) || (y < 3) @ write 'or'
            x == 1 || 2 @ write 'or'
            x > y || female @ write 'or'
            female || x > 1 @ write 'or'
            female || wed @ write 'or'
            x is null || y is null @ write 'or'
            region == 'West' || 'East' @ write 'or'
            y between 1 and 2 || female @ write 'or'
            x == 1 or 2 @ x in (1, 2)
            x == 0 | 1 @ x in (1, 2)
            region == "West" | "East" @ x in (1, 2)
            y & ymd @ concat(a, b)
            y > 1 and < 5 @ in full
            !female * y @ (not a) * b
            NOT(female) * y @ (not a) * b
            y =! 2 @ The comparisons are
            y => 2 @ The comparisons are
            y^2^3 @ (a^b)^c
            L.wage @ lag
            l2.x + 1 @ lag
            D.y @ lag
            F.y @ lag
            LD.y @ lag
            L(1/2).y @ lag
            y[_n-1] @ lag
            y - lag(y) @ lag
            y.shift(1) @ lag
            _n @ one row at a time
            _cons @ constant
            i.region @ factor(x)
            ib2.y @ factor(x)
            2.y @ x = 2
            c.x#c.y @ a * b
            x#y @ a * b
            x:y @ a * b
            y ~ x @ entries of their own
            poly(x, 2) @ x^2
            x² @ x^2
            y %in% 1:3 @ between
            y.isin([1, 2]) @ x in (1, 2)
            x == . @ x is null
            x < . @ x is null
            x == NA @ x is null
            x != null @ x is null
            x in (1, null) @ x is null
            x is None @ x is null
            x == np.nan @ x is null
            female == T @ true or false
            max(x, 0) @ greatest(a, b)
            pmin(x, y) @ least(a, b)
            df$x @ name alone
            1 if x > 0 else 0 @ if(condition, a, b)
            =x + y @ Leave out the =
            IF(x > 0; 1; 0) @ commas
            y * 5% + 1 @ 0.05
            greatest(y, 1,000) @ 1000
            y <- x @ data.columns
            2y @ 2 * y
            10y - 1 @ `10y`
            "region" = 'West' @ backticks
            ln("y") @ backticks
            region = “West” @ straight quotes
            region = Wales @ Text goes in quotes
            round(y, 0.1) @ round(x, 1)
            round(y, 1 / 100) @ round(x, 1)
            round(y, y / 4) @ on row 1
            log(y, base = 10) @ no names
            d >= '03/01/2020' @ '2020-03-01'
            d >= '01mar2020' @ '2020-03-01'
            d >= '2020-02-30' @ '2020-03-01'
            d <= '2020' @ '2020-03-01'
            d >= 2020 @ year(d)
            d >= 2020-03-01 @ '2020-03-01'
            ymd >= 3/1/2020 @ '2020-03-01'
            ymd >= '2020-03-01' @ to_date
            d >= td(01mar2020) @ '2020-03-01'
            d >= DATE(2020, 3, 1) @ make_date
            d >= date 'today' @ '2020-03-01'
            datediff(d, '03/01/2020') @ '2020-03-01'
            d > to_date('01mar2020') @ '2020-03-01'
            local >= '1/3/2020' @ '2020-03-01'
            local >= '2020-03-01' @ to_date
            year(to_date(local, 'dd/mm/yyyy')) @ M the month
            year(to_date(local, '%d/%m/%Y')) @ M the month
            ts <= '2020-03-01' @ on row 2
            ts = d @ date(t)
            ts between '2020-01-01' and '2020-03-01' @ date(t)
            year(ymd) @ to_date
            datediff(d, ts, "day") @ later, earlier
            if x > 0 @ condition alone
            ts - d @ date(t)
            d @ year(d)
            day(d + y / 4) @ whole days
            """)
    void theseAreRefusedWithTheSpellingToUse(String expression, String advice) {
        refused(() -> {
                    numbers(data(), expression);
                    warnings(data(), regressors(expression));
                })
                .hasMessageContaining(advice);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '§', textBlock = """
            log(y, 10) @ base last
            mod(x, 4) @ a %% b
            x % 4 @ a %% b
            round(y, 10) @ decimal places
            ceiling(y, 5) @ multiple
            substr(ymd, 5, 6) @ last position
            female || wed @ write 'or'
            female || region = 'West' @ write 'or'
            y and x > 0 @ other than 0 or 1
            region = 'west' @ compared exactly
            y + 2000 @ `2000`
            """)
    void theseKeepSqlsMeaningWithAWarning(String expression, String advice) {
        assertThat(warnings(data(), regressors(expression)))
                .singleElement()
                .asString()
                .contains("model.x", advice);
    }

    @Test
    void aDoubtAboutAColumnReachesItsUsersOnTheRowsThatTheyChoose() {
        Reads.csv(folder, DATA, "");
        DataSource source =
                Reads.openInParts(folder.resolve("data.csv"), "columns { r = \"x % 4\", s = \"r + 1\" }", 150);
        ColumnRequest all = regressors("s");
        assertThat(warnings(source, all)).singleElement().asString().startsWith("In data.columns.r");
        assertThat(warnings(source, new ColumnRequest("x >= 0", all.needs()))).isEmpty();
    }

    @Test
    void datesThatTheReadersDeclareAreComparedAsDates() {
        DataSource source = DataSource.of(
                TestSpark.session().sql("select date '2020-03-01' d, timestamp '2020-03-01 14:30:00Z' t"),
                Reads.options(folder, ""));
        assertThat(numbers(source, "d = '2020-3-1' and t > '2020-03-01 9:00'")).containsExactly(1);
        refused(() -> Reads.select(source, regressors("t = d"))).hasMessageContaining("whole day");
        assertThat(String.join("\n", data().description())).containsPattern("d +date\n +ts +timestamp\n +mixed +text");
    }

    @Test
    void eachLooseMatchIsListed() {
        DataSource source = Reads.csv(
                folder, "Real Income,AGE,zip\n1,2,3\n4,5,6\n", "types.ZIP = text, columns.half = \"real_income / 2\"");
        try (EvaluatedData data =
                EvaluatedData.of(source, List.of(regressors("half", "ln(age)", "AGE", "Real Income")))) {
            assertThat(data.looseMatches()).extracting(Notice::code).containsOnly(NoticeCode.LOOSE_NAME);
            assertThat(data.looseMatches())
                    .extracting(Notice::text)
                    .containsExactly(
                            "In data.types, 'ZIP' is read as the column 'zip'.",
                            "In data.columns.half, 'real_income' is read as the column 'Real Income'.",
                            "In model.x, 'age' is read as the column 'AGE'.");
        }
    }

    @Test
    void aLooseMatchNeverDisplacesAnotherMeaning() {
        DataSource source = Reads.csv(
                folder,
                "a,b,a_and_b,A-B,L.wage,years in school\n1,0,7,8,9,12\n1,1,7,8,9,16\n",
                "columns.B = \"b + 5\"");
        assertThat(numbers(source, "a and b")).containsExactly(0, 1);
        assertThat(numbers(source, "a-b")).containsExactly(1, 0);
        assertThat(numbers(source, "A-B")).containsExactly(8, 8);
        assertThat(numbers(source, "Years in School")).containsExactly(12, 16);
        assertThat(numbers(source, "l.wage + 1")).containsExactly(10, 10);
        refused(() -> numbers(source, "lwage")).hasMessageContaining("Unknown column");
        assertThat(numbers(source, "B - b")).containsExactly(5, 5);
        assertThat(warnings(source, regressors("b"))).singleElement().asString().contains("differs only in case");
    }
}
