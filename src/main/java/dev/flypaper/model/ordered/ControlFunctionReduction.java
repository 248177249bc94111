package dev.flypaper.model.ordered;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.Normal;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Reduces the joint model to an ordered probit on the whitened columns q of (x, z, A).
 *
 * <p>A point holds the index's whitened slopes β and its cuts, c, the first stage π on (1, q), and s, with w in units of
 * its standard deviation in the full sample. Then w = r'(1, q) for r = loading − π, so the index is linear in q.
 *
 * @param slopes turns β into slopes on q
 * @param loading A on (1, q)
 */
record ControlFunctionReduction(double[][] slopes, double[] loading, int cuts) implements Serializable {
    int columns() {
        return slopes.length;
    }

    int slopeCount() {
        return slopes[0].length;
    }

    int residualAt() {
        return slopeCount() + cuts;
    }

    int firstAt() {
        return residualAt() + 1;
    }

    int sigmaAt() {
        return firstAt() + columns();
    }

    /** r. */
    double[] residual(double[] point) {
        double[] residual = loading.clone();
        for (int k = 0; k < columns(); k++) {
            residual[k] -= point[firstAt() + k];
        }
        return residual;
    }

    /** The plain probit's slopes and cuts. */
    double[] reduce(double[] point) {
        double[] residual = residual(point);
        double control = point[residualAt()];
        double[] reduced = new double[columns() + cuts];
        for (int j = 0; j < columns(); j++) {
            reduced[j] = Matrices.dot(slopes[j], point) + control * residual[j + 1];
        }
        for (int j = 0; j < cuts; j++) {
            reduced[columns() + j] = point[slopeCount() + j] - control * residual[0];
        }
        return reduced;
    }

    /** The derivative of {@link #reduce}: one row for each coordinate of the point. */
    double[][] jacobian(double[] point) {
        double[] residual = residual(point);
        double control = point[residualAt()];
        double[][] jacobian = new double[point.length][columns() + cuts];
        for (int j = 0; j < columns(); j++) {
            for (int k = 0; k < slopeCount(); k++) {
                jacobian[k][j] = slopes[j][k];
            }
            jacobian[residualAt()][j] = residual[j + 1];
            if (j + 1 < columns()) {
                jacobian[firstAt() + j + 1][j] = -control;
            }
        }
        for (int j = 0; j < cuts; j++) {
            jacobian[slopeCount() + j][columns() + j] = 1;
            jacobian[residualAt()][columns() + j] = -residual[0];
            jacobian[firstAt()][columns() + j] = control;
        }
        return jacobian;
    }

    /**
     * The joint gradient and then the value, from the plain probit's.
     *
     * @param moments Σ weight·(1, q)(1, q)'
     * @param unit the full sample's standard deviation of w
     */
    double[] join(double[] point, double[] probit, double[][] moments, double unit) {
        double[] residual = residual(point);
        double[] pull = Matrices.times(moments, residual);
        double squares = Matrices.dot(residual, pull);
        double sigma = point[sigmaAt()];
        double[] sums = chain(point, residual, probit);
        addFirstStage(sums, pull, squares, moments[0][0], sigma);
        double normal = moments[0][0] * (Normal.LOG_PEAK - Math.log(unit * sigma)) - 0.5 * squares / (sigma * sigma);
        sums[point.length] = sigma > 0 ? probit[probit.length - 1] + normal : Double.NEGATIVE_INFINITY;
        return sums;
    }

    /** The {@link #jacobian} times the plain probit's gradient, with a place to spare. Forming the matrix would cost far more. */
    private double[] chain(double[] point, double[] residual, double[] probit) {
        double control = point[residualAt()];
        double[] sums = Arrays.copyOf(Matrices.times(probit, slopes), point.length + 1);
        for (int j = 0; j < columns(); j++) {
            sums[residualAt()] += residual[j + 1] * probit[j];
            if (j + 1 < columns()) {
                sums[firstAt() + j + 1] = -control * probit[j];
            }
        }
        for (int j = 0; j < cuts; j++) {
            double byCut = probit[columns() + j];
            sums[slopeCount() + j] = byCut;
            sums[residualAt()] -= residual[0] * byCut;
            sums[firstAt()] += control * byCut;
        }
        return sums;
    }

    /** Adds the normal density's gradient, given Σ w·(1, q), Σ w² and the total weight. */
    void addFirstStage(double[] gradient, double[] pull, double squares, double total, double sigma) {
        for (int k = 0; k < columns(); k++) {
            gradient[firstAt() + k] += pull[k] / (sigma * sigma);
        }
        gradient[sigmaAt()] += (squares / (sigma * sigma) - total) / sigma;
    }

    /** The joint negative Hessian, from the plain probit's gradient and negative Hessian. */
    double[][] information(double[] point, double[] gradient, double[][] probit, double[][] moments) {
        double[][] information = Matrices.sandwich(jacobian(point), probit);
        double[] residual = residual(point);
        double[] pull = Matrices.times(moments, residual);
        double variance = point[sigmaAt()] * point[sigmaAt()];
        for (int k = 0; k < columns(); k++) {
            // The index is bilinear in c and π, and a constant in it acts as a fall in every cut.
            double bilinear =
                    k > 0 ? gradient[k - 1] : -Matrices.sum(Arrays.copyOfRange(gradient, columns(), columns() + cuts));
            information[firstAt() + k][residualAt()] += bilinear;
            information[residualAt()][firstAt() + k] += bilinear;
            information[firstAt() + k][sigmaAt()] = 2 * pull[k] / (variance * point[sigmaAt()]);
            information[sigmaAt()][firstAt() + k] = information[firstAt() + k][sigmaAt()];
            for (int l = 0; l < columns(); l++) {
                information[firstAt() + k][firstAt() + l] += moments[k][l] / variance;
            }
        }
        information[sigmaAt()][sigmaAt()] = (3 * Matrices.dot(residual, pull) / variance - moments[0][0]) / variance;
        return information;
    }
}
