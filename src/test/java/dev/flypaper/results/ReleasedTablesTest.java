package dev.flypaper.results;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.io.Folder;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Settings;
import dev.flypaper.run.Documents;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;

/** The first release's tables lack the columns added since. The fixtures are that release's own. */
class ReleasedTablesTest {
    private static Tables open(String path) {
        Folder folder = new Folder("src/test/resources/format1/" + path, new Configuration(false));
        return FolderTables.of(folder, FolderContents.finished(folder));
    }

    @Test
    void termsGetTheirRolesAndSoTheirCharts() {
        Tables tables = open("models/finished");
        Map<String, String> roles = new HashMap<>();
        tables.read(
                ResultTable.ESTIMATES,
                Map.of("case=kinked", roles),
                (held, row) -> held.put(row.text("term"), row.text("role")));
        assertThat(roles)
                .containsAllEntriesOf(Map.of(
                        "demand:price",
                        "structural",
                        "elasticity:price",
                        "headline",
                        "mean:none",
                        "scenario",
                        "sd:none",
                        "scenario-detail",
                        "sigma:noise",
                        "coefficient"));
        String html =
                Documents.of(tables, new RunRecord(new Settings("", Map.of()))).get("report.html");
        assertThat(html.substring(0, html.indexOf("</main>")))
                .contains("Scenarios", "Budget and fit", "fixed by the job", "10 specifications");
    }

    @Test
    void theDesignComesFromTheJobWhereItsGridLeavesItAlone() {
        List<String> designs = new ArrayList<>();
        open("finished")
                .read(
                        ResultTable.FITS,
                        row -> designs.add(row.text("outcome") + "|" + row.text("model") + "|" + row.whole("seed")));
        assertThat(designs).containsExactly("vote||7", "vote||7");
    }

    @Test
    void theNoteThatThereAreNoReplicatesIsKnownByItsWords() {
        Tables stored = (table, sink) -> {
            Object[] row = new Object[table.columns().size()];
            row[12] = "fixed by the job; no bootstrap replicates";
            sink.add(row);
        };
        List<String> notes = new ArrayList<>();
        new ReleasedTables(stored, new Settings("", Map.of()))
                .read(ResultTable.ESTIMATES, row -> notes.addAll(row.notesExcept(NoticeCode.NO_REPLICATES)));
        assertThat(notes).containsExactly("fixed by the job");
    }
}
