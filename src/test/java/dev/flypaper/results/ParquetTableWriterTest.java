package dev.flypaper.results;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.TestSpark;
import dev.flypaper.numeric.RandomStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParquetTableWriterTest {
    /** The columns have nulls and runs of every length, and the last size takes two row groups. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 7, 8, 9, 1001, 530_000})
    void duckDbAndSparkReadBackWhatWasWritten(int count, @TempDir Path scratch) throws IOException, SQLException {
        RandomStream random = new RandomStream(count);
        List<List<Object>> rows = new ArrayList<>();
        String term = null;
        for (int i = 0; i < count; i++) {
            term = random.nextInt(9) > 0 ? term : random.nextInt(4) == 0 ? null : "Śląskie " + random.nextInt(300);
            rows.add(Arrays.asList(
                    i < 9 ? null : "base",
                    (long) random.nextInt(100_000) << 20,
                    term,
                    i % 500 < 20 || random.nextInt(30) == 0 ? null : random.normal()));
        }
        Path file = scratch.resolve("part.parquet");
        try (FSDataOutputStream out =
                new FSDataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)), null)) {
            ParquetTableWriter.write(
                    ResultTable.PREDICTIONS, out, sink -> rows.forEach(row -> sink.add(row.toArray())));
        }
        List<List<Object>> read = new ArrayList<>();
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                Statement query = duck.createStatement();
                ResultSet found = query.executeQuery("select * from '" + file + "'")) {
            while (found.next()) {
                read.add(Arrays.asList(found.getObject(1), found.getObject(2), found.getObject(3), found.getObject(4)));
            }
        }
        assertThat(read.equals(rows)).isTrue();
        List<Row> filtered = TestSpark.session()
                .read()
                .parquet(file.toString())
                .where("value > 1")
                .collectAsList();
        assertThat(filtered.stream()
                        .map(row -> Arrays.asList(row.get(0), row.get(1), row.get(2), row.get(3)))
                        .toList()
                        .equals(rows.stream()
                                .filter(row -> row.get(3) instanceof Double value && value > 1)
                                .toList()))
                .isTrue();
    }
}
