package dev.flypaper.engine;

import dev.flypaper.TestSpark;
import dev.flypaper.Workbench;
import dev.flypaper.data.DataSource;
import dev.flypaper.job.Job;
import dev.flypaper.job.JobText;
import dev.flypaper.model.Models;
import dev.flypaper.spark.SparkProvider;
import java.util.List;

/** Jobs that are bound to the example data, for tests of the engine's parts. */
final class PreparedJobs {
    private PreparedJobs() {}

    /** Two specifications, of all 944 rows and of the 393 with {@code vote = 1}, on one back end. */
    static PreparedJob of(String mode) {
        String text = Workbench.PROBIT + "bootstrap.scheme = bayesian, engine.mode = " + mode
                + ", grid.rows { all {}, some.data.where = \"vote = 1\" }";
        SparkProvider spark = SparkProvider.of(TestSpark.session());
        Job job = Job.read(new JobText("", "/", text, List.of(), name -> ""), Models::read);
        return PreparedJob.open(spark, job, options -> DataSource.read(spark, options));
    }
}
