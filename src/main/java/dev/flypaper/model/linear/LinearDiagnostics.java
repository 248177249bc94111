package dev.flypaper.model.linear;

import dev.flypaper.design.Columns;
import dev.flypaper.design.NamedColumn;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.TestResult;
import dev.flypaper.model.leastsquares.HansenTest;
import dev.flypaper.model.leastsquares.IvSystem;
import dev.flypaper.model.leastsquares.TwoStageFit;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.WeightedSample;
import java.util.List;

/** The tests of a linear model's instruments, and the warnings that its fit calls for. */
final class LinearDiagnostics {
    private LinearDiagnostics() {}

    static Diagnostics of(WeightedSample<Columns> rows, TwoStageFit fit) {
        IvSystem equation = fit.equations();
        List<String> endogenous = NamedColumn.names(equation.endogenous());
        Diagnostics first = equation.firstStage(fit.all())
                .diagnose(
                        rows,
                        endogenous,
                        endogenous.size() == 1
                                ? "Use bootstrap.intervals = [anderson-rubin], which allows for that."
                                : "");
        int spare = equation.instruments().size() - endogenous.size();
        if (Math.sqrt(fit.residualProduct(0, 0))
                <= QrFactor.DEPENDENT * fit.all().length(equation.position(equation.size()))) {
            return first.plus(Diagnostics.of(
                    List.of(),
                    List.of(NoticeCode.EXACT_FIT.of(
                            "The regressors fit the outcome exactly, so the standard errors reflect only rounding."))));
        }
        if (spare == 0) {
            return first;
        }
        TestResult sargan = TestResult.chiSquare("overidentification", fit.sargan(0), spare);
        TestResult hansen = HansenTest.of("overidentification-robust", fit, 0, rows);
        List<Notice> warnings = sargan.pValue() < 0.05 && hansen.pValue() >= 0.05
                ? List.of(
                        NoticeCode.CLASSICAL_TESTS.of(
                                "The test 'overidentification' rejects, but it assumes errors of equal variance. Read 'overidentification-robust', which does not."))
                : List.of();
        return first.plus(Diagnostics.of(List.of(sargan, hansen), warnings));
    }
}
