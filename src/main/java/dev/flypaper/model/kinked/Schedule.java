package dev.flypaper.model.kinked;

import dev.flypaper.model.Settings;
import dev.flypaper.model.Variable;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** One of the three kinds of budget. On a row, other spending is income − basePrice·q, plus a grant or less a bill or a tax. */
sealed interface Schedule extends Serializable {
    Stream<Variable> variables();

    double basePrice(ModelFrame frame, int row);

    /** The grant, the bill or the net tax, at each q. */
    Polyline payment(ModelFrame frame, int row);

    /** The field that sets the price just above a quantity, if any does. */
    Optional<BudgetValue> priceField(ModelFrame frame, int row, double quantity);

    /** The payment is the best grant on offer, which γ multiplies. */
    record Grants(BudgetValue unitCost, List<Formula> grants) implements Schedule {
        static Grants read(Settings budget) {
            return new Grants(
                    BudgetValue.read(budget, "unit-cost", 1),
                    budget.blocks("grants").stream()
                            .map(grant -> Formula.read(grant.allow("when", "lump-sum", "brackets"), "grant"))
                            .toList());
        }

        @Override
        public Stream<Variable> variables() {
            return Stream.concat(
                    unitCost.variables(), grants.stream().flatMap(grant -> grant.variables(Stream.empty())));
        }

        @Override
        public double basePrice(ModelFrame frame, int row) {
            return unitCost.positiveAt(frame, row);
        }

        @Override
        public Polyline payment(ModelFrame frame, int row) {
            return offered(frame, row)
                    .map(grant -> amount(grant, frame, row))
                    .reduce(Polyline::max)
                    .orElseGet(() -> Polyline.constant(0));
        }

        @Override
        public Optional<BudgetValue> priceField(ModelFrame frame, int row, double quantity) {
            return offered(frame, row)
                    .max(Comparator.comparingDouble(
                            grant -> amount(grant, frame, row).at(quantity)))
                    .flatMap(grant -> grant.brackets().rateAt(frame, row, quantity));
        }

        private Stream<Formula> offered(ModelFrame frame, int row) {
            return grants.stream().filter(grant -> grant.applies(frame, row));
        }

        private Polyline amount(Formula grant, ModelFrame frame, int row) {
            return grant.brackets().onQuantity(frame, row, grant.lumpSum().at(frame, row), basePrice(frame, row));
        }
    }

    /** The payment is the bill. Nothing is charged below the first block. */
    record Tariff(Brackets blocks) implements Schedule {
        static Tariff read(Settings budget) {
            if (budget.items("tariff").isEmpty()) {
                throw budget.fault("tariff", "is empty, but needs at least one { from, price }.");
            }
            return new Tariff(Brackets.read(budget, "tariff", "price"));
        }

        /** A row with no first price has no tariff at all, which is a missing value and not free supply. */
        @Override
        public Stream<Variable> variables() {
            return Stream.concat(
                    blocks.variables(), blocks.fields().get(0).rate().variables());
        }

        @Override
        public double basePrice(ModelFrame frame, int row) {
            return 0;
        }

        @Override
        public Polyline payment(ModelFrame frame, int row) {
            BudgetValue first = blocks.fields().get(0).from();
            if (first.isMissing(frame, row)) {
                throw first.fault(
                        frame,
                        row,
                        "is missing, but a tariff needs its first block. Fill it in, or leave the row out with data.where.");
            }
            return blocks.onQuantity(frame, row, 0, 1);
        }

        @Override
        public Optional<BudgetValue> priceField(ModelFrame frame, int row, double quantity) {
            return blocks.rateAt(frame, row, quantity)
                    .or(() -> Optional.of(blocks.fields().get(0).from()));
        }
    }

    /** What a tax's brackets apply to, before its deduction. */
    enum Base {
        /** M + w·q. */
        INCOME,
        /** w·q. */
        EARNINGS
    }

    /** One of the schedules that are added up. */
    record Tax(Formula formula, Base base, BudgetValue deduction) implements Serializable {
        static Tax read(Settings tax) {
            tax.allow("when", "on", "deduction", "lump-sum", "brackets");
            return new Tax(
                    Formula.read(tax, "tax"), tax.choice("on", Base.class), BudgetValue.read(tax, "deduction", 0));
        }
    }

    /** The payment is the sum of the taxes, which is negative where benefits outweigh them. */
    record Taxes(BudgetValue income, BudgetValue wage, List<Tax> taxes) implements Schedule {
        static Taxes read(Settings budget, BudgetValue income) {
            BudgetValue wage = BudgetValue.read(budget, "wage");
            if (budget.has("taxes")) {
                return new Taxes(
                        income,
                        wage,
                        budget.blocks("taxes").stream().map(Tax::read).toList());
            }
            Formula only =
                    new Formula(null, BudgetValue.read(budget, "lump-sum", 0), Brackets.read(budget, "tax", "rate"));
            return new Taxes(
                    income, wage, List.of(new Tax(only, Base.INCOME, BudgetValue.read(budget, "deduction", 0))));
        }

        @Override
        public Stream<Variable> variables() {
            return Stream.concat(
                    wage.variables(),
                    taxes.stream()
                            .flatMap(tax ->
                                    tax.formula().variables(tax.deduction().variables())));
        }

        @Override
        public double basePrice(ModelFrame frame, int row) {
            return -wage.positiveAt(frame, row);
        }

        @Override
        public Polyline payment(ModelFrame frame, int row) {
            double pay = wage.positiveAt(frame, row);
            return levied(frame, row)
                    .map(tax -> Polyline.accumulate(
                            tax.formula().lumpSum().at(frame, row),
                            tax.formula().brackets().at(frame, row),
                            unearned(tax, frame, row),
                            pay,
                            Math.abs(income.at(frame, row))
                                    + Math.abs(tax.deduction().at(frame, row))))
                    .reduce(Polyline::plus)
                    .orElseGet(() -> Polyline.constant(0));
        }

        /** The highest of the rates in force. */
        @Override
        public Optional<BudgetValue> priceField(ModelFrame frame, int row, double quantity) {
            double earnings = wage.at(frame, row) * quantity;
            return levied(frame, row)
                    .flatMap(tax ->
                            tax.formula().brackets().rateAt(frame, row, unearned(tax, frame, row) + earnings).stream())
                    .max(Comparator.comparingDouble(rate -> rate.at(frame, row)));
        }

        private Stream<Tax> levied(ModelFrame frame, int row) {
            return taxes.stream().filter(tax -> tax.formula().applies(frame, row));
        }

        /** What the brackets apply to at q = 0. */
        private double unearned(Tax tax, ModelFrame frame, int row) {
            return (tax.base() == Base.INCOME ? income.at(frame, row) : 0)
                    - tax.deduction().at(frame, row);
        }
    }
}
