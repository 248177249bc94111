package dev.flypaper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.data.DataSource;
import dev.flypaper.engine.PreparedJob;
import dev.flypaper.engine.ProgressListener;
import dev.flypaper.engine.checkpoint.CheckpointIndex;
import dev.flypaper.engine.checkpoint.CheckpointStore;
import dev.flypaper.io.Folder;
import dev.flypaper.job.Job;
import dev.flypaper.job.JobText;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.Models;
import dev.flypaper.run.Destination;
import dev.flypaper.run.Inputs;
import dev.flypaper.run.Run;
import dev.flypaper.spark.SparkProvider;
import java.io.IOException;
import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Saved work is reused only where it belongs, and every expected table is that of a fresh run. */
class SavedWorkTest {
    private static final Path FIXTURES = Path.of("src/test/resources/format1");
    private static final String FILES =
            "model { type = linear, outcome = y, x = [x] }, bootstrap.replicates = 9, grid.data.path = [a.csv, b.csv]";
    private static final String FIRST = "grid.first { one.%1$s }\n";
    private static final String SECOND = "grid.second { two.%2$s }\n";

    @TempDir
    Path scratch;

    private Workbench bench;
    private Path out;

    @BeforeEach
    void open() {
        bench = new Workbench(scratch);
        out = scratch.resolve("out");
    }

    @ParameterizedTest
    @ValueSource(strings = {"recorded", "finished", "unfinished"})
    void filesThatSwapContentsAreRefused(String state) throws IOException {
        writeFiles(1, 5);
        Path job = bench.job(FILES);
        bench.run(job, out).ok();
        age(state);
        Map<Path, String> before = Workbench.contents(out);
        writeFiles(5, 1);
        bench.run(job, out).refused("path=a.csv", "--overwrite");
        assertThat(Workbench.contents(out)).isEqualTo(before);
        assertThat(bench.run(job, out, "--overwrite").ok().everything())
                .isEqualTo(bench.run(FILES).ok().everything());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            recorded   | model.outcome = vote | model.outcome = tv_news
            finished   | model.outcome = vote | model.outcome = tv_news
            unfinished | model.outcome = vote | model.outcome = tv_news
            finished   | model.x = [age]      | model.x = [income]
            recorded   | bootstrap.seed = 1   | bootstrap.seed = 2
            finished   | bootstrap.seed = 1   | bootstrap.seed = 2
            """)
    void axesThatSetOneKeyAndSwapPlacesAreRefused(String state, String one, String other) throws IOException {
        String linear = Workbench.PROBIT + "model.type = linear\n";
        bench.run(bench.job(linear + (FIRST + SECOND).formatted(one, other)), out)
                .ok();
        age(state);
        bench.run(bench.job(linear + (SECOND + FIRST).formatted(one, other)), out)
                .refused("first=one,second=two");
    }

    @Test
    void axesThatShareNoKeyMaySwapPlaces() {
        Object[] keys = {"model.type = linear", "bootstrap.seed = 2"};
        bench.run(bench.job(Workbench.PROBIT + (FIRST + SECOND).formatted(keys)), out)
                .ok();
        Outcome again = bench.run(bench.job(Workbench.PROBIT + (SECOND + FIRST).formatted(keys)), out)
                .ok();
        assertThat(again.record("replicates_computed")).isEqualTo("0");
    }

    @Test
    void aRefusalLeavesNoneOfTheStartsThatItComputed() throws IOException {
        String probit = Workbench.PROBIT + "bootstrap.replicates = 0\n";
        Object[] keys = {"model.outcome = vote", "model.outcome = tv_news"};
        bench.run(bench.job(probit + (FIRST + SECOND).formatted(keys)), out).ok();
        age("finished");
        Map<Path, String> before = Workbench.contents(out);
        bench.run(bench.job(probit + (SECOND + FIRST).formatted(keys)), out).refused("fit to the full sample");
        assertThat(Workbench.contents(out)).isEqualTo(before);
    }

    @Test
    void replicatesThatTheReleaseSavedAsThrownAreComputedAgain() throws IOException {
        Workbench.copy(FIXTURES, scratch.resolve("format1"));
        Path folder = scratch.resolve("format1/finished");
        CheckpointStore store = new CheckpointStore(
                new Folder(folder.toString(), new Configuration(false)), "_flypaper/batches-80abece80bfa05b7");
        CheckpointIndex index = new CheckpointIndex(store, TestSpark.runner());
        String key = "015f23eec937fe6c";
        List<Estimate> fits = index.saved(key, 24).toList();
        IntStream.of(0, 7, 8)
                .forEach(k -> fits.set(k, Estimate.failed("the model threw java.lang.ArrayIndexOutOfBoundsException")));
        index.discard(key);
        index.commit();
        store.save(key, 0, fits);
        Path job = scratch.resolve("format1/job.conf");
        Outcome resumed = bench.run(job, folder).ok();
        assertThat(resumed.record("replicates_computed")).isEqualTo("3");
        assertThat(resumed.err()).contains("3 saved fits", "computed again");
        assertThat(resumed.numbers("select value from draws"))
                .containsExactly(
                        Outcome.of(FIXTURES.resolve("finished")).numbers("select value from draws"), within(1e-4));
        assertThat(bench.run(job, folder).ok().err()).doesNotContain("computed again");
    }

    @Test
    void aNewRevisionOfAModelHasItsReplicatesComputedAgain() {
        String text = Workbench.PROBIT + "model.type = linear";
        List<String> fresh = bench.run(bench.job(text), out).ok().everything();
        SparkProvider spark = SparkProvider.of(TestSpark.session());
        Job job = Job.read(
                new JobText("", "/", text, List.of(), name -> ""),
                block -> Revised.of(ModelSpec.class, Models.read(block)));
        for (String computed : List.of("40", "0")) {
            try (PreparedJob prepared = PreparedJob.open(spark, job, options -> DataSource.read(spark, options))) {
                new Run(prepared, ProgressListener.SILENT, 0)
                        .into(
                                new Destination(
                                        new Folder(out.toString(), spark.hadoop()),
                                        Inputs.of(job, spark, message -> {}),
                                        false),
                                Map.of(),
                                Map::of);
            }
            assertThat(Outcome.of(out).record("replicates_computed")).isEqualTo(computed);
            assertThat(Outcome.of(out).rows("select code from messages"))
                    .isEqualTo(computed.equals("0") ? List.of() : List.of("recomputed"));
            assertThat(Outcome.of(out).everything()).isEqualTo(fresh);
        }
    }

    /** A model as a later release would have it, with its estimator's revision raised. */
    private record Revised(Object original) implements InvocationHandler, Serializable {
        static <T> T of(Class<T> type, Object original) {
            return type.cast(
                    Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, new Revised(original)));
        }

        @Override
        public Object invoke(Object proxy, Method method, Object[] arguments) throws ReflectiveOperationException {
            Object result = method.invoke(original, arguments);
            return method.getName().equals("revision")
                    ? 1
                    : result instanceof Estimator ? of(Estimator.class, result) : result;
        }
    }

    /** Makes the folder one that the first release left, finished or not, which has no record of its specifications. */
    private void age(String state) throws IOException {
        for (Path file : Workbench.contents(out).keySet()) {
            if (!state.equals("recorded") && file.endsWith("specifications.json")) {
                Files.delete(file);
            }
        }
        if (state.equals("unfinished")) {
            Path record = out.resolve("run.json");
            Files.writeString(record, Files.readString(record).replace("\"complete\" : true", "\"complete\" : false"));
        }
    }

    private void writeFiles(int first, int second) {
        Map.of("a.csv", first, "b.csv", second)
                .forEach((name, slope) -> bench.file(
                        name,
                        IntStream.range(0, 30)
                                .mapToObj(i -> (slope * i + Math.sin(i)) + "," + i + "\n")
                                .collect(Collectors.joining("", "y,x\n", ""))));
    }
}
