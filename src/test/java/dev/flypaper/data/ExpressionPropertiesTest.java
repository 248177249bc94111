package dev.flypaper.data;

import static dev.flypaper.data.Reads.variable;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.TestSpark;
import dev.flypaper.api.InputException;
import dev.flypaper.data.sql.SqlAnalyzer;
import dev.flypaper.data.sql.SqlSession;
import dev.flypaper.expression.NameResolver;
import dev.flypaper.model.Variable;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Expected values are Spark SQL's own, outside ANSI mode, with NaN taken as null. */
class ExpressionPropertiesTest {
    /** In these rules N stands for a number, C for a condition, S for text and D for a date. */
    private static final Pattern PLACE = Pattern.compile("\\b[NCSD]\\b");

    private static final String NUMBERS = "N + N;N - N;N * N;N / N;(N);- N;(N) % (N);abs(N);ln(N);sign(N);round(N, 1)"
            + ";sqrt(abs(N));pmod(N, 2e0);greatest(N, N);least(N, N, N);coalesce(N, N);nullif(N, N);if(C, N, N)"
            + ";case when C then N when C then N end;case N when N then N else N end;double(C);double(int(N))"
            + ";double(length(S));double(year(D));double(datediff(D, D))";
    private static final String CONDITIONS = "N < N;N >= N;N = N;N != N;N <=> N;N between N and N;N not in (N, N)"
            + ";N is null;C and C;C or C;not C;(C);(C) is not true;(C) = (C);S = S;S < S;S like 'a%';D < D;D >= D;D = D"
            + ";D >= '2020-3-1'";
    private static final String TEXTS = "upper(S);concat(S, S);coalesce(S, S);if(C, S, S)";
    private static final String DATES = "date_add(D, 1);coalesce(D, D);if(C, D, D);greatest(D, D)";

    private static final List<String> SAMPLES = List.of(
            "ln(a + 4.5) * (b - 1) / 2",
            "case when a > 0 and s = 'ab' then b else -a end",
            "if(a between -1 and 2, 1, 0) + coalesce(b, 7)",
            "not (a <= b or b is null)",
            "a in (1, 2.5) or d >= '2020-03-01'",
            "greatest(`a`, b, 0) - round(b, 1)",
            "-a^2 + b %% 2 * (s %in% c(\"ab\", 'B'))",
            "inrange(a, 0, 2) & !missing(b) | np.log(a) ~= 1",
            "cast(a as int) + length(substring(s from 1 for 2))",
            "year(d + interval 1 day) + array(a, b)[0]::double",
            "size(filter(array(a, b), v -> v > 0))");

    private final RandomStream random = new RandomStream(13);
    private DataSource source;
    private Dataset<Row> table;

    @BeforeEach
    void writeAwkwardValues(@TempDir Path folder) {
        StringJoiner csv = new StringJoiner("\n", "a,b,s,d,e\n", "\n");
        for (int i = 0; i < 60; i++) {
            String numbers = ";-2.5;-1;0;0.25;1;2.5;3";
            String dates = ";2019-12-31;2020-02-29;2020-03-01;2020-10-05";
            csv.add(String.join(
                    ",",
                    pick(numbers),
                    pick("-2;0;0.5;1;3;"),
                    pick(";ab;Z;z;é"),
                    pick(dates),
                    pick(dates.substring(1))));
        }
        source = Reads.csv(folder, csv.toString(), "");
        SparkSession spark = TestSpark.session().newSession();
        spark.conf().set("spark.sql.ansi.enabled", "false");
        Dataset<Row> read = spark.read()
                .option("header", true)
                .schema("a double, b double, s string, d date, e date")
                .csv(folder.resolve("data.csv").toString());
        table = spark.createDataFrame(read.collectAsList(), read.schema());
    }

    @Test
    void randomExpressionsAgreeWithSparkSql() {
        List<String> expressions = new ArrayList<>();
        while (expressions.size() < 150) {
            String expression = grow(random.nextInt(2) == 0 ? "N" : "C", 4);
            // Bounds that are both numbers may be in the wrong order, which is refused.
            if (!expression.matches(".*between [^a-z]* and.*")) {
                expressions.add(expression);
            }
        }
        assertAgreeWithSpark(expressions);
    }

    @Test
    @Timeout(300)
    void alteredExpressionsGiveSparksValueOrARefusal() {
        List<String> accepted = new ArrayList<>();
        NameResolver resolver = new NameResolver(
                source.input().fields(), Map.of(), new SqlAnalyzer(new SqlSession(source.platform())), "");
        int refused = 0;
        for (int trial = 0; trial < 700; trial++) {
            String expression = alter(SAMPLES.get(random.nextInt(SAMPLES.size())));
            try {
                // One resolver turns most away, which saves a Spark session for each.
                resolver.number(expression, "model.x");
                Reads.numbers(source, expression);
                accepted.add(expression);
            } catch (InputException e) {
                assertThat(e).hasMessageContaining("model.x");
                refused++;
            } catch (RuntimeException e) {
                throw new AssertionError(expression, e);
            }
        }
        // Spark reads ^ as a bitwise operator, and its numbers with a point are decimals, whose quotients are rounded.
        List<String> shared = accepted.stream()
                .distinct()
                .filter(expression -> !expression.matches("(?s).*([\\^~&|]|%%|\\d */ *[\\d.]).*") && isSql(expression))
                .toList();
        assertThat(refused).isGreaterThan(300);
        assertThat(shared).hasSizeGreaterThan(25);
        assertAgreeWithSpark(shared);
    }

    private void assertAgreeWithSpark(List<String> expressions) {
        List<Row> expected = table.selectExpr(expressions.stream()
                        .map(each -> "nvl(double(" + each + "), double('NaN'))")
                        .toArray(String[]::new))
                .collectAsList();
        Variable[] variables = Stream.concat(Stream.of("0"), expressions.stream())
                .map(each -> variable(Variable.Kind.NUMBER, each).onlyWhen(variable(Variable.Kind.NUMBER, "0")))
                .toArray(Variable[]::new);
        ModelFrame frame = Reads.frame(source, Reads.request(null, variables));
        for (int j = 0; j < expressions.size(); j++) {
            double[] found = frame.numbers(expressions.get(j));
            for (int i = 0; i < found.length; i++) {
                double value = expected.get(i).getDouble(j);
                assertThat(Double.compare(found[i], value) == 0
                                || Math.abs(found[i] - value) <= 1e-12 * (1 + Math.abs(value)))
                        .as("%s on row %d is %s, not %s", expressions.get(j), i + 1, found[i], value)
                        .isTrue();
            }
        }
    }

    private boolean isSql(String expression) {
        try {
            return table.selectExpr("double(" + expression + ")").columns().length == 1;
        } catch (Exception e) {
            return false;
        }
    }

    private String grow(String kind, int depth) {
        boolean leaf = depth <= 0 || random.nextInt(6) == 0;
        String rule = pick(
                switch (kind) {
                    case "N" -> leaf ? "a;b;a;b;2e0;0.5e0" : NUMBERS;
                    case "C" -> leaf ? "a > b;a = 1;b is null" : CONDITIONS;
                    case "S" -> leaf || random.nextInt(2) == 0 ? "s;s;'ab';'Z'" : TEXTS;
                    default -> leaf || random.nextInt(2) == 0 ? "d;e;date '2020-03-01'" : DATES;
                });
        return PLACE.matcher(rule).replaceAll(place -> grow(place.group(), depth - 1));
    }

    /** With a character or two dropped, added or replaced, an operand added, or a piece repeated. */
    private String alter(String sample) {
        StringBuilder text = new StringBuilder(sample);
        String signs = "()[]`'\"\\+-*/^%,.:<>=!~&|#$ 019abdesL\u0000\uffff\u2212";
        for (int changes = 1 + random.nextInt(4) / 3; changes > 0; changes--) {
            int at = random.nextInt(text.length());
            char sign = signs.charAt(random.nextInt(signs.length()));
            switch (random.nextInt(6)) {
                case 0 -> text.deleteCharAt(at);
                case 1 -> text.insert(at, sign);
                case 2 -> text.setCharAt(at, sign);
                case 3, 4 ->
                    text.insert(Math.max(0, text.indexOf(" ", at)), pick(" + b; * -a; - 1; / a; < 1; not; or b > 0"));
                default -> text.insert(at, text.substring(at, Math.min(text.length(), at + 1 + random.nextInt(8))));
            }
        }
        return text.toString();
    }

    private String pick(String choices) {
        String[] all = choices.split(";", -1);
        return all[random.nextInt(all.length)];
    }
}
