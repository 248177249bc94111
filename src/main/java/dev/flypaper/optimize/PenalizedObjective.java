package dev.flypaper.optimize;

import dev.flypaper.numeric.Matrices;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A function less stiffness/2 times the squared distance from a centre, measured along some orthonormal directions. */
public record PenalizedObjective(Objective objective, double[] centre, List<double[]> directions, double stiffness)
        implements Objective {
    @Override
    public double evaluate(double[] point, double[] gradient) {
        double value = objective.evaluate(point, gradient);
        double[] moved = Matrices.plus(point, -1, centre);
        for (double[] direction : directions) {
            double distance = Matrices.dot(direction, moved);
            value -= 0.5 * stiffness * distance * distance;
            Matrices.addTo(gradient, -stiffness * distance, direction);
        }
        return value;
    }

    @Override
    public boolean hasInformation() {
        return objective.hasInformation();
    }

    @Override
    public double[][] information(double[] point) {
        double[][] information = objective.information(point);
        directions.forEach(direction -> Matrices.addOuter(information, stiffness, direction, direction));
        return information;
    }

    @Override
    public void speculate(Runnable search, Supplier<Stream<Runnable>> likely) {
        objective.speculate(search, likely);
    }

    @Override
    public void prefetch(Supplier<Stream<double[]>> points) {
        objective.prefetch(points);
    }
}
