package dev.flypaper.expression;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What to write in place of the names, functions and signs of Stata, R, Python and Excel that are refused here. */
final class ForeignSpellings {
    static final String MISSING =
            "Test for a missing value with \"x is null\" or \"x is not null\", and write one as null.";
    static final String LAG =
            "An expression sees one row at a time, so it cannot take a lag, a lead or a difference. Add"
                    + " that column to the data first, as with Stata's \"generate lag_x = L.x\", dplyr's lag or pandas' shift.";

    private static final String INTERACTION = "Write an interaction as a product, as in \"a * b\" or"
            + " \"a * (region = 'West')\", and list a and b as entries of their own.";
    private static final String COMPARISONS = "The comparisons are =, !=, <, <=, > and >=.";
    private static final String OF_ROWS = "An expression sees one row at a time. Add such a column to the data first.";

    private record Advice(Pattern pattern, String text) {
        Advice(String pattern, String text) {
            this(Pattern.compile(pattern), text);
        }
    }

    private static final List<Advice> NAMES = List.of(
            new Advice("(?i)([LFDS]\\d*){1,3}\\.\\s*[\\p{L}_][\\p{L}\\p{N}_]*|_[nN]", LAG),
            new Advice(
                    "i(b\\w*|\\d+)?\\.[\\p{L}\\p{N}_]+",
                    "For Stata's i.x, write \"factor(x)\". To choose its base level, set data.base.x."),
            new Advice("[co]\\.[\\p{L}\\p{N}_]+", "For Stata's c.x, write x. " + INTERACTION),
            new Advice("\\d+b?\\.\\p{L}[\\p{L}\\p{N}_]*", "For Stata's 2.x, write the condition \"x = 2\"."),
            new Advice("NA(_\\w+_)?|NaN|None|(np|pd|math)\\.(?i:nan?)", MISSING),
            new Advice("T|F", "Write true or false."),
            new Advice("_?pi|(np|math)\\.pi", "Write pi()."),
            new Advice("e|(np|math)\\.e", "Write exp(x) for a power of e."),
            new Advice("Inf|(np|math)\\.inf", "There is no name for infinity. Leave the bound out."),
            new Advice("if( .*)?", "Write a condition alone, and a choice as if(condition, a, b)."),
            new Advice("_cons", "The constant is added by the model."),
            new Advice(".*[²³]", "Write a power as x^2."),
            new Advice("df|(df|data)\\..+", "Write a column's name alone, without its data frame."));

    /** By the part of the name after any dot, in lower case. */
    private static final List<Advice> FUNCTIONS = List.of(
            new Advice("lag|lead|shift|diff|pct_change|[lfd]\\d*", LAG),
            new Advice(
                    "(p|row)?(min|max)|minimum|maximum|clip",
                    "An expression sees one row at a time. Within a row,"
                            + " use least(a, b) or greatest(a, b), which skip missing values."),
            new Advice("row(total|sums?|means?)", "Write the sum out, with coalesce(a, 0) where missing counts as 0."),
            new Advice("total|sd|var|scale|average|cumsum|ave|quantile|(sum|count|average)ifs?|[vx]lookup", OF_ROWS),
            new Advice("poly|bs|ns", "List each term as an entry of its own, as in [x, \"x^2\"]."),
            new Advice("interaction|group", INTERACTION + " For a factor of pairs, write concat(a, '-', b)."),
            new Advice("cut|i?recode|case_when|ifs|switch", "Write \"case when x < 1 then 'low' else 'high' end\"."),
            new Advice(
                    "t[dcwmqy]|mdy|dmy|ymd|ym|yq|datevalue|to_datetime|strptime",
                    "Write a date as '2020-03-01', or"
                            + " make one with make_date(year, month, day) or to_date(x, 'd/M/yyyy')."),
            new Advice("datedif|difftime|days", "Write datediff(later, earlier) for the days between two dates."),
            new Advice("relevel|fct_relevel|fvset", "Write factor(x), and choose its base level with data.base.x."),
            new Advice("isin", "Write \"x in (1, 2)\"."),
            new Advice("range|seq", "Write \"x between 1 and 5\"."),
            new Advice("cases|isna|notna|notnull|dropna", MISSING),
            new Advice("fillna|iferror|ifna|replace_na", "Write coalesce(x, 0)."),
            new Advice("paste0?|concatenate|str_c", "Write concat(a, b)."),
            new Advice("nchar|u?strlen", "Write length(x)."),
            new Advice("(to|u?str)(lower|upper)", "Write lower(x) or upper(x)."),
            new Advice("mid|str_sub|usubstr", "Write substr(x, start, length)."),
            new Advice("strpos|grepl|regexm|strmatch|find", "Write instr(x, 'part'), or \"x rlike 'pattern'\"."),
            new Advice("g?sub|subinstr|substitute", "Write replace(x, 'old', 'new')."),
            new Advice("logit|qlogis", "Write ln(p / (1 - p))."),
            new Advice("invlogit|plogis|expit", "Write 1 / (1 + exp(-x))."));

    /** For an expression that does not parse. The first that is found applies. */
    private static final List<Advice> SYNTAX = List.of(
            new Advice("[‘’“”]", "Put text in straight quotes, as in 'West'."),
            new Advice("^\\s*=", "Leave out the = at the start."),
            new Advice("\\|\\|", AmbiguityChecks.BARS),
            new Advice("[=<>,(]\\s*\\.[a-z]?(?![\\w.])|(?i)\\bis\\s+(not\\s+)?(na|nan|none|missing)\\b", MISSING),
            new Advice("\\d\\s*:\\s*\\d", "Write a range as \"x between 1 and 5\"."),
            new Advice("\\?|\\sif\\s.*\\selse\\s", "Write a choice as if(condition, a, b)."),
            new Advice("\\sif\\s", "Put a condition on the rows in data.where."),
            new Advice("#|(?<!:):(?!:)", INTERACTION),
            new Advice("\\$", "Write a column's name alone, without its data frame."),
            new Advice("=[<>!]|===|[≤≥≠]", COMPARISONS),
            new Advice("(?i)(\\band|\\bor|[&|])\\s*[<>=]", "Write each condition in full, as in \"x > 1 and x < 5\"."),
            new Advice(
                    "[\\w)]\\s*~",
                    "Give the outcome and each regressor as entries of their own, and not as a formula."),
            new Advice(";", "Separate arguments with commas."),
            new Advice("\\d,\\d", "Write a number with a decimal point, and with no sign for thousands."),
            new Advice("(?i)\\bis\\s+(not\\s+)?[\\d']", "Compare with = or !=."),
            new Advice("[×÷·]|(?<![\\w.])[\\d.]+\\s*\\(|\\)\\s*\\(", "Multiply with * and divide with /."));

    /** These would parse, as something else. */
    private static final List<Advice> MISREAD = List.of(
            new Advice(
                    "(?<![\\w.])((19|20)\\d\\d([-/]\\d\\d?[-/]\\d\\d?|-0\\d)|\\d\\d?[-/]\\d\\d?[-/](19|20)\\d\\d)(?![\\w.])",
                    "Without quotes a date would be arithmetic. Write it as '2020-03-01'."),
            new Advice("\\d%(?!/%)\\s*([-+*/),]|$)", "% is the remainder. Write 5% as 0.05."),
            new Advice("(?<![\\w.,])[1-9]\\d{0,2},000(?!\\d)", "A comma separates arguments. Write 1,000 as 1000."),
            new Advice("(?<![=!<>])=[!~]", COMPARISONS),
            new Advice("<-\\s", "Define a column in data.columns, without <-. For a comparison, write x < -1."),
            new Advice("--|/\\*", "It cannot hold a comment. Write a double minus as - -."),
            new Advice(
                    "(?i)\\b(log|round)\\s*\\([^()]*,\\s*(base|digits|decimals|ndigits)\\s*=",
                    "Arguments have no names. Write round(x, 2), or ln(x) / ln(base)."));

    private ForeignSpellings() {}

    /** For a name that is no column. Such a name is never matched loosely. */
    static Optional<String> ofName(String name) {
        return first(NAMES, name, Matcher::matches);
    }

    static Optional<String> ofFunction(String name) {
        return first(FUNCTIONS, name, Matcher::matches);
    }

    /** For a syntax error in an expression, whose text in quotes has been blanked. */
    static Optional<String> ofSyntax(String code) {
        return first(SYNTAX, code, Matcher::find);
    }

    /** As {@link #ofSyntax}, for an expression that must be refused although it may parse. */
    static Optional<String> ofMisreading(String code) {
        return first(MISREAD, code, Matcher::find);
    }

    private static Optional<String> first(List<Advice> table, String text, Predicate<Matcher> applies) {
        return table.stream()
                .filter(advice -> applies.test(advice.pattern.matcher(text)))
                .map(Advice::text)
                .findFirst();
    }
}
