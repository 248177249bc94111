package dev.flypaper.model.kinked;

import dev.flypaper.api.InputException;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.Settings;
import dev.flypaper.model.Variable;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A job's {@code budget} block: the rule that gives each row its budget. */
record BudgetRule(BudgetValue income, BudgetValue upTo, Schedule schedule) implements Serializable {
    /** The keys of each kind, with the one that names it first. */
    private static final List<List<String>> KINDS =
            List.of(List.of("grants", "unit-cost"), List.of("tariff"), List.of("tax", "wage", "deduction"));

    static BudgetRule read(Settings budget) {
        budget.allow("income", "up-to", "grants", "unit-cost", "tariff", "tax", "wage", "deduction");
        List<String> given =
                KINDS.stream().map(keys -> keys.get(0)).filter(budget::has).toList();
        if (given.size() != 1) {
            throw new InputException(budget.path() + " must have exactly one of grants, tariff and tax, but has "
                    + (given.isEmpty() ? "none" : String.join(" and ", given)) + ".");
        }
        String kind = given.get(0);
        for (List<String> keys : KINDS) {
            for (String key : keys) {
                if (budget.has(key) && !keys.contains(kind)) {
                    throw budget.fault(key, "goes with '" + keys.get(0) + "', but this budget has '" + kind + "'.");
                }
            }
        }
        BudgetValue income = BudgetValue.read(budget, "income", null);
        Schedule schedule = switch (kind) {
            case "grants" -> Schedule.Grants.read(budget);
            case "tariff" -> Schedule.Tariff.read(budget);
            default -> Schedule.Tax.read(budget, income);
        };
        return new BudgetRule(income, BudgetValue.read(budget, "up-to", null, Double.MAX_VALUE), schedule);
    }

    /** A budget under a scenario's fragment. A fragment that names another kind replaces the keys of the old kind. */
    static BudgetRule read(Settings budget, Settings fragment) {
        Settings kept = budget;
        if (KINDS.stream().anyMatch(keys -> fragment.has(keys.get(0)))) {
            for (List<String> keys : KINDS) {
                kept = fragment.has(keys.get(0)) ? kept : kept.without(keys.toArray(String[]::new));
            }
        }
        return read(new Settings(fragment.path(), kept.overriddenBy(fragment).values()));
    }

    Stream<Variable> variables() {
        return Stream.concat(Stream.of(income, upTo), schedule.fields())
                .flatMap(field -> Stream.ofNullable(field.variable()));
    }

    boolean hasGrants() {
        return schedule instanceof Schedule.Grants;
    }

    /**
     * Builds and checks each row's budget.
     *
     * @param flypaper the γ at which the form must suit the budgets
     */
    Budgets build(ModelFrame frame, DemandForm form, double flypaper) {
        int[] first = new int[frame.size() + 1];
        double[] incomes = new double[frame.size()];
        double[] basePrices = new double[frame.size()];
        DoubleStream.Builder ends = DoubleStream.builder();
        DoubleStream.Builder levels = DoubleStream.builder();
        DoubleStream.Builder slopes = DoubleStream.builder();
        for (int row = 0; row < frame.size(); row++) {
            incomes[row] = income.at(frame, row);
            basePrices[row] = schedule.basePrice(frame, row);
            Polyline transfer = schedule.transfer(frame, row);
            double limit = upTo.positiveAt(frame, row);
            int count = 1;
            while (transfer.start(count) <= limit) {
                count++;
            }
            for (int i = 0; i < count; i++) {
                ends.add(i + 1 < count ? transfer.start(i + 1) : Double.POSITIVE_INFINITY);
                levels.add(transfer.level(i));
                slopes.add(transfer.slope(i));
            }
            first[row + 1] = first[row] + count;
        }
        Budgets budgets = new Budgets(
                form,
                hasGrants(),
                first,
                incomes,
                basePrices,
                ends.build().toArray(),
                levels.build().toArray(),
                slopes.build().toArray());
        for (int row = 0; form == DemandForm.ISOELASTIC && row < frame.size(); row++) {
            requireLogarithms(frame, budgets, row, flypaper);
        }
        return budgets;
    }

    private void requireLogarithms(ModelFrame frame, Budgets budgets, int row, double flypaper) {
        int first = budgets.first(row);
        for (int segment = first; segment <= budgets.last(row); segment++) {
            double from = segment == first ? 0 : budgets.end(segment - 1);
            double price = budgets.price(row, segment, flypaper);
            if (!(price * budgets.price(row, first, flypaper) > 0)) {
                double inside = Math.min(from + 1, 0.5 * (from + budgets.end(segment)));
                String problem = (price == 0 ? "gives a zero price" : "changes the sign of the price")
                        + " on the segment from q = " + MessageText.rounded(from)
                        + ". The isoelastic form takes ln |P|, so a row's prices must be all above 0"
                        + " or all below. Use form = linear or semilog.";
                throw schedule.priceField(frame, row, inside).orElse(income).fault(frame, row, problem);
            }
            double virtual = budgets.income(row, segment, flypaper);
            if (!(virtual > 0)) {
                String problem = "leaves a virtual income of " + MessageText.rounded(virtual)
                        + " on the segment from q = " + MessageText.rounded(from)
                        + ". The isoelastic form takes ln M, so it must be above 0. Use form = linear or semilog.";
                throw income.fault(frame, row, problem);
            }
        }
    }
}
