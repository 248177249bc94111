package dev.flypaper.model.leastsquares;

import dev.flypaper.design.DesignMatrix;
import java.io.Serializable;
import java.util.List;

/**
 * A block of columns, laid out for {@link PreconditionedCholeskyQr}.
 *
 * @param runs the columns whitened, as [run of rows][column][row]; none where each resample makes its own
 * @param codes of any absorbed effects
 */
public record OrthonormalBlock(DesignMatrix columns, List<double[][]> runs, int[][] codes) implements Serializable {
    public OrthonormalBlock(DesignMatrix columns, List<double[][]> runs) {
        this(columns, runs, new int[0][]);
    }
}
