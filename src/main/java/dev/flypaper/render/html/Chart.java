package dev.flypaper.render.html;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.flypaper.render.NumberFormats;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The data of one chart, for the function of its kind in charts.js, where each kind's fields are described. */
final class Chart {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();

    Chart(String kind) {
        fields.put("kind", kind);
    }

    /** A value is text, a number, or a list or an array of values. */
    Chart with(String key, @Nullable Object value) {
        fields.put(key, value);
        return this;
    }

    /** A list in which a number that does not exist is null. */
    static List<@Nullable Object> tuple(Object... values) {
        List<@Nullable Object> tuple = new ArrayList<>();
        for (Object value : values) {
            tuple.add(value instanceof Double number && !Double.isFinite(number) ? null : value);
        }
        return tuple;
    }

    static List<String> labels(Collection<String> texts) {
        return texts.stream().map(NumberFormats::label).toList();
    }

    Html html() {
        return new Html()
                .element(
                        "div class=chart role=img",
                        new Html().data(JSON.valueToTree(fields).toString()));
    }

    Html figure(String caption) {
        return new Html().element("figure", html().element("figcaption", caption));
    }
}
