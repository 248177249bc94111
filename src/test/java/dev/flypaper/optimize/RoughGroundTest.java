package dev.flypaper.optimize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** Maxima at which the gradient does not vanish, or that are not unique. Each expected point is worked out by hand. */
class RoughGroundTest {
    /** −50·|x − centre|² − Σ 40·|normal_k·x|, which is smooth but for a ridge on each plane normal_k·x = 0. */
    private static Objective ridged(double[] centre, double[]... normals) {
        return (point, gradient) -> {
            double[] offset = Matrices.plus(point, -1, centre);
            Arrays.setAll(gradient, j -> -100 * offset[j]);
            double value = -1000 - 50 * Matrices.dot(offset, offset);
            for (double[] normal : normals) {
                double side = Matrices.dot(normal, point);
                value -= 40 * Math.abs(side);
                Matrices.addTo(gradient, side > 0 ? -40 : 40, normal);
            }
            return value;
        };
    }

    /** A standard error is 0.1 here, so the promise is 1e-5. */
    private static void assertReaches(Objective objective, List<Constraint> constraints, double... expected) {
        RandomStream random = new RandomStream(4);
        for (int attempt = 0; attempt < 50; attempt++) {
            double[] start =
                    DoubleStream.generate(random::normal).limit(expected.length).toArray();
            OptimizationResult ascent = SqpOptimizer.climb(
                    objective,
                    constraints,
                    LinearizedConstraints.restore(constraints, start).orElseThrow());
            assertThat(ascent.termination()).isEqualTo(OptimizationResult.Termination.MAXIMUM);
            assertThat(ascent.point()).containsExactly(expected, within(1e-5));
            assertThat(ascent.binding()).isEqualTo(constraints);
        }
    }

    @Test
    void findsAMaximumOnARidge() {
        assertReaches(ridged(new double[] {0.5, 0.3, -1}, new double[] {1, -1, 0}), List.of(), 0.4, 0.4, -1);
    }

    @Test
    void findsWhereTwoRidgesCross() {
        Objective objective =
                ridged(new double[] {0.5, 0.3, 0.4, 2}, new double[] {1, -1, 0, 0}, new double[] {0, 1, -1, 0});
        assertReaches(objective, List.of(), 0.4, 0.4, 0.4, 2);
    }

    @Test
    void followsARidgeToAConstraint() {
        Constraint wall = new LinearConstraint("wall", new double[] {1, 0, 0}, 0.45);
        assertReaches(ridged(new double[] {0.5, 0.3, -1}, new double[] {1, -1, 0}), List.of(wall), 0.45, 0.45, -1);
    }

    @Test
    void theHessianOnARidgeIsThatOfItsSides() {
        double[][] information = ridged(new double[2], new double[] {1, -1}).information(new double[] {0.4, 0.4});
        assertThat(Matrices.flatten(information)).containsExactly(new double[] {100, 0, 0, 100}, within(1e-4));
    }

    @Test
    void aFlatRegionEndsAtTheNearestConstraintOrElseIsFlat() {
        Objective sumAlone = (point, gradient) -> {
            double excess = point[0] + point[1] - 1;
            Arrays.fill(gradient, -100 * excess);
            return -50 * excess * excess;
        };
        List<Constraint> floors = List.of(
                new LinearConstraint("first", new double[] {1, 0}, 0.01),
                new LinearConstraint("second", new double[] {0, 1}, 0.01));
        OptimizationResult edge = SqpOptimizer.climb(sumAlone, floors, new double[] {0.9, 0.3});
        assertThat(edge.termination()).isEqualTo(OptimizationResult.Termination.MAXIMUM);
        assertThat(edge.point()).containsExactly(new double[] {0.99, 0.01}, within(1e-8));
        assertThat(edge.direction()).isNotEmpty();
        assertThat(SqpOptimizer.climb(sumAlone, List.of(), new double[] {0.9, 0.3})
                        .termination())
                .isEqualTo(OptimizationResult.Termination.FLAT);
    }

    @Test
    void coarseBfgsComesCloseToAMaximumOnAConstraint() {
        Constraint wall = new LinearConstraint("wall", new double[] {1, 0}, 1);
        OptimizationResult coarse = CoarseBfgs.climb(
                ridged(new double[] {0.5, 0.3}), List.of(wall), new double[] {3, -2}, Matrices.identity(2), List.of());
        assertThat(coarse.value()).isCloseTo(-1012.5, within(1e-3));
    }

    @Test
    void coarseBfgsEndsAtAKnownPeakOnlyIfItIsHeadingThere() {
        Objective bowl = (point, gradient) -> {
            gradient[0] = -4 * point[0] - Math.pow(point[0], 3);
            gradient[1] = -point[1];
            return -2 * point[0] * point[0] - Math.pow(point[0], 4) / 4 - point[1] * point[1] / 2;
        };
        OptimizationResult top = OptimizationResult.unconverged(new double[2], 0, 0);
        OptimizationResult elsewhere = OptimizationResult.unconverged(new double[] {-9, 30}, -0.3, 0);
        double[] start = {2, 3};
        assertThat(CoarseBfgs.climb(bowl, List.of(), start, Matrices.identity(2), List.of(top)))
                .isSameAs(top);
        assertThat(CoarseBfgs.climb(bowl, List.of(), start, Matrices.identity(2), List.of(elsewhere))
                        .value())
                .isCloseTo(0, within(1e-3));
    }
}
