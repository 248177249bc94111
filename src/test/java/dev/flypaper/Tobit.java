package dev.flypaper;

import dev.flypaper.api.Parameter;
import dev.flypaper.api.RowLikelihood;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Erf;

/** A regression censored at zero, as the manual shows it. */
public final class Tobit implements RowLikelihood {
    private static final long serialVersionUID = 1L;

    @Override
    public List<Parameter> parameters(List<String> regressors) {
        List<Parameter> parameters = new ArrayList<>();
        parameters.add(Parameter.of("sigma", 1).atLeast(1e-6));
        parameters.add(Parameter.of("(intercept)", 0));
        regressors.forEach(name -> parameters.add(Parameter.of(name, 0)));
        return parameters;
    }

    @Override
    public double logLikelihood(double[] parameters, double outcome, double[] x) {
        double sigma = parameters[0];
        double z = (outcome - mean(parameters, x)) / sigma;
        return outcome > 0
                ? -0.5 * z * z - Math.log(sigma * Math.sqrt(2 * Math.PI))
                : Math.log(0.5 * Erf.erfc(-z / Math.sqrt(2)));
    }

    @Override
    public boolean hasSinglePeak() {
        return true;
    }

    @Override
    public double simulate(double[] parameters, double[] x, RandomGenerator random) {
        return Math.max(0, mean(parameters, x) + parameters[0] * random.nextGaussian());
    }

    private static double mean(double[] parameters, double[] x) {
        double mean = parameters[1];
        for (int j = 0; j < x.length; j++) {
            mean += parameters[j + 2] * x[j];
        }
        return mean;
    }
}
