package dev.flypaper.model.fungibility;

import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.model.leastsquares.PreconditionedCholeskyQr;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import java.util.List;
import java.util.stream.IntStream;

/** The full sample's fit of every sector's equation. */
record FungibilityFit(FungibilityEstimator estimator, Estimate estimate, Diagnostics diagnostics)
        implements Fit<OrthonormalBlock> {
    /** The coefficients, and the covariance of the equations' errors. */
    @Override
    public int freeParameters() {
        int sectors = estimator.design().equations().outcomes();
        return estimator.parameterCount() + sectors * (sectors + 1) / 2;
    }

    @Override
    public Linearization<OrthonormalBlock> linearize(WeightedSample<OrthonormalBlock> rows, Estimate around) {
        return estimator.solve(rows).linearize();
    }

    /** One pass fits every resample's matching ratios, and a second its equations. */
    @Override
    public List<Estimate> refit(Resamples<OrthonormalBlock> resamples) {
        IvDesign design = estimator.design();
        List<QrFactor> first = estimator.first().factor(resamples);
        // A resample whose ratios cannot be fitted goes through the second pass with zeros, and fails after it.
        double[][][] ratios = new double[first.size()][design.spec().priced().size()][design.known()];
        for (int index = 0; index < ratios.length; index++) {
            if (first.get(index).firstDependent().orElse(design.known()) >= design.known()) {
                ratios[index] = design.fitRatios(first.get(index));
            }
        }
        List<QrFactor> second = design.spec().priced().isEmpty()
                ? first
                : estimator
                        .second()
                        .factor(resamples, (block, index) -> design.secondColumns(block.columns(), ratios[index]));
        return IntStream.range(0, ratios.length)
                .mapToObj(index -> SampleChecks.onResample(() -> new SectorEquationsFit(
                                design,
                                design.fitRatios(first.get(index)),
                                design.equations().solve(second.get(index)))
                        .estimate()))
                .toList();
    }

    @Override
    public int batchSize() {
        return PreconditionedCholeskyQr.BATCH;
    }
}
