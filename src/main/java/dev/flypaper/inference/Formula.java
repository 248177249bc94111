package dev.flypaper.inference;

import dev.flypaper.numeric.Normal;
import java.io.Serializable;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Arithmetic on named terms. */
public sealed interface Formula extends Serializable {
    /** A value, and its derivative by one term. */
    record Dual(double value, double slope) {}

    Dual evaluate(Function<String, Dual> terms);

    Stream<String> names();

    /** A number. */
    record Constant(double value) implements Formula {
        @Override
        public Dual evaluate(Function<String, Dual> terms) {
            return new Dual(value, 0);
        }

        @Override
        public Stream<String> names() {
            return Stream.empty();
        }
    }

    /** A term's value. */
    record Term(String name) implements Formula {
        @Override
        public Dual evaluate(Function<String, Dual> terms) {
            return terms.apply(name);
        }

        @Override
        public Stream<String> names() {
            return Stream.of(name);
        }
    }

    /** An operator or a function. One with a single argument ignores the second. */
    record Call(String function, Formula first, Formula second) implements Formula {
        /** The functions that a job may call, with their numbers of arguments. */
        static final Map<String, Integer> ARGUMENTS = new TreeMap<>(Map.ofEntries(
                Map.entry("abs", 1),
                Map.entry("exp", 1),
                Map.entry("ln", 1),
                Map.entry("log", 1),
                Map.entry("log10", 1),
                Map.entry("sqrt", 1),
                Map.entry("pnorm", 1),
                Map.entry("dnorm", 1),
                Map.entry("pow", 2),
                Map.entry("power", 2),
                Map.entry("least", 2),
                Map.entry("greatest", 2)));

        @Override
        public Dual evaluate(Function<String, Dual> terms) {
            Dual left = first.evaluate(terms);
            Dual right = second.evaluate(terms);
            double a = left.value();
            double b = right.value();
            // The value, and its derivatives by each argument.
            double[] rule = switch (function) {
                case "+" -> new double[] {a + b, 1, 1};
                case "-" -> new double[] {a - b, 1, -1};
                case "*" -> new double[] {a * b, b, a};
                case "/" -> new double[] {a / b, 1 / b, -a / (b * b)};
                case "pow", "power" ->
                    new double[] {Math.pow(a, b), b * Math.pow(a, b - 1), Math.pow(a, b) * Math.log(a)};
                case "least" -> new double[] {Math.min(a, b), a <= b ? 1 : 0, a <= b ? 0 : 1};
                case "greatest" -> new double[] {Math.max(a, b), a >= b ? 1 : 0, a >= b ? 0 : 1};
                case "abs" -> new double[] {Math.abs(a), Math.signum(a), 0};
                case "exp" -> new double[] {Math.exp(a), Math.exp(a), 0};
                case "ln", "log" -> new double[] {Math.log(a), 1 / a, 0};
                case "log10" -> new double[] {Math.log10(a), 1 / (a * Math.log(10)), 0};
                case "sqrt" -> new double[] {Math.sqrt(a), 0.5 / Math.sqrt(a), 0};
                case "pnorm" -> new double[] {Normal.cdf(a), Normal.density(a), 0};
                case "dnorm" -> new double[] {Normal.density(a), -a * Normal.density(a), 0};
                default -> throw new IllegalStateException(function);
            };
            double slope = (left.slope() == 0 ? 0 : rule[1] * left.slope())
                    + (right.slope() == 0 ? 0 : rule[2] * right.slope());
            return new Dual(Double.isFinite(rule[0]) ? rule[0] : Double.NaN, slope);
        }

        @Override
        public Stream<String> names() {
            return Stream.concat(first.names(), second.names());
        }
    }
}
