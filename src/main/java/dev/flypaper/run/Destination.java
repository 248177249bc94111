package dev.flypaper.run;

import dev.flypaper.io.Folder;
import dev.flypaper.results.FolderContents;
import dev.flypaper.results.OutputFolder;
import dev.flypaper.results.RunRecord;
import dev.flypaper.spark.SparkProvider;

/**
 * Where a run's results go.
 *
 * @param inputs what the job reads, none of which is at risk there
 * @param overwrite whether the results of another job are replaced
 */
public record Destination(Folder folder, Inputs inputs, boolean overwrite) {
    /** Whether the run resumes a folder that was begun under the first release's rule for missing values. */
    public boolean dropsIncompleteRows() {
        return !overwrite
                && FolderContents.read(folder)
                        .filter(RunRecord::dropsIncompleteRows)
                        .isPresent();
    }

    /** Checks, before any data is read, that the folder can be written and that no input would be. */
    public static Destination checked(SparkProvider provider, Folder folder, Inputs inputs, boolean overwrite) {
        inputs.protect(provider.hadoop(), folder, FolderContents.namesAtRisk(folder));
        OutputFolder.requireWritable(folder, overwrite);
        return new Destination(folder, inputs, overwrite);
    }
}
