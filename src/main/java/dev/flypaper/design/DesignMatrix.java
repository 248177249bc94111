package dev.flypaper.design;

import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The design matrix of a block of rows. A factor stays one code on each row, however many dummies it has. */
public record DesignMatrix(int rows, List<Term> terms) implements Columns, Serializable {

    /**
     * Adjacent columns, of which at most one is not 0 on any row.
     *
     * @param codes that column on each row, from 1, or 0 for none. Null means the first on every row, and an
     *     empty array none on any
     * @param values its value on each row. Null means 1
     */
    public record Term(int width, int @Nullable [] codes, double @Nullable [] values) implements Serializable {
        static Term of(double[] values) {
            return new Term(1, null, values);
        }

        static Term zero(int width) {
            return new Term(width, new int[0], null);
        }

        int code(int row) {
            return codes == null ? 1 : row < codes.length ? codes[row] : 0;
        }

        double value(int row) {
            return values == null ? 1 : values[row];
        }
    }

    /** Some of a frame's numbers, as they are. */
    public static DesignMatrix ofNumbers(ModelFrame frame, List<String> names) {
        return new DesignMatrix(frame.size(), List.of()).with(frame, names);
    }

    public DesignMatrix with(ModelFrame frame, List<String> names) {
        return with(names.stream().map(frame::numbers).toArray(double[][]::new));
    }

    public DesignMatrix withConstant() {
        return new DesignMatrix(rows, Concat.join(List.of(new Term(1, null, null)), terms));
    }

    /** With more columns on its right. */
    public DesignMatrix with(double[]... columns) {
        return new DesignMatrix(
                rows, Concat.join(terms, Arrays.stream(columns).map(Term::of).toList()));
    }

    public DesignMatrix without(int term) {
        return new DesignMatrix(rows, Concat.join(terms.subList(0, term), terms.subList(term + 1, terms.size())));
    }

    /** Xb, for the coefficients that begin at a position. */
    public double[] times(double[] coefficients, int from) {
        double[] product = new double[rows];
        int at = from;
        for (Term term : terms) {
            if (term.codes == null && term.values != null) {
                Matrices.addTo(product, coefficients[at], term.values);
            } else {
                for (int i = 0; i < (term.codes == null ? rows : term.codes.length); i++) {
                    product[i] += term.code(i) == 0 ? 0 : coefficients[at + term.code(i) - 1] * term.value(i);
                }
            }
            at += term.width;
        }
        return product;
    }

    /** New arrays of the rows at these positions, as [column][row]. */
    public double[][] select(int[] positions) {
        return terms.stream()
                .flatMap(term -> term.codes == null && term.values != null
                        ? Stream.of(Matrices.select(term.values, positions))
                        : Arrays.stream(expand(term, positions.length, i -> positions[i])))
                .toArray(double[][]::new);
    }

    @Override
    public double[][] between(int from, int to) {
        return terms.stream()
                .flatMap(term -> term.codes == null && term.values != null
                        ? Stream.of(Arrays.copyOfRange(term.values, from, to))
                        : Arrays.stream(expand(term, to - from, i -> from + i)))
                .toArray(double[][]::new);
    }

    private static double[][] expand(Term term, int count, IntUnaryOperator position) {
        double[][] columns = new double[term.width][count];
        for (int i = 0; i < count; i++) {
            int row = position.applyAsInt(i);
            if (term.code(row) > 0) {
                columns[term.code(row) - 1][i] = term.value(row);
            }
        }
        return columns;
    }
}
