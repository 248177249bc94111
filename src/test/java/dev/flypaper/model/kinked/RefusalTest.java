package dev.flypaper.model.kinked;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flypaper.api.InputException;
import dev.flypaper.model.Samples;
import dev.flypaper.model.Variable;
import dev.flypaper.sample.ModelFrame;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefusalTest {
    private static final ModelFrame FRAME = Fixtures.parse("""
            q,income,p,from,zero,debt,gap,on,twice
            5,100,1,10,1,1,0.5,1,2
            12,150,2,10,0,1,NaN,0,4
            7,120,1.5,-1,1,-3,0.5,1,3
            20,170,1.2,10,1,1,0.5,1,2.4
            9,130,1.7,10,1,1,0.5,1,3.4
            15,110,1.1,10,1,1,0.5,1,2.2
            11,160,1.9,10,1,1,0.5,1,3.8""");

    private static final String MODEL = """
            type = kinked-budget, outcome = q
            budget { income = income, tariff = [{ from = 0, price = p }, { from = 10, price = 3 }] }
            """;

    private static final String NO_BUDGET = "budget = null\n";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
                    budget.tariff = [{ from = 0, price = p }, { from = from, price = 3 }] | In row 3, model.budget.tariff[2].from ('from') is -1
                    form = semilog, outcome = zero                        | In row 2, model.outcome ('zero') is 0
                    form = isoelastic, budget.tariff = [{ from = 0, price = 2 }, { from = 4, price = zero }] | In row 2, model.budget.tariff[2].price ('zero') gives a zero price
                    form = isoelastic, budget.tariff = [{ from = 0, price = 2 }, { from = 4, price = debt }] | In row 3, model.budget.tariff[2].price ('debt') changes the sign
                    form = isoelastic, budget.tariff = [{ from = 2, price = 2 }] | In row 1, model.budget.tariff[1].from gives a zero price
                    form = isoelastic, budget.income = debt               | In row 3, model.budget.income ('debt') leaves a virtual income of -3
                    form = isoelastic, scenarios.free.budget.grants = [{ brackets = [{ from = 0, rate = 1 }] }] | model.scenarios.free.budget.grants[1].brackets[1].rate gives a zero price
                    scenarios.work.budget { wage = zero, tax = [] }       | In row 2, model.scenarios.work.budget.wage ('zero') is 0
                    budget.tariff = [{ from = 0, rate = 1 }]              | Unknown key 'model.budget.tariff[1].rate'
                    budget.upto = 3                                       | Did you mean 'up-to'?
                    scenarios.a.form = semilog                            | Unknown key 'model.scenarios.a.form'
                    scenarios.a.budget.grants = [{ lumpsum = 1 }]         | Unknown key 'model.scenarios.a.budget.grants[1].lumpsum'
                    scenarios.a.fixed.sigma = 1                           | model.scenarios.a.fixed names 'sigma'
                    budget.tax = []                                       | but has tariff and tax
                    budget.wage = 3                                       | model.budget.wage goes with 'tax'
                    budget.tariff = []                                    | model.budget.tariff is empty
                    flypaper = true                                       | needs a budget with grants
                    naive-margin = -1                                     | must be 0 or more
                    fixed { "sigma:noise" = -1 }                          | is negative
                    fixed { "sigma:noise" = 0, "sigma:taste" = 0 }        | leaves no likelihood
                    fixed { "demand:price" = -1, "demand:income" = 0.2 }  | break the Slutsky condition
                    budget.up-to = 9                                      | No row's budget has a kink
                    x = [p, twice]                                        | 'twice' is collinear with 'p'
                    x = [p, zero, debt]                                   | 8 free parameters, but only 7 rows
            budget.corner = true, outcome = debt                  | In row 3, model.outcome ('debt') is -3, but with a corner
            budget.corner = true, form = semilog                  | model.budget.corner lets rows choose q = 0
            form = isoelastic, scenarios.a.budget.entry-cost = 1  | model.scenarios.a.budget.entry-cost lets rows choose q = 0
            budget.entry-cost = debt                              | In row 3, model.budget.entry-cost ('debt') is -3
            budget { entry-cost = 1, corner = false }             | needs a corner
            budget.entry-cost = 1, fixed."demand:price" = 1       | at the corner
            scenarios.a.budget { wage = 1, tax = [], taxes = [] } | but has tax and taxes
            scenarios.a.budget { wage = 1, deduction = 1, taxes = [] } | Give each of the taxes its own
            scenarios.a.budget { wage = 1, taxes = [{ on = wages, lump-sum = 1 }] } | taxes[1].on cannot be 'wages'
            scenarios.a.at = mean                                 | Did you mean 'means'?
            welfare = true                                        | has no scenarios
            form = linear, demand.terms = [P]                     | but both are set
            demand.terms = ["ln(2 - P)"]                          | In row 1, model.demand.terms 'ln(2 - P)' is undefined on segment 2
            demand.terms = [p]                                    | in capitals
            demand.terms = []                                     | model.demand.terms is required
            demand.terms = [P], budget.entry-cost = 1             | a jump or an entry cost
            demand.terms = [P], fixed."demand:P" = 1              | break the Slutsky condition
            budget.tariff = [{ from = 0, price = p }, { from = gap, price = 2 }, { from = 9, price = 3 }] | In row 2, model.budget.tariff[2].from ('gap') is missing, but model.budget.tariff[3].from is not
            budget.tariff = [{ from = gap, price = p }]           | In row 2, model.budget.tariff[1].from ('gap') is missing
                    """)
    void aFaultNamesItsPlace(String change, String message) {
        assertThatThrownBy(() -> Fixtures.likelihood(MODEL + change, FRAME))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aGrantThatIsNotOfferedNeedsNoValues() {
        String model = MODEL + NO_BUDGET
                + "budget { income = income, grants = [{ when = on, brackets = [{ from = 8, rate = gap }] }] }";
        assertThat(Samples.model(model).needs().variables())
                .filteredOn(variable -> variable.expression().equals("gap"))
                .extracting(Variable::when)
                .containsExactly(List.of(new Variable.Condition("on", false)));
        Budgets budgets = Fixtures.likelihood(model, FRAME).prepare(FRAME).budgets();
        assertThat(budgets.otherSpending(0, 10, 1)).isEqualTo(100 - 10 + 0.5 * 2);
        assertThat(budgets.otherSpending(1, 10, 1)).isEqualTo(150 - 10);
    }

    @Test
    void tiesAndEmptyBracketsMakeNoKinks() {
        String model = MODEL + NO_BUDGET + """
                budget { income = income, unit-cost = 0.3, grants = [
                  { brackets = [{ from = -5, rate = 0.9 }, { from = 0, rate = 0.7 }, { from = 3, rate = 0.1 }
                                { from = 3, rate = 0.7 }, { from = 10, rate = 0 }] }
                  { brackets = [{ from = 0, rate = 0.7 }, { from = 7, rate = 0.7 }, { from = 10, rate = 0 }] }
                  { lump-sum = 0, brackets = [{ from = 0, rate = 0.35 }, { from = 20, rate = 0 }] }
                ] }""";
        Budgets budgets = Fixtures.likelihood(model, FRAME).prepare(FRAME).budgets();
        assertThat(budgets.kinks(0)).isEqualTo(1);
        assertThat(budgets.end(0)).isEqualTo(10);
    }
}
