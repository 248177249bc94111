package dev.flypaper.expression;

import dev.flypaper.column.ColumnType;
import dev.flypaper.numeric.Normal;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/**
 * Functions of one or two doubles, a and b, each with its slopes by them. NaN is null, and the rules for it are those
 * of Spark SQL outside ANSI mode. StrictMath gives the same bits on every machine. At a kink the slope is the mean of
 * the two sides, and a function that only jumps has none.
 */
@SuppressWarnings("ImmutableEnumChecker") // The operators hold no state.
enum Arithmetic {
    ADD((a, b) -> a + b, "1", "1"),
    SUBTRACT((a, b) -> a - b, "1", "-1"),
    MULTIPLY((a, b) -> a * b, "b", "a"),
    DIVIDE((a, b) -> b == 0 ? Double.NaN : a / b, "1 / b", "-a / b / b"),
    /** The chain rule's product, in which a zero wins over a slope that does not exist. */
    CHAIN((a, b) -> a == 0 || b == 0 ? 0 : a * b, "b", "a"),
    FINITE(a -> Double.isFinite(a) ? a : Double.NaN, "1"),
    EQUAL((a, b) -> truth(a == b, a, b), "0", "0"),
    LESS((a, b) -> truth(a < b, a, b), "0", "0"),
    // From here on, each is also a function of its own name.
    AND((a, b) -> a == 0 || b == 0 ? 0 : truth(true, a, b), "0", "0"),
    OR((a, b) -> Math.abs(a) > 0 || Math.abs(b) > 0 ? 1 : truth(false, a, b), "0", "0"),
    NOT(a -> truth(a == 0, a, a), "0"),
    MOD((a, b) -> a % b, "1", "-int(a / b)"),
    POW(
            (a, b) -> Double.isNaN(a) ? a : StrictMath.pow(a, b),
            "if(b = 0, 0, b * pow(a, b - 1))",
            "if(a = 0, 0, pow(a, b) * ln(a))"),
    ATAN2((a, b) -> StrictMath.atan2(a + 0.0, b + 0.0), "b / (a * a + b * b)", "-a / (a * a + b * b)"),
    HYPOT(StrictMath::hypot, "a / hypot(a, b)", "b / hypot(a, b)"),
    GREATEST(
            (a, b) -> Double.isNaN(a) || b > a ? b : a,
            "coalesce((1 + sign(a - b)) / 2, a is not null)",
            "coalesce((1 + sign(b - a)) / 2, b is not null)"),
    LEAST(
            (a, b) -> Double.isNaN(a) || b < a ? b : a,
            "coalesce((1 + sign(b - a)) / 2, a is not null)",
            "coalesce((1 + sign(a - b)) / 2, b is not null)"),
    ROUND((a, b) -> round(a, b, RoundingMode.HALF_UP), "0", "0"),
    BROUND((a, b) -> round(a, b, RoundingMode.HALF_EVEN), "0", "0"),
    NEGATIVE(a -> -a, "-1"),
    ABS(Math::abs, "sign(a)"),
    SIGN(Math::signum, "0"),
    FLOOR(Math::floor, "0"),
    CEIL(Math::ceil, "0"),
    RINT(Math::rint, "0"),
    INT(a -> a < 0 ? Math.ceil(a) : Math.floor(a), "0"),
    SQRT(Math::sqrt, "0.5 / sqrt(a)"),
    CBRT(StrictMath::cbrt, "1 / (3 * cbrt(a) * cbrt(a))"),
    EXP(StrictMath::exp, "exp(a)"),
    EXPM1(StrictMath::expm1, "exp(a)"),
    LN(a -> a > 0 ? StrictMath.log(a) : Double.NaN, "1 / a"),
    LOG10(a -> a > 0 ? StrictMath.log10(a) : Double.NaN, "1 / (a * ln(10))"),
    LOG1P(a -> a > -1 ? StrictMath.log1p(a) : Double.NaN, "1 / (1 + a)"),
    SIN(StrictMath::sin, "cos(a)"),
    COS(StrictMath::cos, "-sin(a)"),
    TAN(StrictMath::tan, "1 + tan(a) * tan(a)"),
    ASIN(StrictMath::asin, "1 / sqrt((1 - a) * (1 + a))"),
    ACOS(StrictMath::acos, "-1 / sqrt((1 - a) * (1 + a))"),
    ATAN(StrictMath::atan, "1 / (1 + a * a)"),
    SINH(StrictMath::sinh, "cosh(a)"),
    COSH(StrictMath::cosh, "sinh(a)"),
    TANH(StrictMath::tanh, "1 / (cosh(a) * cosh(a))"),
    PNORM(Normal::cdf, "dnorm(a)"),
    DNORM(Normal::density, "-a * dnorm(a)"),
    ASINH(Arithmetic::asinh, "1 / hypot(a, 1)");

    final DoubleBinaryOperator operator;
    final List<String> slopes;

    Arithmetic(DoubleBinaryOperator operator, String byFirst, String bySecond) {
        this.operator = operator;
        slopes = List.of(byFirst, bySecond);
    }

    Arithmetic(DoubleUnaryOperator operator, String slope) {
        this.operator = (a, b) -> operator.applyAsDouble(a);
        slopes = List.of(slope);
    }

    /** Refuses an argument that is not a number. */
    Expression of(Expression... arguments) {
        List<Expression> numbers =
                Stream.of(arguments).map(Operators::requireNumber).toList();
        boolean truth = compareTo(EQUAL) >= 0 && compareTo(NOT) <= 0;
        return new Expression(
                Expression.Kind.ARITHMETIC, truth ? ColumnType.TRUTH : ColumnType.NUMBER, name(), numbers);
    }

    private static double truth(boolean holds, double a, double b) {
        return Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : holds ? 1 : 0;
    }

    private static double round(double value, double places, RoundingMode mode) {
        if (!Double.isFinite(value) || Double.isNaN(places)) {
            return value + places;
        }
        return BigDecimal.valueOf(value)
                .setScale((int) Math.max(-400, Math.min(400, places)), mode)
                .doubleValue();
    }

    /** ln(x + √(1 + x²)), arranged to keep its digits near 0 and below it. */
    private static double asinh(double value) {
        double size = Math.abs(value);
        return Math.copySign(StrictMath.log1p(size + size * (size / (1 + StrictMath.hypot(size, 1)))), value);
    }
}
