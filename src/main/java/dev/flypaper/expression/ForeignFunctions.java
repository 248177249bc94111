package dev.flypaper.expression;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Functions of Stata, R and Python that have one clear meaning, and a name that Spark SQL does not use. */
final class ForeignFunctions {
    /** Formulas in a, b and c, by a pattern of the name and the number of arguments. No two patterns overlap. */
    private static final Map<String, String> FORMULAS = Map.ofEntries(
            Map.entry("i/1", "a"),
            Map.entry("(ifelse|if_else|cond)/3", "if(a is null, null, if(a, b, c))"),
            Map.entry("np\\.where/3", "if(a, b, c)"),
            Map.entry("(is\\.na|isblank)/1", "a is null"),
            Map.entry("(as\\.factor|c)/1", "factor(a)"),
            Map.entry("(as\\.numeric|as\\.double|real)/1", "double(a)"),
            Map.entry("(as\\.integer|trunc)/1", "int(a)"),
            Map.entry("as\\.character/1", "string(a)"),
            Map.entry("as\\.date/1", "date(a)"),
            Map.entry("math\\.log/2", "ln(a) / ln(b)"),
            Map.entry("normal/1", "pnorm(a)"),
            Map.entry("normalden/1", "dnorm(a)"));

    /** Python's functions that mean what ours of the same name do. */
    private static final String PYTHON =
            "(np|numpy|math)\\.((log(2|10|1p)?|exp(m1)?|sqrt|cbrt|abs|sign|floor|ceil|trunc"
                    + "|isnan|(a|arc)?(sin|cos|tan)h?)/1|pow(er)?/2)";

    private ForeignFunctions() {}

    /** Null if it is no such function. */
    static @Nullable Expression call(String name, List<Expression> arguments, Scope scope) {
        String signature = name + "/" + arguments.size();
        for (Map.Entry<String, String> entry : FORMULAS.entrySet()) {
            if (signature.matches(entry.getKey())) {
                return Functions.formula(entry.getValue(), arguments, scope.functions());
            }
        }
        if (signature.matches(PYTHON)) {
            return Functions.call(name.replaceFirst(".*\\.", "").replace("arc", "a"), arguments, scope);
        }
        if (name.matches("missing|mi") && !arguments.isEmpty()) {
            return Operators.join(arguments.stream().map(Operators::isNull).toList(), Arithmetic.OR::of);
        }
        if (name.equals("inlist") && arguments.size() > 1) {
            return orFalse(Comparisons.among(arguments.get(0), arguments.subList(1, arguments.size()), scope));
        }
        return signature.equals("inrange/3")
                ? orFalse(Comparisons.between(arguments.get(0), arguments.get(1), arguments.get(2), scope))
                : null;
    }

    /** In Stata and R, a missing value is in no list or range. */
    static Expression orFalse(Expression condition) {
        return Operators.coalesce(condition, Expression.number("FALSE"));
    }
}
