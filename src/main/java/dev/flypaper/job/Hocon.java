package dev.flypaper.job;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import dev.flypaper.api.InputException;
import dev.flypaper.model.Models;
import dev.flypaper.model.Settings;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns HOCON into plain settings. */
public final class Hocon {
    /** Under these keys a null is kept, to remove what it overrides. Elsewhere it is the same as no key. */
    private static final Set<String> FRAGMENTS = Stream.concat(
                    Stream.of("grid"), Models.TYPES.stream().flatMap(type -> type.fragmentKeys().stream()))
            .collect(Collectors.toSet());

    private static final int MOST_INCLUDES = 100;

    private final List<String> lines;

    private Hocon(String text) {
        lines = text.lines().toList();
    }

    /** Parses a job that stands alone. */
    public static Settings parse(String text) {
        return parse(text, "the job", List.of(), name -> {
            throw new InputException("A job given as text cannot include '" + name + "'. Paste its keys in.");
        });
    }

    /**
     * Parses a job.
     *
     * @param overrides KEY=VALUE, each in HOCON; later ones win
     * @param includes gives the text of a file that the job includes
     */
    static Settings parse(String text, String name, List<String> overrides, UnaryOperator<String> includes) {
        try {
            Config config = new Includer(includes).parse(text, name);
            for (String override : overrides) {
                config = override(override).withFallback(config);
            }
            return new Settings("", new Hocon(text).plainBlock(config.resolve().root(), false));
        } catch (ConfigException e) {
            throw new InputException("Cannot read the job: " + e.getMessage(), e);
        }
    }

    /** The parts of a dotted key. A part in quotes may hold dots, and a term's name needs no quotes. */
    static List<String> splitPath(String key) {
        try {
            return key.contains("\"") ? ConfigUtil.splitPath(key) : List.of(key.split("\\.", -1));
        } catch (ConfigException e) {
            throw new InputException("'" + key + "' is not a job key: " + e.getMessage(), e);
        }
    }

    private static Config override(String override) {
        if (!override.contains("=")) {
            throw new InputException("--set takes KEY=VALUE, such as bootstrap.seed=2, but got '" + override + "'.");
        }
        return ConfigFactory.parseString(
                override, ConfigParseOptions.defaults().setOriginDescription("--set " + override));
    }

    /** HOCON forgets the order of keys, but users expect theirs in tables, so it is recovered from the text. */
    private Map<String, Object> plainBlock(ConfigObject block, boolean inFragment) {
        Map<String, Object> plain = new LinkedHashMap<>();
        Map<String, Long> positions =
                block.entrySet().stream().collect(Collectors.toMap(Map.Entry::getKey, this::position));
        block.entrySet().stream()
                .filter(entry -> inFragment || entry.getValue().valueType() != ConfigValueType.NULL)
                .sorted(Map.Entry.comparingByKey(
                        Comparator.<String, Long>comparing(positions::get).thenComparing(Comparator.naturalOrder())))
                .forEach(entry -> plain.put(
                        entry.getKey(), plain(entry.getValue(), inFragment || FRAGMENTS.contains(entry.getKey()))));
        return plain;
    }

    private long position(Map.Entry<String, ConfigValue> entry) {
        int line = entry.getValue().origin().lineNumber();
        if (line < 1 || line > lines.size()) {
            return Long.MAX_VALUE;
        }
        Matcher key = Pattern.compile("(?<![\\w:-])" + Pattern.quote(entry.getKey()) + "\"?\\s*[=:{.]")
                .matcher(lines.get(line - 1));
        return ((long) line << 32) + (key.find() ? key.start() : 0);
    }

    private Object plain(ConfigValue value, boolean inFragment) {
        if (value instanceof ConfigObject block) {
            return plainBlock(block, inFragment);
        }
        if (value instanceof ConfigList list) {
            return list.stream().map(item -> plain(item, inFragment)).toList();
        }
        Object scalar = value.unwrapped();
        if (scalar == null) {
            return Settings.Unset.NULL;
        }
        // A code such as 007 is a number to HOCON, but its zeros matter.
        String written = value.atKey("value").getString("value");
        return written.matches("0\\d+") ? written : scalar;
    }

    /** Finds included files beside the job, on whatever file system holds it. */
    private static final class Includer implements ConfigIncluder {
        private final UnaryOperator<String> includes;
        private int included;

        Includer(UnaryOperator<String> includes) {
            this.includes = includes;
        }

        Config parse(String text, String name) {
            return ConfigFactory.parseString(
                    text,
                    ConfigParseOptions.defaults().setOriginDescription(name).setIncluder(this));
        }

        @Override
        public ConfigIncluder withFallback(ConfigIncluder fallback) {
            return this;
        }

        @Override
        public ConfigObject include(ConfigIncludeContext context, String what) {
            if (++included > MOST_INCLUDES) {
                throw new InputException("The job includes '" + what + "' in a circle. Remove one include.");
            }
            return parse(includes.apply(what), what).root();
        }
    }
}
