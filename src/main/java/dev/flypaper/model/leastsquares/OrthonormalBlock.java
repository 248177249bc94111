package dev.flypaper.model.leastsquares;

import java.io.Serializable;

/**
 * A block of columns, laid out for {@link PreconditionedCholeskyQr}.
 *
 * @param columns as the model reads them
 * @param chunks the same columns in the basis, as [run of rows][column][row], each run small enough for the cache
 */
public record OrthonormalBlock(double[][] columns, double[][][] chunks) implements Serializable {}
