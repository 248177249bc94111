package dev.flypaper.numeric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ConicHullTest {
    /** The cone over a square's corners holds every ray through the square. */
    @Test
    void raysWithinACornersConeAreLeftOut() {
        RandomStream random = new RandomStream(1);
        List<double[]> corners = List.of(
                new double[] {1, 1, 1}, new double[] {1, -1, 1}, new double[] {-1, 1, 1}, new double[] {-1, -1, 1});
        List<double[]> inside = Stream.generate(() -> new double[] {random.uniform() - 0.5, random.uniform() - 0.5, 1})
                .limit(300)
                .toList();
        assertThat(ConicHull.spanning(Concat.join(inside, corners, List.of(new double[3])), ray -> ray))
                .containsExactlyInAnyOrderElementsOf(corners);
    }

    @Test
    void everyRayOfARoundConeIsKept() {
        List<Integer> angles = IntStream.range(0, 60).boxed().toList();
        assertThat(ConicHull.spanning(angles, k ->
                        new double[] {Math.cos(k * Math.PI / 30), Math.sin(k * Math.PI / 30), 2}))
                .hasSize(60);
    }
}
