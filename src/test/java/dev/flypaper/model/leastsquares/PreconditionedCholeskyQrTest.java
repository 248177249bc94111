package dev.flypaper.model.leastsquares;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.design.DesignMatrix;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.sample.Weights;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BasisTest {
    private static final int ROWS = 2503;

    private final RandomStream random = new RandomStream(1);
    private final double[] ones = Matrices.filled(ROWS, 1);

    @Test
    void aResampleHasTheFactorThatQrGives() {
        double[] year = DoubleStream.generate(() -> 1964 + random.nextInt(8))
                .limit(ROWS)
                .toArray();
        double[][] columns = {
            ones, year, Arrays.stream(year).map(t -> t * t).toArray(), References.normals(random, ROWS)
        };
        PreconditionedCholeskyQr basis = new PreconditionedCholeskyQr(QrFactor.of(columns, ones));
        List<Weights> resamples = Stream.generate(this::resample).limit(11).toList();
        List<QrFactor> together = basis.factor(Resamples.of(basis.whiten(matrix(columns)), resamples));

        for (int k = 0; k < resamples.size(); k++) {
            QrFactor exact = QrFactor.of(columns, resamples.get(k).values());
            assertSame(together.get(k), exact);
            assertSame(basis.factor(WeightedSample.of(matrix(columns), resamples.get(k)), block -> block), exact);
            assertThat(together.get(k).rows())
                    .as("alone, to the last bit")
                    .isDeepEqualTo(basis.factor(WeightedSample.of(basis.whiten(matrix(columns)), resamples.get(k)))
                            .rows());
        }
    }

    @Test
    void aResampleThatLosesAnOutlierStaysAccurate() {
        double[][] columns = {ones, References.normals(random, ROWS), References.normals(random, ROWS)};
        columns[1][7] = 1e11;
        Weights weights = resample();
        weights.values()[7] = 0;
        PreconditionedCholeskyQr basis = new PreconditionedCholeskyQr(QrFactor.of(columns, ones));
        assertSame(
                basis.factor(WeightedSample.of(basis.whiten(matrix(columns)), weights)),
                QrFactor.of(columns, weights.values()));
    }

    private Weights resample() {
        return Weights.counts(DoubleStream.generate(() -> (double) random.poisson(1))
                .limit(ROWS)
                .toArray());
    }

    private static void assertSame(QrFactor actual, QrFactor expected) {
        for (int j = 0; j < expected.rows().length; j++) {
            for (int i = 0; i <= j; i++) {
                assertThat(actual.rows()[i][j]).isCloseTo(expected.rows()[i][j], within(1e-7 * expected.rows()[j][j]));
            }
        }
    }

    private static DesignMatrix matrix(double[][] columns) {
        return new DesignMatrix(ROWS, List.of()).with(columns);
    }
}
