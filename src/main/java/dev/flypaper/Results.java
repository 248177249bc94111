package dev.flypaper;

import dev.flypaper.api.InputException;
import dev.flypaper.io.Folder;
import dev.flypaper.message.MessageText;
import dev.flypaper.results.ResultTable;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The tables of a finished run. */
public final class Results {
    private final SparkSession spark;
    private final Folder folder;
    private final List<String> warnings;

    Results(SparkSession spark, Folder folder, List<String> warnings) {
        this.spark = spark;
        this.folder = folder;
        this.warnings = warnings;
    }

    /**
     * A table by its name, such as {@code estimates} or {@code draws}. It reads the output folder lazily.
     *
     * @throws InputException if there is no such table
     */
    public Dataset<Row> table(String name) {
        List<String> names =
                Arrays.stream(ResultTable.values()).map(ResultTable::label).toList();
        if (!names.contains(name)) {
            throw new InputException("There is no table '" + name + "'." + MessageText.choices(name, names));
        }
        if (name.equals(ResultTable.PREDICTIONS.label()) && !folder.exists(name + ".parquet")) {
            throw new InputException("The run wrote no predictions. Set predictions = true, and run it again.");
        }
        // Spark reads a path as a glob.
        return spark.read().parquet(folder.qualified(name + ".parquet").replaceAll("[\\[\\]{}*?\\\\]", "\\\\$0"));
    }

    /** What a reader must know before using the numbers. The {@code messages} table has these and lesser notes. */
    public List<String> warnings() {
        return warnings;
    }

    /** The output folder, as a path or a URI. */
    public String folder() {
        return folder.location();
    }
}
