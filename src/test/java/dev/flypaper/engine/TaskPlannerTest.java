package dev.flypaper.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.engine.TaskPlanner.Piece;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TaskPlannerTest {
    @Test
    void tasksCoverEachGapOnceAndEndWhereGroupsEnd() {
        RandomStream random = new RandomStream(1);
        for (int trial = 0; trial < 100; trial++) {
            int[] grains = {1, 8, 41};
            double[] costs = DoubleStream.generate(() -> Math.exp(-12 * random.uniform()))
                    .limit(3)
                    .toArray();
            List<Piece> gaps = IntStream.range(0, 3)
                    .mapToObj(sequence -> new Piece(sequence, random.nextInt(50), 50 + random.nextInt(5000)))
                    .toList();
            int[] next = gaps.stream().mapToInt(Piece::from).toArray();
            for (List<Piece> task :
                    new TaskPlanner(1 + random.nextInt(64), grains).tasks(gaps, costs, Double.POSITIVE_INFINITY)) {
                for (Piece piece : task) {
                    assertThat(piece.from()).isEqualTo(next[piece.sequence()]);
                    assertThat(piece.to() % grains[piece.sequence()] == 0
                                    || piece.to() == gaps.get(piece.sequence()).to())
                            .isTrue();
                    next[piece.sequence()] = piece.to();
                }
            }
            assertThat(next).containsExactly(gaps.stream().mapToInt(Piece::to).toArray());
        }
    }

    /** Each task goes to the core that is free first, as in Spark. */
    @Test
    void coresEndTogetherThoughOneTaskIsSlow() {
        double[] costs = {0.05};
        List<List<Piece>> tasks = new TaskPlanner(100, new int[] {1})
                .tasks(List.of(new Piece(0, 0, 200_000)), costs, Double.POSITIVE_INFINITY);
        PriorityQueue<Double> cores = new PriorityQueue<>(Collections.nCopies(100, 0.0));
        for (int k = 0; k < tasks.size(); k++) {
            assertThat(TaskPlanner.seconds(tasks.get(k), costs)).isLessThan(TaskPlanner.MOST_SECONDS + 0.1);
            cores.add(cores.remove() + TaskPlanner.seconds(tasks.get(k), costs) + (k == 150 ? 60 : 0));
        }
        assertThat(Collections.max(cores)).isLessThan(1.02 * 100.6);
    }

    @Test
    void smallSpecificationsShareTasks() {
        List<Piece> gaps = IntStream.range(0, 500)
                .mapToObj(sequence -> new Piece(sequence, 0, 99))
                .toList();
        int[] grains = new int[500];
        Arrays.fill(grains, 8);
        assertThat(new TaskPlanner(2, grains).tasks(gaps, Matrices.filled(500, 1e-4), Double.POSITIVE_INFINITY))
                .hasSizeBetween(4, 30);
    }
}
