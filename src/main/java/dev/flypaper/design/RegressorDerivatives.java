package dev.flypaper.design;

import dev.flypaper.sample.Schema;
import java.util.List;
import java.util.Map;

/** Evaluates differentiated regressors away from the data's rows. It works only while a model is being bound. */
@FunctionalInterface
public interface RegressorDerivatives {
    /**
     * The slopes of regressors by a column, as [point][regressor].
     *
     * @param points each gives a value for every column in {@link Schema#columnsOf} of every regressor
     */
    double[][] slopesAt(List<String> regressors, String column, List<Map<String, Double>> points);
}
