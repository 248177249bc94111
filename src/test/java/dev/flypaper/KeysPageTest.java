package dev.flypaper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.flypaper.api.InputException;
import dev.flypaper.job.Job;
import dev.flypaper.job.JobText;
import dev.flypaper.job.TableOptions;
import dev.flypaper.model.Models;
import dev.flypaper.model.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the keys, types and defaults of docs/keys.md against what the job reader does. */
class KeysPageTest {
    private static final String LINEAR = "model { type = linear, outcome = y }\n";
    private static final String KINKED = "model { type = kinked-budget, outcome = q, budget.income = m }\n";
    private static final String GRANTS = KINKED + "model.budget.grants = []\n";
    private static final String ORDERED = "model { type = ordered, outcome = y }\n";
    private static final String FUNGIBILITY =
            "model { type = fungibility, resources = r, sectors = [{ name = a, own = o, grant = g%s }]%s }";

    /** By heading, a valid job with a place for one more key of that block. */
    private static final Map<String, String> JOBS = Map.ofEntries(
            Map.entry("The top level", LINEAR + "%s"),
            Map.entry("`data`", LINEAR + "data { %s }"),
            Map.entry("`bootstrap`", LINEAR + "bootstrap { %s }"),
            Map.entry("`starts`", ORDERED + "starts { %s }"),
            Map.entry("A range", ORDERED + "surfaces.s.a { %s }"),
            Map.entry("`table`", LINEAR + "table { %s }"),
            Map.entry("`engine`", LINEAR + "engine { %s }"),
            Map.entry("`linear`", LINEAR + "model { %s }"),
            Map.entry("`ordered`", ORDERED + "model { %s }"),
            Map.entry("`tiebout`", "model { type = tiebout, outcome = y, actual = a, %s }"),
            Map.entry("`kinked-budget`", GRANTS + "model { %s }"),
            Map.entry("`demand`", GRANTS + "model.demand { terms = [P], %s }"),
            Map.entry("`budget`", KINKED + "model.budget { wage = w, tax = [], %s }"),
            Map.entry("A grant", KINKED + "model.budget.grants = [{ brackets = [{ from = 0, rate = r }], %s }]"),
            Map.entry(
                    "A tax",
                    KINKED + "model.budget { wage = w, taxes = [{ brackets = [{ from = 0, rate = r }], %s }] }"),
            Map.entry("A bracket", KINKED + "model.budget { wage = w, tax = [{ from = 0, rate = r, %s }] }"),
            Map.entry("A block of a tariff", KINKED + "model.budget.tariff = [{ from = 0, price = p, %s }]"),
            Map.entry("A scenario", GRANTS + "model.scenarios.s { %s }"),
            Map.entry("`shares`", "model { type = shares, outcome = y, category = c, x = [a], %s }"),
            Map.entry("`reduced-rank`", "model { type = reduced-rank, outcomes = [y, z], restricted = [a, b], %s }"),
            Map.entry("`fungibility`", FUNGIBILITY.formatted("", ", %s")),
            Map.entry("A sector", FUNGIBILITY.formatted(", %s", "")));

    record Key(String section, String name, String type, String fallback) {
        /** The job that gives it this value. */
        Job with(String value) {
            return read(section, context() + name + " = " + value);
        }

        /** Some keys of a budget go only with another kind than the tax. */
        String context() {
            return !section.equals("`budget`")
                    ? ""
                    : switch (name) {
                        case "unit-cost", "grants" -> "tax = null, wage = null, grants = [], ";
                        case "tariff" -> "tax = null, wage = null, ";
                        case "taxes" -> "tax = null, ";
                        default -> "";
                    };
        }
    }

    static List<Key> keys() throws IOException {
        List<Key> keys = new ArrayList<>();
        String section = "";
        for (String line : Files.readAllLines(Path.of("docs/keys.md"))) {
            if (line.startsWith("##")) {
                section = line.replaceFirst("#+ ", "");
            } else if (line.startsWith("| `")) {
                String[] cells = line.substring(2).split(" \\| ", -1);
                keys.add(new Key(section, cells[0].replace("`", ""), cells[1], cells[2]));
            }
        }
        return keys;
    }

    @Test
    void eachSectionListsExactlyTheKeysOfItsBlock() throws IOException {
        Map<String, List<String>> listed = keys().stream()
                .collect(Collectors.groupingBy(Key::section, Collectors.mapping(Key::name, Collectors.toList())));
        assertThat(listed).containsOnlyKeys(JOBS.keySet());
        listed.forEach((section, names) -> assertThat(allowed(catchThrowable(() -> read(section, "unheard-of = 1"))))
                .as(section)
                .filteredOn(name -> !name.equals("type"))
                .containsExactlyInAnyOrderElementsOf(names));
        assertThat(Models.TYPES)
                .allMatch(type ->
                        JOBS.containsKey("`" + type.name() + "`") || type.name().equals("ordered-probit"));
    }

    @ParameterizedTest
    @MethodSource("keys")
    void aKeyHasItsTypeAndItsDefault(Key key) {
        String type = key.type();
        if (type.startsWith("one of")) {
            assertThat(allowed(catchThrowable(() -> key.with("unheard-of"))))
                    .containsExactlyInAnyOrder(StringUtils.substringsBetween(type, "`", "`"));
        } else {
            String wrong = switch (type) {
                case "whole number" -> "1.5";
                case "number", "true or false", "block", "list of blocks" -> "word";
                default -> type.startsWith("list") ? "[{ a = 1 }]" : "[a, b]";
            };
            assertThatThrownBy(() -> key.with(wrong))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(key.name());
        }
        if (key.fallback().matches("`[^`]*`")) {
            assertThat(meaning(key.with(key.fallback().replace("`", ""))))
                    .usingRecursiveComparison()
                    .withEqualsForType((first, second) -> true, Settings.class)
                    .withEqualsForType(Double::equals, Double.class)
                    .isEqualTo(meaning(read(key.section(), key.context())));
        } else if (key.fallback().equals("required") && !List.of("data", "path").contains(key.name())) {
            // Data may come from the Java API instead, so the job reader lets those two pass.
            assertThatThrownBy(() -> key.with("null"))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(key.name());
        }
    }

    private static List<Object> meaning(Job job) {
        return List.of(
                job.specifications(), job.mode(), job.predicts(), job.compared(), TableOptions.of(job.written()));
    }

    private static List<String> allowed(Throwable refusal) {
        return List.of(StringUtils.substringBetween(refusal.getMessage(), "Allowed: ", ".")
                .split(", ", -1));
    }

    private static Job read(String section, String entry) {
        return Job.read(new JobText("", "/", JOBS.get(section).formatted(entry), List.of(), name -> ""), Models::read);
    }
}
