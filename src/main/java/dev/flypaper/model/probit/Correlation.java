package dev.flypaper.model.probit;

import dev.flypaper.model.Rows;
import java.util.List;

/** The correlation of w with the index's whole error, c·w + N(0, 1). */
record Correlation(int residualAt) implements Addition {
    @Override
    public List<String> terms() {
        return List.of("error:rho");
    }

    @Override
    public double[] values(Rows<ProbitBlock> rows, double[] parameters) {
        double covariance = parameters[residualAt] * parameters[parameters.length - 1];
        return new double[] {covariance / Math.hypot(1, covariance)};
    }
}
