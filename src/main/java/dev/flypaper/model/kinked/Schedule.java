package dev.flypaper.model.kinked;

import dev.flypaper.model.Settings;
import dev.flypaper.model.Variable;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** One of the three kinds of budget. On a row, other spending is income − basePrice·q + transfer(q). */
sealed interface Schedule extends Serializable {
    Stream<BudgetValue> fields();

    double basePrice(ModelFrame frame, int row);

    Polyline transfer(ModelFrame frame, int row);

    /** The field that sets the price just above a quantity, if any does. */
    Optional<BudgetValue> priceField(ModelFrame frame, int row, double quantity);

    /** The transfer is the best grant on offer, which γ multiplies. */
    record Grants(BudgetValue unitCost, List<Grant> grants) implements Schedule {
        static Grants read(Settings budget) {
            return new Grants(
                    BudgetValue.read(budget, "unit-cost", null, 1),
                    budget.blocks("grants").stream().map(Grant::read).toList());
        }

        @Override
        public Stream<BudgetValue> fields() {
            return Stream.concat(Stream.of(unitCost), grants.stream().flatMap(Grant::fields));
        }

        @Override
        public double basePrice(ModelFrame frame, int row) {
            return unitCost.positiveAt(frame, row);
        }

        @Override
        public Polyline transfer(ModelFrame frame, int row) {
            double cost = basePrice(frame, row);
            return offered(frame, row)
                    .map(grant -> grant.amount(frame, row, cost))
                    .reduce(Polyline::max)
                    .orElseGet(() -> Polyline.accumulate(0, new double[0], new double[0]));
        }

        @Override
        public Optional<BudgetValue> priceField(ModelFrame frame, int row, double quantity) {
            double cost = basePrice(frame, row);
            return offered(frame, row)
                    .max(Comparator.comparingDouble(
                            grant -> grant.amount(frame, row, cost).at(quantity)))
                    .flatMap(grant -> grant.brackets().rateAt(frame, row, quantity));
        }

        private Stream<Grant> offered(ModelFrame frame, int row) {
            return grants.stream().filter(grant -> grant.when().at(frame, row) != 0);
        }
    }

    /** One grant formula. */
    record Grant(BudgetValue when, BudgetValue lumpSum, Brackets brackets) implements Serializable {
        static Grant read(Settings grant) {
            grant.allow("when", "lump-sum", "brackets");
            if (!grant.has("brackets") && !grant.has("lump-sum")) {
                throw grant.fault("brackets", "is required, unless the grant is a lump-sum alone.");
            }
            // A condition goes through the frame even when it is a number, so that other fields can depend on it.
            BudgetValue when = grant.has("when")
                    ? new BudgetValue(grant.pathOf("when"), Double.NaN, Variable.number(grant, "when"))
                    : new BudgetValue(grant.pathOf("when"), 1, null);
            String condition = grant.optionalText("when").orElse(null);
            return new Grant(
                    when,
                    BudgetValue.read(grant, "lump-sum", condition, 0),
                    Brackets.read(grant, "brackets", "rate", condition));
        }

        Stream<BudgetValue> fields() {
            return Stream.concat(Stream.of(when, lumpSum), brackets.fields());
        }

        Polyline amount(ModelFrame frame, int row, double cost) {
            return Polyline.accumulate(
                    lumpSum.at(frame, row), brackets.startsAt(frame, row), brackets.ratesAt(frame, row, cost));
        }
    }

    /** The transfer is minus the bill. Nothing is charged below the first block. */
    record Tariff(Brackets blocks) implements Schedule {
        static Tariff read(Settings budget) {
            if (budget.items("tariff").isEmpty()) {
                throw budget.fault("tariff", "is empty, but needs at least one { from, price }.");
            }
            return new Tariff(Brackets.read(budget, "tariff", "price", null));
        }

        @Override
        public Stream<BudgetValue> fields() {
            return blocks.fields();
        }

        @Override
        public double basePrice(ModelFrame frame, int row) {
            return 0;
        }

        @Override
        public Polyline transfer(ModelFrame frame, int row) {
            return Polyline.accumulate(0, blocks.startsAt(frame, row), blocks.ratesAt(frame, row, -1));
        }

        @Override
        public Optional<BudgetValue> priceField(ModelFrame frame, int row, double quantity) {
            return blocks.rateAt(frame, row, quantity)
                    .or(() -> blocks.starts().stream().findFirst());
        }
    }

    /** The transfer is minus the tax on income + wage·q − deduction. */
    record Tax(BudgetValue income, BudgetValue wage, BudgetValue deduction, Brackets brackets) implements Schedule {
        static Tax read(Settings budget, BudgetValue income) {
            BudgetValue wage = BudgetValue.read(budget, "wage", null);
            BudgetValue deduction = BudgetValue.read(budget, "deduction", null, 0);
            return new Tax(income, wage, deduction, Brackets.read(budget, "tax", "rate", null));
        }

        @Override
        public Stream<BudgetValue> fields() {
            return Stream.concat(Stream.of(wage, deduction), brackets.fields());
        }

        @Override
        public double basePrice(ModelFrame frame, int row) {
            return -wage.positiveAt(frame, row);
        }

        @Override
        public Polyline transfer(ModelFrame frame, int row) {
            double pay = wage.positiveAt(frame, row);
            double unearned = income.at(frame, row) - deduction.at(frame, row);
            double[] from = brackets.startsAt(frame, row);
            double[] slopes = brackets.ratesAt(frame, row, -pay);
            double atZero = 0;
            for (int i = 0; i < from.length; i++) {
                from[i] = (from[i] - unearned) / pay;
                atZero += (slopes[i] - (i > 0 ? slopes[i - 1] : 0)) * Math.max(0, -from[i]);
            }
            return Polyline.accumulate(atZero, from, slopes);
        }

        @Override
        public Optional<BudgetValue> priceField(ModelFrame frame, int row, double quantity) {
            double taxable = income.at(frame, row) + wage.at(frame, row) * quantity - deduction.at(frame, row);
            return brackets.rateAt(frame, row, taxable);
        }
    }
}
