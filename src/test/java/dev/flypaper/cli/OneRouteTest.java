package dev.flypaper.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.Outcome;
import dev.flypaper.message.MessageText;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The console and the three documents render the same tables. */
class OneRouteTest extends CommandTest {
    @ParameterizedTest
    @CsvSource({"0, std_error_robust", "20, std_error"})
    void allFourPrintTheSameStandardErrorUnderClusters(int replicates, String column) throws IOException {
        Outcome run = bench.run(PROBIT + "bootstrap { cluster = income, replicates = " + replicates
                        + " }, grid.model.type = [linear, ordered-probit], table.digits = 5")
                .ok();
        List<String> renderings = new ArrayList<>(List.of(run.out()));
        for (String name : List.of("report.html", "table.tex", "table.md")) {
            renderings.add(Files.readString(run.folder().resolve(name)).replace("&.", "."));
        }
        for (String kind : List.of("std_error", "std_error_robust", "std_error_model")) {
            for (double error :
                    run.numbers("select " + kind + " from estimates where term = 'education' and " + kind + " > 0")) {
                assertThat(renderings.stream().map(text -> text.contains("(" + MessageText.rounded(error) + ")")))
                        .as(kind)
                        .containsOnly(kind.equals(column));
            }
        }
        assertThat(run.numbers("select " + column + " from estimates where term = 'education'"))
                .hasSize(2)
                .doesNotContain(Double.NaN);
    }

    @Test
    void messagesAndNotesHaveCodesAndFitsSayWhatCanBeCompared() {
        Outcome run = bench.run(PROBIT + """
                bootstrap { cluster = income, replicates = 0 }
                grid.case { a {}, b.model.fixed.age = 0, c.data.where = "age > 50" }""").ok();
        assertThat(run.rows("select spec, level, code from messages where spec is null or spec = 'case=c'"))
                .containsExactly(
                        "null|warning|different-samples",
                        "case=c|warning|few-clusters",
                        "case=c|warning|few-units",
                        "case=c|info|excluded-rows",
                        "case=c|info|not-comparable");
        assertThat(run.rows("select note_codes, role from estimates where spec = 'case=b' and term = 'age'"))
                .containsExactly("fixed-parameter no-replicates|coefficient");
        assertThat(
                        run.rows(
                                "select parameters, \"group\", clusters, model, outcome, cluster from fits where spec < 'case=c'"))
                .containsExactly("9|1|24|ordered-probit|party_id|income", "8|1|24|ordered-probit|party_id|income");
        assertThat(run.rows("select \"group\" from fits where spec = 'case=c'")).containsExactly("2");
    }
}
