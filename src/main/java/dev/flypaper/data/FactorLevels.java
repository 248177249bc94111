package dev.flypaper.data;

import dev.flypaper.api.InputException;
import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Labels;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Variable;
import dev.flypaper.numeric.Concat;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Orders the levels of a label or a factor, and looks for slips among them. */
final class FactorLevels {
    private static final int FEW = 10;

    private FactorLevels() {}

    /** By number or code, and then by code point. Refuses too many. */
    static List<String> sorted(Variable variable, Map<String, Double> levels) {
        if (levels.size() > RowStatistics.limit(variable)) {
            throw new InputException("'" + variable.expression() + "' (" + variable.key() + ") has more than "
                    + MessageText.count(RowStatistics.limit(variable), "level")
                    + ", which is the limit. Group its values or, if they are quantities, use it as a number."
                    + " The least-squares models take any number of levels in model.absorb.");
        }
        return levels.entrySet().stream()
                .sorted(Map.Entry.<String, Double>comparingByValue().thenComparing(Map.Entry::getKey, Labels::compare))
                .map(Map.Entry::getKey)
                .toList();
    }

    static List<Notice> warnings(Variable variable, ColumnType type, List<String> levels) {
        List<Notice> warnings = new ArrayList<>();
        Map<String, String> seen = new HashMap<>();
        List<String> pairs = new ArrayList<>();
        for (String level : levels) {
            String twin =
                    seen.putIfAbsent(type.isNumeric() ? level.replaceFirst("^0+", "") : Labels.likeness(level), level);
            if (twin != null) {
                pairs.add(Labels.quoted(twin) + " and " + Labels.quoted(level));
            }
        }
        if (!pairs.isEmpty()) {
            warnings.add(NoticeCode.SIMILAR_LABELS.of("'" + variable.expression() + "' has labels that differ only in "
                    + (type.isNumeric() ? "leading zeros" : "case or spacing")
                    + ", and each counts separately: "
                    + MessageText.list(pairs) + ". If they mean the same, mend the data or use an expression such as "
                    + (type.isNumeric() ? "int(column)." : "lower(trim(column)).")));
        }
        boolean numerals = levels.stream().filter(Labels::isNumeral).count() * 2 > levels.size();
        if (variable.kind() == Variable.Kind.REGRESSOR
                && !type.isNumeric()
                && levels.size() > FEW
                && numerals
                && !variable.expression().toLowerCase(Locale.ROOT).startsWith("factor")) {
            warnings.add(NoticeCode.READ_AS_TEXT.of("'" + variable.expression()
                    + "' is text, so it becomes dummies, although its values look like numbers."
                    + " To use it as a number, list it in "
                    + (type == ColumnType.TEXT ? "data.types." : "data.codes.")));
        }
        return warnings;
    }

    /** The levels, with the one that the job chose as the base moved to the front. */
    static List<String> withBase(String factor, String base, List<String> levels) {
        if (!levels.contains(base)) {
            throw new InputException("data.base." + factor + " is '" + base + "', which no row of the sample has."
                    + MessageText.choices(base, levels));
        }
        return Concat.join(
                List.of(base),
                levels.stream().filter(level -> !level.equals(base)).toList());
    }
}
