package dev.flypaper.inference;

import static dev.flypaper.inference.Faults.test;
import static dev.flypaper.inference.Faults.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.Outcome;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Everyday designs that were once refused or answered wrongly. Each comment names the source of the expected values. */
class InferenceFaultsTest {
    @TempDir
    Path scratch;

    private Faults faults;

    @BeforeEach
    void open() {
        faults = new Faults(scratch);
    }

    /** The predictions of R's ordinal::clm. */
    @Test
    void aDummysMarginalEffectGoesThroughItsInteraction() {
        for (String product : List.of("age * female", "age * factor(female)", "if(female = 1, age, 0)")) {
            Outcome run = faults.run(
                            "ame-dummy-in-interaction", "model.x = [age, \"factor(female)\", \"" + product + "\"]")
                    .ok();
            assertThat(run.numbers("select estimate from estimates where term like 'ame:%:female%' order by term"))
                    .containsExactly(new double[] {-0.0855555, -0.0475140, 0.1330696}, within(1e-6));
        }
    }

    /** R's lm on 999 resamples of states, and sandwich::vcovCL. The effective units are from reference.R. */
    @ParameterizedTest
    @ValueSource(strings = {"pairs", "poisson"})
    void aClusterBootstrapSurvivesClusterEffects(String scheme) {
        Outcome run = faults.run("cluster-fixed-effects", "bootstrap.scheme = " + scheme)
                .ok();
        assertThat(run.term("x", "replicates")).isEqualTo(999);
        assertThat(run.term("x", "std_error")).isCloseTo(0.0733, withinPercentage(8));
        assertThat(run.term("x", "std_error_robust")).isCloseTo(0.07487, within(1e-5));
        assertThat(run.term("x", "effective_units")).isCloseTo(30.82958821, within(1e-6));
        assertThat(
                        run.rows(
                                "select distinct std_error, std_error_robust, conf_low, p_value, note_codes from estimates where term like 'state=%'"))
                .containsExactly("null|null|null|null|one-unit");
        assertThat(warnings(run)).isEmpty();
    }

    /** R's lm. */
    @Test
    void redundantControlsAreOmittedAndKeepARow() {
        Outcome run = faults.run("collinear-control");
        assertThat(run.numbers("select estimate from estimates where term = 'x' order by spec"))
                .containsExactly(new double[] {0.49341, 0.47429, 0.77200, 0.49341}, within(1e-5));
        assertThat(
                        run.rows(
                                "select spec, term from estimates where estimate is null and spec != 'case=nested' order by spec"))
                .containsExactly("case=absorbed|coastal", "case=all_dummies|high", "case=constant_in_subset|coastal");
        assertThat(run.rows("select term from estimates where spec = 'case=all_dummies'"))
                .containsExactly("(intercept)", "x", "low", "mid", "high");
        assertThat(warnings(run)).filteredOn("redundant-column"::equals).hasSize(4);
    }

    /** R's lm. */
    @Test
    void overlappingEffectsLoseTwoDummies() {
        Outcome run = faults.run("overlapping-fixed-effects");
        assertThat(run.term("x", "estimate")).isCloseTo(0.92234, within(1e-5));
        assertThat(run.term("x", "std_error_model")).isCloseTo(0.11400, within(1e-5));
        assertThat(run.rows("select term from estimates where estimate is null"))
                .hasSize(2);
    }

    /** R's AER::ivreg. */
    @Test
    void anEndogenousColumnInsideXGetsAWarningWhoseAdviceWorks() {
        assertThat(warnings(faults.run("endogenous-inside-x"))).contains("endogenous-control");
        Outcome mended = faults.run(
                        "endogenous-inside-x",
                        "model { x = [g], endogenous = [p, \"p * g\"], instruments = [z, \"z * g\"] }")
                .ok();
        assertThat(mended.term("p * g", "estimate")).isCloseTo(0.14035, within(1e-5));
        assertThat(warnings(mended)).doesNotContain("endogenous-control");
    }

    /** The maxima were found by a separate search of each resample's likelihood. */
    @Test
    void replicatesWithVeryWeakInstrumentsReachTheirMaxima() {
        Outcome run = faults.run("endogenous-probit-false-failure");
        assertThat(run.rows("select distinct status from replicates")).containsExactly("ok");
        assertThat(run.numbers("select value from draws where term = 'a' and replicate in (3, 41) order by replicate"))
                .containsExactly(new double[] {-22.4, -85.0}, within(0.1));
    }

    /** R's lm. */
    @Test
    void aNumberTimesAFactorExpands() {
        Outcome run = faults.run("factor-times-number");
        assertThat(run.term("age * region=north", "estimate")).isCloseTo(-0.0013018, within(1e-7));
        assertThat(run.term("age * region=west", "estimate")).isCloseTo(0.0472736, within(1e-7));
        Outcome alone = faults.run("factor-times-number", "model.x = [region, \"region*age / 10\"]")
                .ok();
        assertThat(alone.rows("select term from estimates where term like '%age%'"))
                .hasSize(3);
        assertThat(alone.term("region=west*age / 10", "estimate"))
                .isCloseTo(10 * (0.0210281 + 0.0472736), within(1e-5));
    }

    /** R's survey::regTermTest. */
    @Test
    void theFirstStageAllowsForWeights() {
        Outcome run = faults.run("first-stage-ignores-weights");
        assertThat(test(run, "first-stage", "statistic")).isCloseTo(2.078, within(1e-3));
        assertThat(test(run, "first-stage-robust", "p_value")).isCloseTo(0.150, within(1e-3));
        assertThat(warnings(run)).contains("weak-instruments");
    }

    @Test
    void aGridPrintsATestsBootstrapPValue() {
        assertThat(faults.run("grid-hides-bootstrap-p").out()).contains("[p 0.004, bootstrap p 0.271]");
    }

    @Test
    void anInstrumentThatCopiesItsRegressorIsRefused() {
        faults.run("instrument-copies-endogenous", "bootstrap.seed = 1")
                .refused("fit the endogenous regressor 'p' exactly");
        faults.run(
                        "instrument-copies-endogenous",
                        "data.columns.high = \"y > 0\", model { type = ordered-probit, outcome = high }")
                .refused("fit the endogenous regressor 'p' exactly");
    }

    /** A search with twice the effort gives the same error. */
    @Test
    void aRivalPeakThatFewRowsDecideIsVisited() {
        assertThat(faults.run("kinked-rival-peak-ignored").term("demand:price", "std_error"))
                .isCloseTo(1.005, within(0.002));
    }

    /** R's lm. */
    @Test
    void oneTreatedClusterGetsNoPValue() {
        Outcome run = faults.run("one-treated-cluster");
        assertThat(
                        run.rows(
                                "select std_error, std_error_robust, conf_low, conf_high, p_value from estimates where term = 'treated'"))
                .containsExactly("null|null|null|null|null");
        assertThat(run.term("treated", "std_error_model")).isCloseTo(0.80605, within(1e-5));
        assertThat(run.term("treated", "effective_units")).isBetween(1.0, 1.1);
        assertThat(warnings(run)).containsExactly("one-unit");
    }

    @Test
    void thePValueBelongsToTheStudentizedInterval() {
        Outcome run = faults.run("p-value-contradicts-interval");
        assertThat(run.term("treated", "conf_high")).isPositive();
        assertThat(run.term("treated", "p_value")).isGreaterThan(0.05);
    }

    /** R's lm on 999 resamples. */
    @Test
    void aLostLevelCostsOnlyItsOwnDraw() {
        Outcome run = faults.run("rare-nuisance-level");
        assertThat(run.term("x", "replicates")).isEqualTo(999);
        assertThat(run.term("x", "std_error")).isCloseTo(0.0690, withinPercentage(8));
        // A row is missed by 1/e of the resamples.
        assertThat(run.term("job=r1", "replicates")).isCloseTo(632, within(50.0));
    }

    /** R's survey::svrepdesign, of type BRR. */
    @Test
    void aSurveysOwnReplicateWeightsServe() {
        Outcome run = faults.run(
                        "replicate-weights", "bootstrap { scheme = supplied, weights = \"rw*\", scale = 0.03125 }")
                .ok();
        assertThat(run.term("x", "std_error")).isCloseTo(0.07258, within(1e-5));
        assertThat(run.rows("select replicates, bias from estimates where term = 'x'"))
                .containsExactly("32|null");
    }

    @Test
    void aCorrelationOfOneIsNamed() {
        faults.run("rho-at-one-misdiagnosed", "bootstrap.seed = 1").refused("error:rho has reached 1");
    }

    /** Two-step GMM by hand, and reference.R. */
    @Test
    void robustTestsStandBesideSargans() {
        Outcome run = faults.run("sargan-heteroskedastic", "bootstrap { intervals = [anderson-rubin], replicates = 0 }")
                .ok();
        assertThat(test(run, "overidentification-robust", "statistic")).isCloseTo(2.00, within(0.005));
        assertThat(test(run, "first-stage-robust", "statistic")).isCloseTo(275.4276314, within(1e-6));
        assertThat(run.term("d", "conf_low")).isCloseTo(0.9213590475, within(1e-8));
        assertThat(run.term("d", "conf_high")).isCloseTo(1.076095763, within(1e-8));
        assertThat(warnings(run)).containsExactly("classical-tests");
    }

    @Test
    void anIrrelevantInstrumentGivesAnUnboundedSet() {
        Outcome run = faults.run("first-stage-ignores-weights", "bootstrap.intervals = [anderson-rubin]")
                .ok();
        assertThat(run.rows("select conf_low, conf_high, note from intervals where term = 'p'"))
                .singleElement()
                .asString()
                .matches("null\\|null\\|(unbounded|the set is up to .* and from .* up)");
    }

    @Test
    void undefinedDrawsOfAScenarioGetAWarning() {
        assertThat(faults.run("scenario-draws-dropped").err())
                .containsPattern("Warning: The draws of mean:far40.*\\(37.2%\\)");
    }

    /** R's ordinal::clm without those rows. */
    @Test
    void aLevelThatPredictsItsRowsIsOmittedWithThem() {
        Outcome run = faults.run("separated-nuisance-level");
        assertThat(run.term("x", "estimate")).isCloseTo(0.677585, within(1e-5));
        assertThat(run.rows("select n, dropped from fits")).containsExactly("298|2");
        assertThat(run.rows("select term from estimates where estimate is null"))
                .containsExactly("town=t09");

        Outcome base = faults.run(
                        "separated-nuisance-level",
                        "data.columns.place = \"if(town = 't09', 'a', town)\", model.x = [x, place]")
                .ok();
        assertThat(base.term("x", "estimate")).isCloseTo(0.677585, within(1e-5));
        assertThat(base.err()).contains("The base level is now");
    }

    @Test
    void separatedDrawsCountAsInfinite() {
        Outcome run = faults.run("separated-replicates-dropped");
        assertThat(run.rows("select conf_high, note from intervals where term = 'd'"))
                .containsExactly("null|unbounded");
        assertThat(run.number("select count(*) from draws where isinf(value) and value > 0"))
                .isEqualTo(180);
        assertThat(faults.run("separated-replicates-dropped", "bootstrap.level = 0.95")
                        .ok()
                        .term("d", "conf_high"))
                .isCloseTo(1.99, within(0.005));
    }

    @Test
    void biasedDrawsOfASigmaGetAWarning() {
        Outcome run = faults.run("shares-sigma-interval");
        assertThat(run.err()).contains("The draws of sigma:error are centred");
        assertThat(run.term("sigma:error", "p_value")).isNaN();
    }

    /** The data was drawn with sigmas of 0.5 and 0.3, and the weights say nothing of it. */
    @ParameterizedTest
    @ValueSource(strings = {"random", "fixed"})
    void samplingWeightsLeaveTheDegreesOfFreedomAlone(String effects) {
        assertThat(faults.run("shares-weights-sigmas", "model.effects = " + effects)
                        .ok()
                        .numbers("select estimate from estimates where term = 'sigma:error'"))
                .containsExactly(new double[] {0.495, 0.495}, within(0.01));
    }

    @Test
    void aLevelWithOneRowGetsNoPValue() {
        Outcome run = faults.run("single-row-level-significant");
        assertThat(run.rows("select term from estimates where p_value is null"))
                .containsExactly("job=r1", "job=r2", "job=r3", "job=r4");
    }

    /** R's survey::svyglm on a subset of the design. */
    @Test
    void aSubpopulationKeepsItsEmptiedClusters() {
        Outcome run = faults.on("subpopulation-drops-psus", """
    data { weights = w, subpopulation = "dom = 1" }, model { type = linear, outcome = y, x = [x] }
    bootstrap { replicates = 1999, cluster = psu, strata = stratum, scheme = survey }""").ok();
        assertThat(run.term("x", "std_error_robust")).isCloseTo(0.10979, within(1e-5));
        assertThat(run.term("x", "std_error")).isCloseTo(0.10979, withinPercentage(12));
        assertThat(warnings(run)).doesNotContain("singleton-strata");
        faults.run("subpopulation-drops-psus", "bootstrap.scheme = survey")
                .refused("hold a single cluster ('1', '2'", "data.subpopulation");
    }

    /** R's lm on demeaned columns, and sandwich::vcovCL. */
    @ParameterizedTest
    @ValueSource(strings = {"bootstrap.seed = 1", "model { x = [x], absorb = [[state, year]] }"})
    void thousandsOfEffectsAreAbsorbed(String keys) {
        Outcome run = faults.run("thousands-of-fixed-effects", keys).ok();
        assertThat(run.rows("select term from estimates")).containsExactly("x");
        assertThat(run.term("x", "estimate")).isCloseTo(0.53431, within(1e-5));
        assertThat(run.term("x", "std_error_robust")).isCloseTo(0.02086, within(1e-5));
    }

    /** Cragg and Donald's formula in R. */
    @Test
    void jointlyUnidentifiedRegressorsGetAWarning() {
        Outcome run = faults.run("two-endogenous-unidentified");
        assertThat(test(run, "identification", "statistic")).isCloseTo(0.330948, within(1e-6));
        assertThat(warnings(run)).contains("weak-instruments");
    }

    /** R's survey::svyglm, and its subbootstrap. */
    @Test
    void smallStrataGetAWarningWhoseAdviceWorks() {
        assertThat(faults.run("two-psus-per-stratum").err())
                .contains("understates errors by about 29%", "scheme = survey");
        Outcome survey =
                faults.run("two-psus-per-stratum", "bootstrap.scheme = survey").ok();
        assertThat(survey.term("x", "std_error_robust")).isCloseTo(0.06884, within(1e-5));
        assertThat(survey.term("x", "std_error")).isCloseTo(0.07105, withinPercentage(6));
    }

    /** The same test in R, with 9,999 draws, rejects 11 and gives y15 a p-value of 0.120. */
    @Test
    void sixClustersRejectFewTrueNulls() {
        Outcome run = faults.run("wild-few-clusters");
        assertThat(run.number("select count(*) from estimates where term = 'x' and p_value < 0.05"))
                .isBetween(7.0, 15.0);
        assertThat(run.number("select p_value from estimates where term = 'x' and spec = 'outcome=y15'"))
                .isBetween(0.07, 0.17);
        assertThat(
                        run.rows(
                                "select spec from estimates where (p_value < 0.05) != coalesce(conf_low > 0 or conf_high < 0, false)"))
                .isEmpty();
    }
}
