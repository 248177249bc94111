package dev.flypaper.engine;

import java.util.List;

/** A specification after its surfaces are drawn. Its fit is final, since they may have led to a better one. */
public record ProfiledSpecification(FittedSpecification fitted, List<ProfileLikelihood> profiles) {}
