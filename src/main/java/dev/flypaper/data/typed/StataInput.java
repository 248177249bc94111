package dev.flypaper.data.typed;

import dev.flypaper.data.column.Input;
import dev.flypaper.data.file.DataFile;
import dev.flypaper.data.file.Workers;
import dev.flypaper.job.DataOptions;
import java.util.List;

@SuppressWarnings("DoNotCallSuggester")
public final class StataInput {
    public static Input of(Workers workers, List<DataFile> files, DataOptions options) {
        throw files.get(0).fault("is a Stata file, which cannot be read yet.");
    }
}
