package dev.flypaper.model.leastsquares;

import dev.flypaper.design.DesignMatrix;
import java.io.Serializable;
import java.util.List;

/**
 * A block of columns, laid out for {@link PreconditionedCholeskyQr}.
 *
 * @param runs the columns whitened, as [run of rows][column][row]; none where each resample makes its own
 */
public record OrthonormalBlock(DesignMatrix columns, List<double[][]> runs) implements Serializable {}
