package dev.flypaper.model.kinked;

/** An indifference curve of written demand. */
final class IntegratedCurve extends IndifferenceCurve {
    private final CompensatedIncome path;

    IntegratedCurve(WrittenFunction function) {
        super(function.demand, function, function.preferences);
        path = new CompensatedIncome(function);
    }

    @Override
    double compensated(double price) {
        path.follow(origin, price, taste);
        return path.income;
    }
}
