package dev.flypaper.engine;

import dev.flypaper.api.InputException;
import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.inference.DerivedTerms;
import dev.flypaper.job.Job;
import dev.flypaper.job.Specification;
import dev.flypaper.job.TableOptions;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.sample.Schema;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The terms, parameters and factors that a job names. A specification may lack one, but it is a mistake if all of them do. */
final class JobNames {
    /** Names that some specification lacks, each with its explanation. */
    private final Map<String, String> unknown = new ConcurrentHashMap<>();

    private final Set<String> known = ConcurrentHashMap.newKeySet();

    /** Comes after every specification has been bound. */
    void refuseUnknown(Job job, List<PreparedSpecification> prepared) {
        List<DerivedTerms> terms = prepared.stream()
                .flatMap(each -> each.bound().stream())
                .map(BoundSpecification::derived)
                .toList();
        for (String term : job.compared()) {
            if (!terms.isEmpty()
                    && terms.stream().noneMatch(each -> each.positions().containsKey(term))) {
                throw new InputException("compare lists '" + term + "', which no specification has."
                        + MessageText.choices(term, terms.get(0).terms()));
            }
        }
        List<String> reported = Stream.concat(
                        terms.stream().flatMap(each -> each.terms().stream()),
                        prepared.stream()
                                .flatMap(each -> each.omitted().stream())
                                .map(OmittedTerm::name))
                .distinct()
                .toList();
        for (String entry : TableOptions.of(job.resolved()).terms()) {
            if (!terms.isEmpty() && TableOptions.matches(entry, reported).isEmpty()) {
                throw new InputException("table.terms lists '" + entry + "', which matches no term."
                        + MessageText.choices(entry, reported));
            }
        }
        unknown.keySet().removeAll(known);
        if (!unknown.isEmpty()) {
            throw new InputException(new TreeMap<>(unknown).firstEntry().getValue());
        }
    }

    void checkBases(Specification specification, Schema schema) {
        specification
                .bases()
                .keySet()
                .forEach(factor -> isKnown(
                        "data.base." + factor,
                        schema.factors().containsValue(factor)
                                ? Optional.empty()
                                : Optional.of("data.base names '" + factor
                                        + "', which is not a factor among the regressors."
                                        + MessageText.choices(
                                                factor,
                                                List.copyOf(new TreeSet<>(
                                                        schema.factors().values())))),
                        new ArrayList<>()));
    }

    /** Those of a key's names that are free parameters. */
    List<String> free(MaximumLikelihood<?> likelihood, String key, Collection<String> names, List<Notice> notices) {
        List<String> free = new ArrayList<>();
        for (String name : names) {
            boolean fixed = likelihood.isFixed(name);
            String problem = key + " names '" + name + "', which is "
                    + (fixed
                            ? "held by model.fixed."
                            : "not a parameter." + MessageText.choices(name, likelihood.parameters()));
            boolean isFree = !fixed && likelihood.parameters().contains(name);
            if (isKnown(key + " " + name, isFree ? Optional.empty() : Optional.of(problem), notices)) {
                free.add(name);
            }
        }
        return free;
    }

    /** Records whether a name means something in this specification, and returns that. */
    boolean isKnown(String name, Optional<String> problem, List<Notice> notices) {
        if (problem.isEmpty()) {
            known.add(name);
            return true;
        }
        unknown.putIfAbsent(name, problem.get());
        notices.add(NoticeCode.UNKNOWN_NAME.of("Left out of this specification: " + problem.get()));
        return false;
    }
}
