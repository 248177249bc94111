package dev.flypaper.engine;

import dev.flypaper.data.Selection;
import dev.flypaper.job.Specification;
import dev.flypaper.job.Surface;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One specification, and what the run has learned of it so far. It stays on the driver. */
public final class Study {
    private final Specification specification;
    private final String id;
    private final Set<String> warnings = new LinkedHashSet<>();
    private @Nullable Selection selection;
    private @Nullable Binding<?> binding;
    private List<Surface> surfaces = List.of();
    private @Nullable Climbs climbs;
    private @Nullable Solution<?> solution;
    private List<Profile> profiles = List.of();
    private @Nullable Series replicates;
    private @Nullable Summary summary;
    private @Nullable String failure;
    private boolean inputFault;

    Study(Specification specification) {
        this.specification = specification;
        id = specification.id();
    }

    public Specification specification() {
        return specification;
    }

    public String id() {
        return id;
    }

    /** Its own and, once it is fitted, its model's. */
    public List<String> warnings() {
        Stream<String> ofModel = solution().stream().flatMap(solved -> solved.fit().findings().warnings().stream());
        return Stream.concat(ofModel, warnings.stream()).toList();
    }

    public Optional<Selection> selection() {
        return Optional.ofNullable(selection);
    }

    public Optional<Binding<?>> binding() {
        return Optional.ofNullable(binding);
    }

    public Optional<Climbs> climbs() {
        return Optional.ofNullable(climbs);
    }

    public Optional<Solution<?>> solution() {
        return failure == null ? Optional.ofNullable(solution) : Optional.empty();
    }

    public List<Profile> profiles() {
        return profiles;
    }

    /** Present when it was fitted and the job asks for any. */
    public Optional<Series> replicates() {
        return Optional.ofNullable(replicates);
    }

    public Optional<Summary> summary() {
        return Optional.ofNullable(summary);
    }

    public Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    /** Whether it failed by a fault in the job or the data. */
    public boolean hasInputFault() {
        return inputFault;
    }

    /** Those of the job's surfaces that its model can draw. */
    List<Surface> surfaces() {
        return surfaces;
    }

    void warn(String warning) {
        warnings.add(warning);
    }

    void fail(String reason, boolean ofInput) {
        failure = reason;
        inputFault = ofInput;
    }

    void selected(Selection rows) {
        selection = rows;
    }

    void bound(Binding<?> bound, List<Surface> drawable) {
        binding = bound;
        surfaces = drawable;
    }

    void climbed(Climbs search) {
        climbs = search;
    }

    void solved(Solution<?> fitted) {
        solution = fitted;
    }

    void profiled(List<Profile> drawn) {
        profiles = drawn;
    }

    void replicated(Series saved) {
        replicates = saved;
    }

    void summarized(Summary found) {
        summary = found;
    }
}
