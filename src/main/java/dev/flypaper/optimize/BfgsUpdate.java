package dev.flypaper.optimize;

import dev.flypaper.numeric.Matrices;

/**
 * The BFGS correction uv' + vu' to a negative Hessian B or to its inverse H, after a step s over which the gradient fell
 * by y. Both are one symmetric rank-two secant update (Dennis and Moré, 1977), with different vectors v.
 */
record BfgsUpdate(double[] u, double[] v) {
    /** For H, given Hy. It needs s'y > 0. */
    static BfgsUpdate ofInverse(double[] s, double[] y, double[] hy) {
        return secant(y, Matrices.plus(s, -1, hy), s);
    }

    /** For B, given Bs with s'Bs > 0. Powell's (1978) damping keeps B positive definite whatever y is. */
    static BfgsUpdate damped(double[] s, double[] y, double[] bs) {
        double modelled = Matrices.dot(s, bs);
        double observed = Matrices.dot(s, y);
        double share = observed >= 0.2 * modelled ? 1 : 0.8 * modelled / (modelled - observed);
        double[] damped = Matrices.plus(Matrices.scaled(share, y), 1 - share, bs);
        double[] v = Matrices.plus(damped, Math.sqrt(Matrices.dot(s, damped) / modelled), bs);
        return secant(s, Matrices.plus(damped, -1, bs), v);
    }

    /** The correction that adds the residual to the matrix's product with x. */
    private static BfgsUpdate secant(double[] x, double[] residual, double[] v) {
        double scale = 1 / Matrices.dot(v, x);
        double[] u = Matrices.plus(residual, -0.5 * scale * Matrices.dot(residual, x), v);
        return new BfgsUpdate(Matrices.scaled(scale, u), v);
    }

    void addTo(double[][] matrix) {
        Matrices.addOuter(matrix, 1, u, v);
        Matrices.addOuter(matrix, 1, v, u);
    }

    /** Adds its product with x to a vector, for a matrix that is never formed. */
    void addProduct(double[] x, double[] product) {
        Matrices.addTo(product, Matrices.dot(v, x), u);
        Matrices.addTo(product, Matrices.dot(u, x), v);
    }
}
