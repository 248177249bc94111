package dev.flypaper.job;

import com.typesafe.config.ConfigUtil;
import dev.flypaper.message.Credentials;
import dev.flypaper.model.Settings;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Writes settings as HOCON that reads back the same, with one key on a line, which keeps their order. */
public final class HoconWriter {
    private HoconWriter() {}

    public static String write(Map<?, ?> block) {
        return lines(block, "");
    }

    private static String lines(Map<?, ?> block, String indent) {
        StringBuilder text = new StringBuilder();
        block.forEach((key, value) -> text.append(indent)
                .append(word(key.toString()))
                .append(value instanceof Map ? " " : " = ")
                .append(value(value, indent))
                .append('\n'));
        return text.toString();
    }

    private static String value(Object value, String indent) {
        if (value instanceof Map<?, ?> block) {
            return block.isEmpty() ? "{}" : "{\n" + lines(block, indent + "  ") + indent + "}";
        }
        if (value instanceof List<?> list) {
            return list.stream().map(item -> value(item, indent)).collect(Collectors.joining(", ", "[", "]"));
        }
        return value == Settings.Unset.NULL
                ? "null"
                : value instanceof String text ? word(Credentials.redact(text)) : value.toString();
    }

    /** In quotes, unless HOCON would read it as it is. */
    public static String word(String text) {
        return text.matches("(?!true|false|null|include)[A-Za-z][\\w-]*") ? text : ConfigUtil.quoteString(text);
    }
}
