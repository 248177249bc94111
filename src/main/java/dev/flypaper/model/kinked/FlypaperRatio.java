package dev.flypaper.model.kinked;

import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.TestResult;
import dev.flypaper.model.likelihood.MleContext;
import dev.flypaper.model.likelihood.PostEstimation;
import java.util.List;

/** The likelihood-ratio test that a dollar of grants counts as a dollar of income, γ = 1 (Moffitt 1983). */
record FlypaperRatio() implements PostEstimation<KinkedBlock> {

    @Override
    public Diagnostics diagnostics(MleContext<KinkedBlock> mle) {
        Estimate restricted = mle.holding(Preferences.FLYPAPER, 1);
        if (!restricted.usable()) {
            String text = "The flypaper test is missing, because the fit with demand:flypaper held at 1 failed: ";
            return Diagnostics.of(List.of(), List.of(NoticeCode.TEST_MISSING.of(text + restricted.message() + ".")));
        }
        TestResult test = TestResult.chiSquare("flypaper", Math.max(0, mle.ratio(restricted)), 1);
        return Diagnostics.of(List.of(test), List.of());
    }
}
