package dev.flypaper.model;

import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.Map;

/** What a fitted model says of each row. It travels to executors. */
@FunctionalInterface
public interface Predictor extends Serializable {
    /** By term, in the order of the table: a value for each row, with NaN for none. */
    Map<String, double[]> predict(ModelFrame frame);
}
