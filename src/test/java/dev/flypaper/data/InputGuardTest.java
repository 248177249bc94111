package dev.flypaper.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.io.ObjectStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputGuardTest {
    @TempDir
    static Path folder;

    @BeforeAll
    static void write() throws IOException {
        for (String file : List.of("in/a.csv", "in/deep/b.csv", "other/c.csv", "away/d.csv", "in [1]/e.csv")) {
            Reads.write(folder.resolve(file), "x\n1\n".getBytes(UTF_8));
        }
        Files.createSymbolicLink(folder.resolve("link"), Path.of("in"));
        Files.createSymbolicLink(folder.resolve("other/deep"), Path.of("../in/deep"));
        Files.createSymbolicLink(folder.resolve("in/outward"), folder.resolve("away"));
        Files.createSymbolicLink(folder.resolve("dangling.csv"), Path.of("in/new.csv"));
        Files.createLink(folder.resolve("hard.csv"), folder.resolve("in/a.csv"));
    }

    /** An @ stands for the folder. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        in/a.csv           | @/in/a.csv            | true
        in/a.csv           | file:@/in/a.csv       | true
        file://@/in/a.csv  | @/other/../in/a.csv   | true
        in/a.csv           | @/link/a.csv          | true
        link/a.csv         | @/hard.csv            | true
        in/a.csv           | @/other/deep/../a.csv | true
        in/a.csv           | @/in/a.csv.new        | false
        in/a.csv           | @/in                  | false
        in                 | @/in/no/such.csv      | true
        in                 | @/dangling.csv        | true
        in                 | @/hard.csv            | true
        in                 | @/away/new.csv        | true
        in                 | @/inner.csv           | false
        in                 | @/other/c.csv         | false
        in/*.csv           | @/link/new.csv        | true
        in/*.csv           | @/hard.csv            | true
        in/*.csv           | @/in/new.txt          | false
        in/*.csv           | @/in/deep/new.csv     | false
        in/*/*.csv         | @/away/new.csv        | true
        in/d*              | @/in/dx/y/new.txt     | true
        {in/deep,other}/?.csv | @/in/deep/z.csv    | true
        {in/deep,other}/?.csv | @/in/z.csv         | false
        in [1]             | @/in [1]/new.csv      | true
        store://@/in       | store:@/in/new.csv    | true
        store://@/in/*.csv | store://@/in/new.csv  | true
        store://@/in       | store://@/other/c.csv | false
        """)
    void knowsItsInputHoweverItIsSpelled(String path, String location, boolean reads) {
        Configuration hadoop = new Configuration(false);
        hadoop.set("fs.store.impl", ObjectStore.class.getName());
        String data = "path = \"" + path.replace("@", folder.toString()) + "\"";
        assertThat(DataSource.reads(hadoop, Reads.options(folder, data), location.replace("@", folder.toString())))
                .isEqualTo(reads);
    }
}
