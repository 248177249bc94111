package dev.flypaper.model.ordered;

import dev.flypaper.design.Design;
import dev.flypaper.model.Samples;
import dev.flypaper.model.likelihood.BatchObjective.EvaluationRequest;
import dev.flypaper.numeric.ArrayMath;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The probit kernels beside the machine's peak. Each score is in arithmetic operations on one double for each
 * nanosecond, with a fused multiply-add counted as one, so that it can be read as a share of {@link #peak}.
 */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class KernelBenchmark {
    private static final int ROWS = 9_984;
    private static final int COLUMNS = 20;
    private static final int PROBES = 8;
    /** A bound takes 1 to shift, 23 for the ratio, 17 for exp and 2 to apply it. */
    private static final int PER_BOUND = 43;
    /** Two products for each column; a third of the rows have two bounds; and 7 or 12 more to combine them. */
    private static final int OPERATIONS = PROBES * ROWS / 3 * (3 * 2 * COLUMNS + 4 * PER_BOUND + 2 * 7 + 12);

    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int PEAK_OPERATIONS = 12 * 8 * 10_000;

    private final OrderedBlock block;
    private final List<double[]> weights = new ArrayList<>();
    private final List<EvaluationRequest> requests = new ArrayList<>();
    private final double[] lanes = new double[12 * ArrayMath.PADDING];

    public KernelBenchmark() {
        RandomStream random = new RandomStream(1);
        Samples samples = new Samples(ROWS)
                .label("y", IntStream.range(0, ROWS).map(row -> row % 3).toArray());
        List<String> names = IntStream.range(0, COLUMNS).mapToObj(j -> "x" + j).toList();
        names.forEach(name -> samples.number(name, row -> random.normal()));
        ModelFrame frame = samples.frame();
        LatentIndex index = LatentIndex.of(
                Link.PROBIT,
                new OutcomeLevels("y", frame.schema().levels("y")),
                Design.of(frame.schema(), names),
                WeightedSample.of(frame, Samples.ones(ROWS)));
        block = OrderedLikelihood.bind(index, WeightedSample.of(frame, Samples.ones(ROWS)), Set.of(), List.of())
                .prepare(frame);
        for (int k = 0; k < PROBES; k++) {
            weights.add(DoubleStream.generate(() -> (double) random.poisson(1))
                    .limit(ROWS)
                    .toArray());
            double[] point = DoubleStream.concat(
                            DoubleStream.generate(() -> 0.2 * random.normal()).limit(COLUMNS),
                            DoubleStream.of(-0.5, 0.5))
                    .toArray();
            requests.add(new EvaluationRequest(k, point, false));
        }
    }

    @Benchmark
    @OperationsPerInvocation(OPERATIONS)
    public double[][] vector() {
        return new VectorOrderedKernel().evaluate(block, weights, requests);
    }

    /** Credited with the vector kernel's operations, so that the two scores compare as speeds. */
    @Benchmark
    @OperationsPerInvocation(OPERATIONS)
    public double[][] scalar() {
        return new ScalarOrderedKernel().evaluate(block, weights, requests);
    }

    /** Twelve independent chains of fused multiply-adds, in registers. */
    @Benchmark
    @OperationsPerInvocation(PEAK_OPERATIONS)
    public double[] peak() {
        DoubleVector half = DoubleVector.broadcast(SPECIES, 0.5);
        DoubleVector a = half.add(1),
                b = half.add(2),
                c = half.add(3),
                d = half.add(4),
                e = half.add(5),
                f = half.add(6);
        DoubleVector g = half.add(7),
                h = half.add(8),
                i = half.add(9),
                j = half.add(10),
                k = half.add(11),
                l = half.add(12);
        for (int round = 0; round < PEAK_OPERATIONS / 12 / SPECIES.length(); round++) {
            a = half.fma(half, a);
            b = half.fma(half, b);
            c = half.fma(half, c);
            d = half.fma(half, d);
            e = half.fma(half, e);
            f = half.fma(half, f);
            g = half.fma(half, g);
            h = half.fma(half, h);
            i = half.fma(half, i);
            j = half.fma(half, j);
            k = half.fma(half, k);
            l = half.fma(half, l);
        }
        a.add(b)
                .add(c)
                .add(d)
                .add(e)
                .add(f)
                .add(g)
                .add(h)
                .add(i)
                .add(j)
                .add(k)
                .add(l)
                .intoArray(lanes, 0);
        return lanes;
    }
}
