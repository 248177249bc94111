package dev.flypaper.data.text;

import dev.flypaper.data.file.DataFile;
import dev.flypaper.data.file.Storage;
import org.jspecify.annotations.Nullable;

@SuppressWarnings("DoNotCallSuggester")
final class Worksheet {
    static Grid choose(Storage storage, DataFile file, @Nullable String sheet) {
        throw file.fault("is a workbook, which cannot be read yet.");
    }
}
