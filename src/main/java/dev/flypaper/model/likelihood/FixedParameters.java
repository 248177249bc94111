package dev.flypaper.model.likelihood;

import dev.flypaper.api.InputException;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.Settings;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The {@code fixed} block of a likelihood model. */
public final class FixedParameters {
    private FixedParameters() {}

    public static Map<String, Double> read(Settings model) {
        Settings block = model.block("fixed");
        Map<String, Double> fixed = new LinkedHashMap<>();
        block.keys().forEach(name -> fixed.put(name, block.number(name)));
        return fixed;
    }

    /** Refuses a name, given under this job key, that is not a parameter. */
    public static void requireKnown(Collection<String> names, List<String> parameters, String key) {
        for (String name : names) {
            if (!parameters.contains(name)) {
                throw new InputException(key + " names '" + name + "', which is not a parameter."
                        + MessageText.choices(name, parameters));
            }
        }
    }
}
