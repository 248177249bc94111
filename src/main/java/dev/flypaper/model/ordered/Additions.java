package dev.flypaper.model.ordered;

import dev.flypaper.message.Notice;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.TestResult;
import dev.flypaper.model.likelihood.Likelihood;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A model's additions, in the order of their terms. */
record Additions(List<Addition> list) implements Serializable {
    Additions after(Addition first) {
        return new Additions(Stream.concat(Stream.of(first), list.stream()).toList());
    }

    List<String> terms() {
        return list.stream().flatMap(addition -> addition.terms().stream()).toList();
    }

    double[] values(WeightedSample<OrderedBlock> rows, double[] parameters) {
        return list.stream()
                .flatMapToDouble(addition -> Arrays.stream(addition.values(rows, parameters)))
                .toArray();
    }

    boolean needFrames() {
        return list.stream().anyMatch(Addition::needsFrames);
    }

    Diagnostics diagnostics(Likelihood.Summit summit, List<TestResult> tests, List<Notice> warnings) {
        List<Notice> all = new ArrayList<>(warnings);
        list.forEach(addition -> all.addAll(addition.warnings(summit)));
        return new Diagnostics(tests, all, Map.of(), List.of());
    }
}
