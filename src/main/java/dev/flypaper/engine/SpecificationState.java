package dev.flypaper.engine;

import dev.flypaper.data.EstimationSample;
import dev.flypaper.job.Specification;
import dev.flypaper.job.Surface;
import dev.flypaper.message.Notice;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One specification, and what the run has learned of it so far. It stays on the driver. */
public final class SpecificationState {
    private final Specification specification;
    private final String id;
    private final Set<String> warnings = new LinkedHashSet<>();
    private @Nullable EstimationSample selection;
    private @Nullable BoundSpecification<?> binding;
    private List<Surface> surfaces = List.of();
    private @Nullable MultiStartResult climbs;
    private @Nullable FullSampleFit<?> solution;
    private List<ProfileLikelihood> profiles = List.of();
    private @Nullable SavedFits replicates;
    private @Nullable BootstrapSummary summary;
    private @Nullable String failure;
    private boolean inputFault;

    SpecificationState(Specification specification) {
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
        Stream<String> ofModel = solution().stream()
                .flatMap(
                        solved -> solved.fit().diagnostics().warnings().stream().map(Notice::text));
        return Stream.concat(ofModel, warnings.stream()).toList();
    }

    public Optional<EstimationSample> selection() {
        return Optional.ofNullable(selection);
    }

    public Optional<BoundSpecification<?>> binding() {
        return Optional.ofNullable(binding);
    }

    public Optional<MultiStartResult> climbs() {
        return Optional.ofNullable(climbs);
    }

    public Optional<FullSampleFit<?>> solution() {
        return failure == null ? Optional.ofNullable(solution) : Optional.empty();
    }

    public List<ProfileLikelihood> profiles() {
        return profiles;
    }

    /** Present when it was fitted and the job asks for any. */
    public Optional<SavedFits> replicates() {
        return Optional.ofNullable(replicates);
    }

    public Optional<BootstrapSummary> summary() {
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

    void selected(EstimationSample rows) {
        selection = rows;
    }

    void bound(BoundSpecification<?> bound, List<Surface> drawable) {
        binding = bound;
        surfaces = drawable;
    }

    void climbed(MultiStartResult search) {
        climbs = search;
    }

    void solved(FullSampleFit<?> fitted) {
        solution = fitted;
    }

    void profiled(List<ProfileLikelihood> drawn) {
        profiles = drawn;
    }

    void replicated(SavedFits saved) {
        replicates = saved;
    }

    void summarized(BootstrapSummary found) {
        summary = found;
    }
}
