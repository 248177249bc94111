package dev.flypaper.model;

import java.io.Serializable;

/** A line that a model offers to the report, through the {@code curves} table. */
public record Curve(String name, double[] x, double[] y) implements Serializable {}
