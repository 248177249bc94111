package dev.flypaper.model.kinked;

import dev.flypaper.design.Aliasing;
import dev.flypaper.design.Collinearity;
import dev.flypaper.design.Design;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.likelihood.MleContext;
import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.Leverage;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The paper's comparison: least squares on the observed segment's price and income, without the rows near a kink. It
 * ignores that rows choose their segments. Its coefficients are the model's last terms.
 */
record NaiveOls(KinkedSpec spec, ParameterIndex layout) implements PostEstimation<KinkedBlock> {
    /** In the order of {@link KinkedBlock#regression}. A regressor called price or income is told apart by {@code x:}. */
    @Override
    public List<String> terms() {
        List<String> effects = spec.form() instanceof DemandForm ? List.of("price", "income") : layout.effects();
        Stream<String> x = layout.regressors().stream().map(name -> effects.contains(name) ? "x:" + name : name);
        return Concat.prefixed("naive:", Concat.join(List.of(Design.INTERCEPT), x.toList(), effects));
    }

    /** NaN for those that the remaining rows do not identify. */
    @Override
    public double[] values(WeightedSample<KinkedBlock> rows, double[] parameters) {
        Aliasing aliasing = Aliasing.of(factor(rows), size());
        return Aliasing.masked(aliasing.factor().regress(size(), size()), aliasing.unidentified());
    }

    @Override
    public Diagnostics diagnostics(MleContext<KinkedBlock> mle) {
        Map<String, Notice> notes = new HashMap<>();
        QrFactor qr = factor(mle.rows());
        problem(qr)
                .ifPresent(problem -> Aliasing.of(qr, size()).unidentified().stream()
                        .forEach(j -> notes.put(
                                terms().get(j), NoticeCode.UNDEFINED.of("Away from the kinks, " + problem + "."))));
        return new Diagnostics(List.of(), List.of(), notes, List.of());
    }

    /** The likelihood's linearization, with the regression's coefficients and normal equations as further coordinates. */
    @Override
    public Linearization<KinkedBlock> extend(WeightedSample<KinkedBlock> rows, Linearization<KinkedBlock> own) {
        QrFactor qr = Aliasing.of(factor(rows), size()).factor();
        int size = size();
        double[][] root = qr.leading(size).inverse();
        double[][] bread = Matrices.times(root, Matrices.transpose(root));
        double degrees = Math.pow(qr.rows()[0][0], 2) - size;
        double variance = degrees > 1e-9 ? Math.pow(qr.rows()[size][size], 2) / degrees : Double.NaN;
        int coordinates = own.covariance().length;
        int width = own.influence()[0].length;
        double[][] jacobian = Matrices.padded(own.jacobian(), own.jacobian().length, coordinates + size);
        double[][] covariance = Matrices.padded(own.covariance(), coordinates + size, coordinates + size);
        double[][] influence = Matrices.padded(own.influence(), jacobian.length, width + size);
        for (int j = 0, term = jacobian.length - size; j < size; j++, term++) {
            // In these coordinates the covariance is the identity, so a NaN variance touches no other term.
            covariance[coordinates + j][coordinates + j] = 1;
            System.arraycopy(Matrices.scaled(Math.sqrt(variance), root[j]), 0, jacobian[term], coordinates, size);
            System.arraycopy(bread[j], 0, influence[term], width, size);
        }
        return new Linearization<>(
                jacobian,
                covariance,
                influence,
                scores(own.scores(), qr.regress(size, size)),
                leverage(own.leverage(), width));
    }

    /** The likelihood's on its own coordinates, and the regression's on those that follow. */
    private Leverage<KinkedBlock> leverage(Leverage<KinkedBlock> own, int width) {
        return influence -> {
            Scores<KinkedBlock> leading = own.on(Arrays.stream(influence)
                    .map(row -> Arrays.copyOf(row, width))
                    .toArray(double[][]::new));
            double[][] rest = Arrays.stream(influence)
                    .map(row -> Arrays.copyOfRange(row, width, row.length))
                    .toArray(double[][]::new);
            return (block, sink) -> {
                double[][] rows = Matrices.transpose(block.observed(spec.flypaper()));
                int[] last = {-1};
                leading.visit(block, (row, values) -> {
                    sink.accept(row, values);
                    if (row != last[0] && isKept(block, row)) {
                        double[] loadings = Matrices.times(rest, rows[row]);
                        sink.accept(row, Matrices.product(loadings, loadings));
                    }
                    last[0] = row;
                });
            };
        };
    }

    private Scores<KinkedBlock> scores(Scores<KinkedBlock> own, double[] coefficients) {
        return (block, sink) -> {
            double[][] columns = block.observed(spec.flypaper());
            own.visit(block, (row, scores) -> {
                double[] all = Arrays.copyOf(scores, scores.length + size());
                double residual = columns[size()][row];
                for (int j = 0; j < size(); j++) {
                    residual -= coefficients[j] * columns[j][row];
                }
                for (int j = 0; j < size() && isKept(block, row); j++) {
                    all[scores.length + j] = residual * columns[j][row];
                }
                sink.accept(row, all);
            });
        };
    }

    private int size() {
        return layout.lastEffect() + 1;
    }

    private Optional<String> problem(QrFactor qr) {
        return Collinearity.among(qr, layout.names().subList(1, size()));
    }

    private QrFactor factor(WeightedSample<KinkedBlock> rows) {
        return rows.reduce(
                (block, weights) -> {
                    double[] kept = new double[block.size()];
                    Arrays.setAll(kept, row -> isKept(block, row) ? weights.values()[row] : 0);
                    return QrFactor.of(block.observed(spec.flypaper()), kept);
                },
                QrFactor::merge);
    }

    private boolean isKept(KinkedBlock block, int row) {
        Budgets budgets = block.budgets();
        for (int kink = budgets.first(row); kink < budgets.last(row); kink++) {
            if (Math.abs(block.quantities()[row] - budgets.end(kink)) <= spec.naiveMargin()) {
                return false;
            }
        }
        return true;
    }
}
