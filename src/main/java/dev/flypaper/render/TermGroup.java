package dev.flypaper.render;

import dev.flypaper.model.TermRole;
import dev.flypaper.results.TableRow;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The parts into which terms are sorted for a reader, with the answer first. */
public enum TermGroup {
    HEADLINE("Main results"),
    STRUCTURAL("Structural parameters"),
    /** Of a model that has neither of those. */
    COEFFICIENTS("Coefficients"),
    DERIVED("Derived terms"),
    MARGINAL_EFFECTS("Average marginal effects"),
    SCENARIOS("Scenarios"),
    CONTROLS("Controls and other terms"),
    FIXED_EFFECTS("Fixed effects");

    /** A factor with this many dummies is taken to be a set of fixed effects. */
    private static final int MANY_DUMMIES = 8;

    private static final Pattern DUMMY =
            Pattern.compile("(?s)(?:[^=]*:)?([^:=<>!*]*[^:=<>!* ])=([^= ](?:(?! \\* ).)*)");

    public final String heading;

    TermGroup(String heading) {
        this.heading = heading;
    }

    /** Rows of {@code estimates}, one for each term, in their groups. */
    public static SortedMap<TermGroup, List<TableRow>> sort(Collection<TableRow> terms) {
        Set<String> effects = fixedEffects(terms);
        boolean structured =
                terms.stream().anyMatch(term -> has(term, TermRole.HEADLINE) || has(term, TermRole.STRUCTURAL));
        return terms.stream()
                .collect(Collectors.groupingBy(
                        term -> of(term, structured, effects), TreeMap::new, Collectors.toList()));
    }

    private static TermGroup of(TableRow term, boolean structured, Set<String> effects) {
        if (factor(term.text("term")).filter(effects::contains).isPresent()) {
            return FIXED_EFFECTS;
        }
        TermGroup plain = structured ? CONTROLS : COEFFICIENTS;
        return switch (Arrays.stream(TermRole.values())
                .filter(role -> has(term, role))
                .findFirst()
                .orElse(TermRole.COEFFICIENT)) {
            case HEADLINE -> HEADLINE;
            case STRUCTURAL -> STRUCTURAL;
            case SIGMA -> structured ? STRUCTURAL : plain;
            case DERIVED -> DERIVED;
            case MARGINAL_EFFECT -> MARGINAL_EFFECTS;
            case SCENARIO, SCENARIO_DETAIL -> SCENARIOS;
            case COEFFICIENT, INTERCEPT -> plain;
        };
    }

    /** The factors among these terms that have many dummies. */
    public static Set<String> fixedEffects(Collection<TableRow> terms) {
        Map<String, Set<String>> levels = new LinkedHashMap<>();
        terms.stream()
                .map(term -> DUMMY.matcher(term.text("term")))
                .filter(Matcher::matches)
                .forEach(dummy -> levels.computeIfAbsent(dummy.group(1), factor -> new HashSet<>())
                        .add(dummy.group(2)));
        levels.values().removeIf(each -> each.size() < MANY_DUMMIES);
        return levels.keySet();
    }

    /** The factor whose dummy a term belongs to. */
    public static Optional<String> factor(String term) {
        return Optional.of(DUMMY.matcher(term)).filter(Matcher::matches).map(dummy -> dummy.group(1));
    }

    /** The few terms to open with: the model's headline ones and the job's own, or else its first coefficients. */
    public static List<TableRow> answer(Collection<TableRow> terms, int most) {
        SortedMap<TermGroup, List<TableRow>> groups = sort(terms);
        Stream<TableRow> first =
                groups.isEmpty() ? Stream.empty() : groups.getOrDefault(groups.firstKey(), List.of()).stream();
        Stream<TableRow> derived = groups.getOrDefault(DERIVED, List.of()).stream()
                .filter(term -> term.text("term").startsWith("derived:"));
        return Stream.concat(
                        first.filter(term -> !has(term, TermRole.INTERCEPT)).limit(most), derived.limit(most / 2))
                .distinct()
                .toList();
    }

    private static boolean has(TableRow term, TermRole role) {
        return term.text("role").equals(role.label());
    }
}
