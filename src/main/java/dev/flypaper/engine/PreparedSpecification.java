package dev.flypaper.engine;

import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.inference.comparison.Comparability;
import dev.flypaper.job.Specification;
import dev.flypaper.job.Surface;
import dev.flypaper.message.Notice;
import java.util.List;
import java.util.Optional;

/**
 * A specification after binding. It is either bound to its rows or has failed.
 *
 * @param dropped the rows that lack a value, if it got as far as selecting rows
 * @param surfaces those of the job's that its model can draw
 * @param omitted the terms of columns that were left out, which keep a row without numbers
 * @param comparability what decides its group, if it is bound
 */
public record PreparedSpecification(
        Specification specification,
        Optional<Long> dropped,
        Optional<BoundSpecification<?>> bound,
        Optional<Notice> failure,
        List<Surface> surfaces,
        List<OmittedTerm> omitted,
        Comparability comparability,
        List<Notice> notices) {}
