package dev.flypaper.model.leastsquares;

import dev.flypaper.design.Aliasing;
import dev.flypaper.design.NamedColumn;
import dev.flypaper.message.FitException;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Equations that share their regressors and instruments. Their columns run: exogenous regressors, from the constant;
 * excluded instruments; endogenous regressors; outcomes. With nothing endogenous they are ordinary least squares.
 *
 * @param absorbed how many further regressors were taken out of every column, which count in the degrees of freedom
 */
public record IvSystem(
        List<NamedColumn> exogenous,
        List<NamedColumn> instruments,
        List<NamedColumn> endogenous,
        int outcomes,
        int absorbed)
        implements Serializable {

    /** The regressors, in the order of an equation's coefficients. */
    public List<NamedColumn> regressors() {
        return Concat.join(exogenous, endogenous);
    }

    /** How many columns are exogenous, excluded or not. */
    public int known() {
        return exogenous.size() + instruments.size();
    }

    /** How many coefficients each equation has. */
    public int size() {
        return exogenous.size() + endogenous.size();
    }

    /** Where a regressor stands among the columns. The outcomes follow, as regressors {@link #size} and up. */
    public int position(int regressor) {
        return regressor < exogenous.size() ? regressor : regressor + instruments.size();
    }

    /** The tests of the instruments, from the factor of the columns. */
    public FirstStage firstStage(QrFactor all) {
        return new FirstStage(all, exogenous.size(), instruments.size(), absorbed);
    }

    /**
     * Two-stage least squares on the full sample, from the factor of the columns.
     *
     * @throws FitException when a column is collinear or not identified
     */
    public TwoStageFit require(QrFactor all) {
        SampleChecks.requireIndependent(all, Concat.join(exogenous, instruments));
        TwoStageFit fit = solve(all);
        if (!fit.unidentified().isEmpty()) {
            SampleChecks.requireIndependent(
                    all.select(IntStream.range(0, size()).map(this::position).toArray()), regressors());
            throw new FitException("the instruments explain nothing of "
                    + regressors().get(fit.unidentified().length() - 1).phrase()
                    + " beyond what the other regressors do");
        }
        return fit;
    }

    /** The same on any sample, which may leave some coefficients unidentified. */
    public TwoStageFit solve(QrFactor sample) {
        SampleChecks.requireWeight(sample);
        Aliasing own = Aliasing.of(sample, exogenous.size());
        QrFactor all = instruments.isEmpty()
                ? own.factor()
                : Aliasing.of(own.factor(), known()).factor();
        Aliasing projected = Aliasing.of(
                project(all),
                IntStream.range(0, size())
                        .mapToDouble(j -> all.length(position(j)))
                        .toArray());
        double[][] coefficients = new double[outcomes][];
        Arrays.setAll(coefficients, s -> projected.factor().regress(size() + s, size()));
        BitSet unidentified = own.unidentified();
        unidentified.or(projected.unidentified());
        return new TwoStageFit(this, all, projected.factor(), coefficients, unidentified);
    }

    /** The factor of the regressors and outcomes as the instruments fit them, which is the top rows of the whole. */
    private QrFactor project(QrFactor all) {
        int first = exogenous.size();
        int width = size() + outcomes;
        double[][] excluded = Matrices.zeros(width - first, instruments.size());
        double[][] rows = Matrices.zeros(width, width);
        for (int j = 0; j < width; j++) {
            for (int i = 0; i < first; i++) {
                rows[i][j] = all.rows()[i][position(j)];
            }
            for (int i = first; j >= first && i < known(); i++) {
                excluded[j - first][i - first] = all.rows()[i][position(j)];
            }
        }
        double[][] corner =
                QrFactor.of(excluded, Matrices.filled(instruments.size(), 1)).rows();
        for (int i = first; i < width; i++) {
            System.arraycopy(corner[i - first], 0, rows[i], first, width - first);
        }
        return new QrFactor(rows);
    }
}
