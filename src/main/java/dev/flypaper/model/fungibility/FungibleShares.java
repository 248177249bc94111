package dev.flypaper.model.fungibility;

import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Diagnostics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Warns of fungible shares that are not shares. */
final class FungibleShares {
    private FungibleShares() {}

    static Diagnostics check(List<String> terms, double[] values, Predicate<String> isShare) {
        Map<String, Notice> notes = new HashMap<>();
        List<String> outside = new ArrayList<>();
        for (int i = 0; i < values.length; i++) {
            if (isShare.test(terms.get(i)) && (values[i] < 0 || values[i] > 1)) {
                outside.add(terms.get(i) + " = " + MessageText.rounded(values[i]));
                notes.put(
                        terms.get(i), NoticeCode.AGAINST_THEORY.of("outside 0 to 1, so it cannot be read as a share"));
            }
        }
        Notice warning = NoticeCode.AGAINST_THEORY.of(
                "The fungible share falls outside 0 to 1 (" + MessageText.list(outside)
                        + "), so the estimates do not fit the theory, and what is derived from it has no clear meaning.");
        return outside.isEmpty() ? Diagnostics.NONE : new Diagnostics(List.of(), List.of(warning), notes, List.of());
    }
}
