package dev.flypaper.results;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.flypaper.api.InputException;
import dev.flypaper.job.Specification;
import dev.flypaper.message.Credentials;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.Settings;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/** The content of run.json. Keys that this release does not know are ignored. */
public record RunRecord(Settings json) {
    public static final int FORMAT_VERSION = 1;

    /** A key that only says how the draws are summarized, at the top of a job or in a fragment of its grid. */
    private static final Pattern OF_SUMMARY = Pattern.compile(
            "(?s)(?:(grid\\.[^.]+\\.[^.]+)\\.)?(?:(?:derived|tests)(?:\\..*)?|bootstrap\\.(?:level|intervals))");

    private static final ObjectMapper MAPPER = new ObjectMapper();

    /** A record of these values, without any credentials that their URIs hold. */
    public static RunRecord of(Map<String, Object> values) {
        return new RunRecord(new Settings("", redacted(values)));
    }

    private static Map<String, Object> redacted(Map<?, ?> block) {
        Map<String, Object> safe = new LinkedHashMap<>();
        block.forEach((key, value) -> safe.put(key.toString(), redactedValue(value)));
        return safe;
    }

    private static Object redactedValue(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(RunRecord::redactedValue).toList();
        }
        if (value instanceof Map<?, ?> block) {
            return redacted(block);
        }
        return value instanceof String text ? Credentials.redact(text) : value;
    }

    /** Empty unless the bytes are a record of ours. */
    static Optional<RunRecord> parse(byte[] bytes) {
        try {
            Map<String, Object> values = MAPPER.readValue(bytes, new TypeReference<LinkedHashMap<String, Object>>() {});
            return values != null
                            && values.get("format_version") instanceof Integer
                            && "flypaper".equals(values.get("program"))
                    ? Optional.of(of(values))
                    : Optional.empty();
        } catch (IOException notJson) {
            return Optional.empty();
        }
    }

    /** A block as indented JSON. */
    public static String render(Settings block) {
        return MAPPER.valueToTree(block.values()).toPrettyString() + "\n";
    }

    public RunRecord with(String key, Object value) {
        return new RunRecord(json.with(key, value));
    }

    public boolean isComplete() {
        return json.flag("complete");
    }

    /** Whether rows were dropped for a value that their model can do without. The first release did so, and has no key for it. */
    public boolean dropsIncompleteRows() {
        return !json.flag("keeps_incomplete_rows");
    }

    public Settings job() {
        return json.block("job");
    }

    long replicates() {
        return job().block("bootstrap").whole("replicates", 0, 0, Long.MAX_VALUE);
    }

    /** The subfolder that holds its checkpoints. */
    String store() {
        return json.text("batches");
    }

    /** Refuses a folder that a later release wrote. */
    void requireReadable(String location) {
        if (json.number("format_version") > FORMAT_VERSION) {
            throw new InputException("The folder " + location + " has format version " + json.text("format_version")
                    + ", but this release reads up to " + FORMAT_VERSION + ". Use a newer Flypaper.");
        }
    }

    /** What decides the draws, key by key. Where the data lives, where the work runs and how much of it there is do not, nor what is made of them. */
    Map<String, String> identity() {
        Map<String, String> identity = identity(job());
        identity.put("the data's fingerprint", json.text("data_fingerprint"));
        return identity;
    }

    /** A digest of the same keys of one specification, after the grid. */
    public static String digest(Specification specification) {
        Settings own = specification.settings();
        Settings bootstrap = specification.bootstrap().spelledOut(own.block("bootstrap"));
        return DigestUtils.sha256Hex(
                identity(own.with("bootstrap", bootstrap.values())).toString());
    }

    private static Map<String, String> identity(Settings job) {
        Map<String, String> identity = flattened(job.without("output", "engine", "compare", "predictions", "table")
                .with("data", job.block("data").without("path", "folder").values())
                .with("bootstrap", job.block("bootstrap").without("replicates").values()));
        // A fragment of the grid that holds nothing else is the same as an empty one.
        Map<String, String> kept = new TreeMap<>();
        identity.forEach((key, value) -> {
            Matcher summary = OF_SUMMARY.matcher(key);
            if (!summary.matches()) {
                kept.put(key, value);
            } else if (summary.group(1) != null
                    && identity.keySet().stream()
                            .allMatch(other -> !other.startsWith(summary.group(1) + ".")
                                    || OF_SUMMARY.matcher(other).matches())) {
                kept.put(summary.group(1), "{}");
            }
        });
        return kept;
    }

    private static Map<String, String> flattened(Settings job) {
        Map<String, String> keys = new TreeMap<>();
        job.values().forEach((key, value) -> flatten(key, value, keys));
        return keys;
    }

    boolean hasFormulasOf(RunRecord other) {
        return job().block("derived").equals(other.job().block("derived"))
                && job().block("grid").equals(other.job().block("grid"));
    }

    /** How a newer record's identity differs from this one's, in words. */
    List<String> differences(RunRecord newer) {
        Map<String, String> before = identity();
        Map<String, String> after = newer.identity();
        return Stream.concat(before.keySet().stream(), after.keySet().stream())
                .distinct()
                .filter(key -> !Objects.equals(before.get(key), after.get(key)))
                .map(key -> key + " was " + before.getOrDefault(key, "not set") + " and is now "
                        + after.getOrDefault(key, "not set"))
                .toList();
    }

    private static void flatten(String path, Object value, Map<String, String> into) {
        if (value instanceof Map<?, ?> block) {
            block.forEach((key, inner) -> flatten(path + "." + key, inner, into));
            // An empty fragment or scenario has a meaning, but an empty block at the top has none.
            if (block.isEmpty() && path.contains(".")) {
                into.put(path, "{}");
            }
        } else {
            into.put(path, canonical(value));
        }
    }

    private static String canonical(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(RunRecord::canonical).collect(Collectors.joining(", ", "[", "]"));
        }
        if (value instanceof Map<?, ?> block) {
            return block.entrySet().stream()
                    .map(entry -> entry.getKey() + " = " + canonical(entry.getValue()))
                    .sorted()
                    .collect(Collectors.joining(", ", "{", "}"));
        }
        return value instanceof Double number ? MessageText.label(number) : value.toString();
    }
}
