package dev.flypaper.model.leastsquares;

import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.sample.Schema;
import java.util.List;
import java.util.Map;

/** The derivatives behind elasticities. */
public final class Slopes {
    private Slopes() {}

    /**
     * The slopes of the regressors' design columns by a column, as [point][design column]: zero for those that do not
     * use it, and NaN where there is no derivative.
     */
    public static double[][] at(
            Schema schema,
            RegressorDerivatives formulas,
            List<String> regressors,
            String column,
            List<Map<String, Double>> points) {
        List<String> users = regressors.stream()
                .filter(regressor -> schema.columnsOf(regressor).contains(column))
                .toList();
        List<String> names = schema.names(regressors);
        double[][] found = formulas.slopesAt(users, column, points);
        double[][] slopes = new double[points.size()][names.size()];
        for (int k = 0; k < users.size(); k++) {
            int position = names.indexOf(users.get(k));
            for (int i = 0; i < slopes.length; i++) {
                slopes[i][position] = Double.isFinite(found[i][k]) ? found[i][k] : Double.NaN;
            }
        }
        return slopes;
    }
}
