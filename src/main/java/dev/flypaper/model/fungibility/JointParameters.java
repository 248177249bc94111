package dev.flypaper.model.fungibility;

import dev.flypaper.design.Aliasing;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The parameters of McGuire's (12) and (13), and the residuals that they give. Write a for a constant and x, and b for a constant and
 * the variables of {@code phi}. Then γ_s = a'g_s and φ_s = b'f_s, and a sector's residual is linear in these <em>features</em>: a, R,
 * each G_s·b, each priced sector's m_s·b⊗a, and each L_s.
 *
 * @param needs the names of a, and in {@code trends} those of b after its constant
 * @param priced the places among the sectors of those with price effects
 */
record JointParameters(List<String> sectors, int[] priced, List<String> needs, List<String> trends, boolean commonPhi)
        implements Serializable {
    static final String PRIVATE = "private";

    /** Each β, π, the constants of φ, its slopes, and then each γ. */
    List<String> names() {
        Stream<String> gammas = Concat.join(sectors, List.of(PRIVATE)).stream()
                .flatMap(sector -> Concat.prefixed("need:" + sector + ":", needs).stream());
        return Concat.join(
                Concat.prefixed("beta:", sectors),
                List.of("pi"),
                shares(),
                Concat.prefixed("phi:", trends),
                gammas.toList());
    }

    /** The names of the constants of φ. */
    List<String> shares() {
        return commonPhi && priced.length > 0
                ? List.of("phi")
                : Arrays.stream(priced).mapToObj(s -> "phi:" + sectors.get(s)).toList();
    }

    List<String> derivedNames() {
        return sectors.stream()
                .flatMap(s -> Stream.of(
                        "elasticity:" + s,
                        "dollar:" + s + ":relief",
                        "dollar:" + s + ":income",
                        "dollar:" + s + ":price"))
                .toList();
    }

    int piAt() {
        return sectors.size();
    }

    private int trendsAt() {
        return piAt() + 1 + (commonPhi ? Math.min(1, priced.length) : priced.length);
    }

    /** The private sector follows the others. */
    private int gammaAt(int sector) {
        return trendsAt() + trends.size() + sector * needs.size();
    }

    int size() {
        return gammaAt(sectors.size() + 1);
    }

    /** Among the features, as are the next three. */
    int resourcesAt() {
        return needs.size();
    }

    int grantAt(int sector) {
        return resourcesAt() + 1 + sector * (1 + trends.size());
    }

    private int matchAt(int k) {
        return grantAt(sectors.size()) + k * (1 + trends.size()) * needs.size();
    }

    int ownAt(int sector) {
        return matchAt(priced.length) + sector;
    }

    /** Parameters with these β, one φ, a π of 1 and no needs. */
    double[] start(double[] betas, double phi) {
        double[] start = Arrays.copyOf(betas, size());
        start[piAt()] = 1;
        Arrays.fill(start, piAt() + 1, trendsAt(), phi);
        return start;
    }

    private double[] phi(double[] parameters, int sector) {
        int k = Arrays.binarySearch(priced, sector);
        double[] phi = new double[1 + trends.size()];
        phi[0] = k < 0 ? 1 : parameters[piAt() + 1 + (commonPhi ? 0 : k)];
        System.arraycopy(parameters, trendsAt(), phi, 1, k < 0 ? 0 : trends.size());
        return phi;
    }

    private double[] gamma(double[] parameters, int sector) {
        return Arrays.copyOfRange(parameters, gammaAt(sector), gammaAt(sector + 1));
    }

    /** The weights on the features that give each u_s = L_s + φ_s·G_s − p_s·γ_s − β_s·Z. They are linear in any one parameter. */
    double[][] residuals(double[] parameters) {
        int features = ownAt(sectors.size());
        double[] spare = Arrays.copyOf(Matrices.scaled(-1, gamma(parameters, sectors.size())), features);
        spare[resourcesAt()] = 1;
        double[][] residuals = new double[sectors.size()][features];
        for (int s = 0; s < residuals.length; s++) {
            double[] phi = phi(parameters, s);
            double[] gamma = gamma(parameters, s);
            double[] committed = Arrays.copyOf(gamma, features);
            int k = Arrays.binarySearch(priced, s);
            for (int j = 0; k >= 0 && j < phi.length; j++) {
                System.arraycopy(
                        Matrices.scaled(phi[j] - (j == 0 ? 1 : 0), gamma),
                        0,
                        committed,
                        matchAt(k) + j * gamma.length,
                        gamma.length);
            }
            System.arraycopy(phi, 0, residuals[s], grantAt(s), phi.length);
            Matrices.addTo(spare, parameters[piAt()], residuals[s]);
            Matrices.addTo(spare, -1, committed);
            Matrices.addTo(residuals[s], -1, committed);
            residuals[s][ownAt(s)] = 1;
        }
        Arrays.setAll(residuals, s -> Matrices.plus(residuals[s], -parameters[s], spare));
        return residuals;
    }

    /** The elasticities, and Figure 3's split of a dollar of each grant, from the means of a, of b and of each L_s + G_s. */
    double[] derive(double[] parameters, double[] means) {
        double[] ofTrends = Arrays.copyOfRange(means, needs.size(), needs.size() + 1 + trends.size());
        double spent = parameters[piAt()] * Matrices.sum(Arrays.copyOf(parameters, sectors.size()));
        DoubleStream.Builder values = DoubleStream.builder();
        for (int s = 0; s < sectors.size(); s++) {
            double phi = Aliasing.combine(ofTrends, phi(parameters, s));
            double gamma = Aliasing.combine(Arrays.copyOf(means, needs.size()), gamma(parameters, s));
            values.add((1 - parameters[s]) * gamma / means[needs.size() + ofTrends.length + s] - 1)
                    .add(phi * (1 - spent))
                    .add(phi * spent)
                    .add(1 - phi);
        }
        return values.build()
                .map(value -> Double.isFinite(value) ? value : Double.NaN)
                .toArray();
    }
}
