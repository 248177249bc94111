package dev.flypaper.model.kinked;

import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Compares the utilities of two budget lines.
 *
 * <p>Along an indifference curve dM/dP = q. Integrating that from the first line to the second shows that the second is
 * better when gain &gt; q₁·cost, where q₁ is demand on the first. With E₁(x) = (eˣ − 1)/x and E₂(x) = (E₁(x) − 1)/x:
 *
 * <pre>
 * linear      gain = ΔM − β·ΔP²·E₂(δ·ΔP)              cost = ΔP·E₁(δ·ΔP)
 * semilog     gain = ΔM·E₁(−δ·ΔM)                     cost = ΔP·E₁(β·ΔP)
 * isoelastic  gain = M₁·Δln M·E₁((1 − δ)·Δln M)       cost = P₁·Δln |P|·E₁((1 + β)·Δln |P|)
 * </pre>
 *
 * <p>Nothing is divided by β, δ, 1 + β or 1 − δ, so these hold through their zeros.
 */
final class Indifference {
    private final Remainders ofPrice = new Remainders();
    private final Remainders ofIncome = new Remainders();

    private DemandForm form = DemandForm.LINEAR;
    private double gain;
    private double cost;
    private double firstDemand;

    /** The taste a at which the two are equally good. */
    double taste;

    double byPrice;
    double byIncome;
    double byFlypaper;

    void compare(DemandForm demandForm, Preferences preferences, BudgetLine first, BudgetLine second) {
        form = demandForm;
        firstDemand = first.demand(preferences);
        if (form == DemandForm.LINEAR) {
            compareLevels(preferences, first, second);
        } else {
            compareLogs(preferences, first, second);
        }
        byPrice -= first.priceTerm;
        byIncome -= first.incomeTerm;
    }

    boolean prefersSecond(double at) {
        return gain > form.quantity(at + firstDemand) * cost;
    }

    private void compareLevels(Preferences preferences, BudgetLine first, BudgetLine second) {
        double beta = preferences.price();
        double delta = preferences.income();
        double step = second.price - first.price;
        double incomeStep = second.extraIncome - first.extraIncome;
        Remainders e = ofPrice.at(delta * step);
        gain = incomeStep - beta * step * step * e.second;
        cost = step * e.first;
        double quantity = gain / cost;
        taste = quantity - firstDemand;
        // E₁′ = E₁ − E₂ and E₂′ = E₂ − 2·E₃.
        byPrice = -step * e.second / e.first;
        byIncome = -step * (beta * step * (e.second - 2 * e.third) + quantity * (e.first - e.second)) / e.first;
        double secondQuantity = quantity + beta * step + delta * incomeStep;
        byFlypaper = (windfall(second, secondQuantity) - e.exponential * windfall(first, quantity)) / cost;
    }

    private void compareLogs(Preferences preferences, BudgetLine first, BudgetLine second) {
        boolean isoelastic = form == DemandForm.ISOELASTIC;
        double step = second.price - first.price;
        double incomeStep = second.extraIncome - first.extraIncome;
        if (isoelastic) {
            step = logOfOnePlus(step / first.price);
            incomeStep = logOfOnePlus(incomeStep / first.income);
        }
        double shift = isoelastic ? 1 : 0;
        ofPrice.at((shift + preferences.price()) * step);
        ofIncome.at((shift - preferences.income()) * incomeStep);
        gain = (isoelastic ? first.income : 1) * incomeStep * ofIncome.first;
        cost = (isoelastic ? first.price : 1) * step * ofPrice.first;
        double quantity = gain / cost;
        taste = Math.log(quantity) - firstDemand;
        byPrice = -step * (1 - ofPrice.second / ofPrice.first);
        byIncome = -incomeStep * (1 - ofIncome.second / ofIncome.first);
        // The marginal utility of income on the second line, and that times demand there, relative to the first.
        double worth = ofIncome.exponential * (isoelastic ? first.income / second.income : 1);
        double burden = quantity * ofPrice.exponential * (isoelastic ? first.price / second.price : 1);
        byFlypaper =
                (worth * second.incomeByFlypaper - burden * second.priceByFlypaper - windfall(first, quantity)) / gain;
    }

    /** By Roy's identity, what a rise in γ is worth in income. */
    private static double windfall(BudgetLine line, double quantity) {
        return line.incomeByFlypaper - quantity * line.priceByFlypaper;
    }

    /** As exact as {@code Math.log1p}, which on Java 17 is a slow native call. */
    private static double logOfOnePlus(double x) {
        double sum = 1 + x;
        return sum == 1 ? x : Math.log(sum) * x / (sum - 1);
    }

    /** E₁, E₂ and E₃, where E_n(x) = Σ xᵏ/(k + n)!. */
    private static final class Remainders {
        /** 1/3! to 1/14!, which suffice for |x| &lt; 1/4. */
        private static final double[] SERIES = IntStream.rangeClosed(3, 14)
                .mapToDouble(n -> 1.0 / LongStream.rangeClosed(1, n).reduce(1, (a, b) -> a * b))
                .toArray();

        double exponential;
        double first;
        double second;
        double third;

        Remainders at(double x) {
            if (Math.abs(x) < 0.25) {
                third = 0;
                for (int k = Math.abs(x) < 0.002 ? 4 : SERIES.length - 1; k >= 0; k--) {
                    third = third * x + SERIES[k];
                }
                second = 0.5 + x * third;
                first = 1 + x * second;
                exponential = 1 + x * first;
            } else {
                exponential = Math.exp(x);
                first = (exponential - 1) / x;
                second = (first - 1) / x;
                third = (second - 0.5) / x;
            }
            return this;
        }
    }
}
