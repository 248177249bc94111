package dev.flypaper.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flypaper.api.InputException;
import dev.flypaper.inference.intervals.IntervalType;
import dev.flypaper.model.Models;
import dev.flypaper.model.ResamplingScheme;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JobTest {
    private static final String BASE = "data.path = d.csv\nmodel { type = ordered-probit, outcome = y, x = [a] }\n";

    @Test
    void idsJoinAxesInAlphabeticalOrderByTheirLastPart() {
        Job job = read(
                "grid { \"model.outcome\" = [y, z], controls { none { model.x = [] }, all { model.x = [a, b] } } }");
        assertThat(ids(job))
                .containsExactly(
                        "controls=none,outcome=y",
                        "controls=all,outcome=y",
                        "controls=none,outcome=z",
                        "controls=all,outcome=z");
        assertThat(job.specifications().get(3).settings().block("model").texts("x"))
                .containsExactly("a", "b");
        assertThat(ids(read(""))).containsExactly("base");
    }

    @Test
    void aKeyMayBeUnquotedARangeOrAListOfLists() {
        assertThat(ids(read("grid { model.fixed.a = { from = -0.1, to = 0.3, steps = 5 } }")))
                .containsExactly("a=-0.1", "a=0", "a=0.1", "a=0.2", "a=0.3");
        assertThat(ids(read("grid { \"model.x\" = [[], [a, b]] }"))).containsExactly("x=none", "x=a+b");
        assertThat(ids(read("grid.model { I { model.x = [a] }, II {} }"))).containsExactly("model=I", "model=II");
        assertThat(read("grid { \"model.fixed.g=N. East\" = [1] }")
                        .specifications()
                        .get(0)
                        .model()
                        .fixed())
                .contains(Map.of("g=N. East", 1.0));
    }

    @Test
    void aNullInAGridRemovesAKey() {
        Job job = read(
                "bootstrap.cluster = g, grid { model.fixed.a = [null, 0], errors { plain { bootstrap.cluster = null } } }");
        assertThat(ids(job)).containsExactly("a=none,errors=plain", "a=0,errors=plain");
        assertThat(job.specifications().get(0).model().fixed()).contains(Map.of());
        assertThat(job.specifications().get(0).sampling().cluster()).isNull();
    }

    @Test
    void keysKeepTheOrderInWhichTheyAreWritten() {
        Surface surface = read("surfaces.s { z { steps = 2 }, a { from = 0, to = 1, steps = 3 } }")
                .specifications()
                .get(0)
                .surfaces()
                .get(0);
        assertThat(surface.parameters()).containsExactly("z", "a");
    }

    @Test
    void overridesAreHoconAndWin() {
        Job job = Job.read(
                new JobText("dir/survey.conf", "/", BASE, List.of("model.x=[b, c]", "bootstrap.seed=7"), name -> ""),
                Models::read);
        assertThat(job.specifications().get(0).bootstrap())
                .isEqualTo(new BootstrapOptions(
                        999,
                        7,
                        ResamplingScheme.PAIRS,
                        0.95,
                        List.of(IntervalType.PERCENTILE),
                        Double.NaN,
                        Double.NaN));
        assertThat(job.resolved().block("model").texts("x")).containsExactly("b", "c");
        assertThat(job.output()).isEqualTo("out/survey");
    }

    @Test
    void twoAxesThatSetOneKeyGetAWarning() {
        assertThat(read("grid { one { p { model.x = [a] } }, two { q { model.x = [b] } } }")
                        .warnings())
                .singleElement()
                .asString()
                .contains("both set model.x");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "bootstrap.replicate = 9; Did you mean 'replicates'?",
                "modle.x = [a]; Did you mean 'model'?",
                "model.type = ordered_probit; Did you mean 'ordered-probit'?",
                "bootstrap.replicates = -1; a whole number from 0",
                "bootstrap.replicates = 9.5; a whole number from 0",
                "bootstrap.level = 95; between 0 and 1",
                "bootstrap.intervals = [bcaa]; Did you mean 'bca'?",
                "bootstrap.scheme = wild; Allowed: pairs, poisson, bayesian, survey, jackknife, supplied, parametric.",
                "data { weights = w, counts = c }; both set",
                "engine.mode = partitioned; scheme = poisson",
                "model.x = [a, a]; twice",
                "model.x = [a; Cannot read the job",
                "model { type = linear }, starts.sobol = 4; serves likelihood models",
                "derived.r = \"a /\"; at character 4",
                "grid.form = [a, b]; job key",
                "grid.c { one { modle.x = [] } }; Did you mean 'model'?",
                "grid { \"model.outcom\" = [y] }; In 'outcom=y': Unknown key 'model.outcom'",
                "grid { \"bootstrap.seed\" = [1, 1] }; twice",
                "grid { \"bootstrap.seed\" = { from = 1, to = 2000000000, steps = 2000000000 } }; 2,000,000,000 specifications",
                "surfaces.s { a { steps = 4000 }, b { steps = 4000 } }; 16,000,000 surface points",
                "starts.grid { a { from = 0, to = 1, steps = 2000000 } }; 2,000,000 starts"
            })
    void aMistakeIsNamed(String hocon, String message) {
        assertThatThrownBy(() -> read(hocon)).isInstanceOf(InputException.class).hasMessageContaining(message);
    }

    private static Job read(String hocon) {
        return Job.read(new JobText("", "/", BASE + hocon, List.of(), name -> ""), Models::read);
    }

    private static List<String> ids(Job job) {
        return job.specifications().stream().map(Specification::id).toList();
    }
}
