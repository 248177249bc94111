package dev.flypaper.model;

import dev.flypaper.numeric.Concat;
import java.util.List;
import java.util.function.Function;

/**
 * A value of {@code model.type}, as its model describes it to the job reader.
 *
 * @param keys those that its block may hold, beside {@code type}
 * @param fragmentKeys those that hold named fragments of the block, in which null removes a key
 */
public record ModelType(
        String name, List<String> keys, List<String> fragmentKeys, Function<Settings, ModelSpec> reader) {

    public ModelType(String name, List<String> keys, Function<Settings, ModelSpec> reader) {
        this(name, keys, List.of(), reader);
    }

    /** Validates a {@code model} block of this type. */
    public ModelSpec read(Settings model) {
        return reader.apply(model.allow(Concat.join(List.of("type"), keys).toArray(String[]::new)));
    }
}
