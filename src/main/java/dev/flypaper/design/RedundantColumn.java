package dev.flypaper.design;

import dev.flypaper.message.MessageText;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A column of the design that adds nothing to the others, and is left out.
 *
 * @param entry of the job's list, which gives the column
 * @param reason such as "is constant"
 */
public record RedundantColumn(String entry, String name, String reason) implements Serializable {
    /**
     * Judges the constant and absorbed effects first. Then, in each group of entries, come the dummies of factors and after
     * them the other entries, as listed. Of columns that depend on each other, the last is redundant.
     *
     * @param exempt columns that need not be independent, because their coefficients are fixed
     */
    public static List<RedundantColumn> find(
            List<Design> groups, Absorption absorption, Set<String> exempt, WeightedSample<ModelFrame> rows) {
        Design design = new Design(groups.stream()
                .flatMap(group -> group.regressors().stream().sorted(Comparator.comparing(each -> !each.isFactor())))
                .toList());
        List<String> names = Concat.join(List.of(Design.INTERCEPT), design.names());
        List<String> entries = new ArrayList<>(List.of(Design.INTERCEPT));
        design.regressors()
                .forEach(each -> entries.addAll(Collections.nCopies(each.names().size(), each.expression())));
        int[] judged = IntStream.range(0, names.size())
                .filter(j -> j == 0 || !exempt.contains(names.get(j)))
                .toArray();
        WeightedSample<AbsorbedEffects.Coded> coded = rows.map((frame, weights) ->
                new AbsorbedEffects.Coded(design.matrix(frame).withConstant(), absorption.codes(frame)));
        AbsorbedEffects effects =
                absorption.isEmpty() ? null : AbsorbedEffects.of(absorption, coded, AbsorbedEffects.EXACT);
        QrFactor factor = Columns.factor(
                coded.map((each, weights) -> effects == null ? each.columns() : effects.subtractFrom(each)));
        double[] lengths = Arrays.stream(judged)
                .mapToDouble(j -> effects == null ? factor.length(j) : effects.lengths()[j])
                .toArray();
        List<RedundantColumn> redundant = new ArrayList<>();
        Aliasing.of(factor.select(judged), lengths).aliases().forEach((column, parts) -> {
            List<String> others = parts.stream()
                    .filter(part -> part > 0)
                    .map(part -> "'" + names.get(judged[part]) + "'")
                    .toList();
            redundant.add(new RedundantColumn(
                    entries.get(judged[column]), names.get(judged[column]), reason(others, absorption)));
        });
        return redundant;
    }

    private static String reason(List<String> others, Absorption absorption) {
        List<String> effects = absorption.crossings().stream()
                .filter(crossing -> !crossing.isEmpty())
                .map(crossing -> "'" + String.join("' by '", crossing) + "'")
                .toList();
        if (others.isEmpty()) {
            return effects.isEmpty() ? "is constant" : "is absorbed by the effects of " + MessageText.list(effects);
        }
        return "is collinear with " + MessageText.list(others, 4)
                + (effects.isEmpty() ? "" : ", given the effects of " + MessageText.list(effects));
    }
}
