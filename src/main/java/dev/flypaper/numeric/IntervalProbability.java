package dev.flypaper.numeric;

/** The probability P = F(upper) − F(lower) in logs, with its derivatives. One instance is reused, by one thread. */
public interface IntervalProbability {

    /** Either bound may be infinite. An empty interval has a log probability of −∞. */
    IntervalProbability set(double lower, double upper);

    double logProbability();

    /** f(lower)/P, which is −∂ln P/∂lower. */
    double lowerRatio();

    /** f(upper)/P, which is ∂ln P/∂upper. */
    double upperRatio();
}
