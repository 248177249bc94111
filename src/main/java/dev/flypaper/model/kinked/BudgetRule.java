package dev.flypaper.model.kinked;

import dev.flypaper.api.InputException;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.Settings;
import dev.flypaper.model.Variable;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A job's {@code budget} block: the rule that gives each row its budget.
 *
 * @param corner whether the quantity cannot be below 0
 */
record BudgetRule(BudgetValue income, BudgetValue upTo, BudgetValue entryCost, boolean corner, Schedule schedule)
        implements Serializable {
    /** The keys of each kind, with the one that names it first. */
    private static final List<List<String>> KINDS = List.of(
            List.of("grants", "unit-cost"),
            List.of("tariff"),
            List.of("tax", "wage", "deduction"),
            List.of("taxes", "wage"));

    static BudgetRule read(Settings budget, Demand form) {
        budget.allow(
                "income",
                "up-to",
                "corner",
                "entry-cost",
                "grants",
                "unit-cost",
                "tariff",
                "tax",
                "taxes",
                "wage",
                "deduction");
        String kind = kind(budget);
        BudgetValue income = BudgetValue.read(budget, "income");
        Schedule schedule = switch (kind) {
            case "grants" -> Schedule.Grants.read(budget);
            case "tariff" -> Schedule.Tariff.read(budget);
            default -> Schedule.Taxes.read(budget, income);
        };
        if (budget.has("entry-cost") && budget.has("corner") && !budget.flag("corner")) {
            throw budget.fault(
                    "entry-cost",
                    "is escaped only at q = 0, so it needs a corner, but " + budget.pathOf("corner")
                            + " is false. Remove one of them.");
        }
        if (hasCorner(budget) && form.inLogs()) {
            throw budget.fault(
                    budget.has("entry-cost") ? "entry-cost" : "corner",
                    "lets rows choose q = 0, but the " + form.label() + " form takes the logarithm of q. Use "
                            + form.levels() + ".");
        }
        return new BudgetRule(
                income,
                BudgetValue.read(budget, "up-to", Double.MAX_VALUE),
                BudgetValue.read(budget, "entry-cost", 0),
                hasCorner(budget),
                schedule);
    }

    /**
     * A budget under a scenario's fragment. A fragment that names another kind replaces the keys that only the old kind has.
     * One that removes the entry cost keeps the corner.
     */
    static BudgetRule read(Settings budget, Settings fragment, Demand form) {
        List<String> named = KINDS.stream()
                .filter(keys -> fragment.has(keys.get(0)))
                .flatMap(List::stream)
                .toList();
        Settings kept = budget.without(KINDS.stream()
                .flatMap(List::stream)
                .filter(key -> !named.isEmpty() && !named.contains(key))
                .toArray(String[]::new));
        kept = hasCorner(budget) ? kept.with("corner", true) : kept.without("corner");
        return read(new Settings(fragment.path(), kept.overriddenBy(fragment).values()), form);
    }

    private static boolean hasCorner(Settings budget) {
        return budget.flag("corner") || budget.has("entry-cost");
    }

    private static String kind(Settings budget) {
        List<List<String>> given =
                KINDS.stream().filter(keys -> budget.has(keys.get(0))).toList();
        if (given.size() != 1) {
            String names = given.stream().map(keys -> keys.get(0)).collect(Collectors.joining(" and "));
            throw new InputException(budget.path() + " must have exactly one of grants, tariff, tax and taxes, but has "
                    + (given.isEmpty() ? "none" : names) + ".");
        }
        String kind = given.get(0).get(0);
        for (List<String> keys : KINDS) {
            for (String key : keys) {
                if (budget.has(key) && !given.get(0).contains(key)) {
                    throw budget.fault(
                            key,
                            "goes with '" + keys.get(0) + "', but this budget has '" + kind + "'."
                                    + (kind.equals("taxes") && key.equals("deduction")
                                            ? " Give each of the taxes its own."
                                            : ""));
                }
            }
        }
        return kind;
    }

    Stream<Variable> variables() {
        return Stream.concat(Stream.of(income, upTo, entryCost).flatMap(BudgetValue::variables), schedule.variables());
    }

    boolean hasGrants() {
        return schedule instanceof Schedule.Grants;
    }

    /**
     * Builds and checks each row's budget.
     *
     * @param flypaper the γ at which the form must suit the budgets
     */
    Budgets build(ModelFrame frame, Demand form, double flypaper) {
        Budgets.Builder builder = new Budgets.Builder(frame.size());
        for (int row = 0; row < frame.size(); row++) {
            double cost = entryCost.at(frame, row);
            if (cost < 0) {
                throw entryCost.fault(
                        frame,
                        row,
                        "is " + MessageText.label(cost)
                                + ", but must be 0 or more. A reward for any q above 0 is a jump in a bracket that starts just above it.");
            }
            builder.add(
                    income.at(frame, row),
                    cost,
                    schedule.basePrice(frame, row),
                    schedule.payment(frame, row),
                    upTo.positiveAt(frame, row));
        }
        Budgets budgets = new Budgets(
                form,
                form.variables().stream()
                        .map(column -> frame.numbers(column.expression()))
                        .toArray(double[][]::new),
                hasGrants(),
                corner,
                builder);
        if (form instanceof WrittenDemand written) {
            written.requireSuits(budgets, frame.rowNumbers(), flypaper);
        }
        for (int row = 0; form instanceof DemandForm named && named.logsPrice() && row < frame.size(); row++) {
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
            if (budgets.form() == DemandForm.ISOELASTIC && !(virtual > 0)) {
                String problem = "leaves a virtual income of " + MessageText.rounded(virtual)
                        + " on the segment from q = " + MessageText.rounded(from)
                        + ". The isoelastic form takes ln M, so it must be above 0. Use form = linear or semilog,"
                        + " or hold demand:income at 0 and have no naive-margin.";
                throw income.fault(frame, row, problem);
            }
        }
    }
}
