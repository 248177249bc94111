package dev.flypaper.model;

import java.io.Serializable;

/** A test of any value of one term, whose accepted values make a confidence set. */
public interface PointTest extends Serializable {
    String term();

    double pValue(double value);
}
