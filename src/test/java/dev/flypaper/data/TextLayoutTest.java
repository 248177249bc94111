package dev.flypaper.data;

import static dev.flypaper.data.Reads.numbers;
import static dev.flypaper.data.Reads.refused;
import static dev.flypaper.data.Reads.rows;
import static dev.flypaper.data.Reads.warnings;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextLayoutTest {
    @TempDir
    Path folder;

    private DataSource csv(String text, String options) {
        return Reads.csv(folder, text, options);
    }

    private DataSource encoded(String text, String charset, String options) {
        return Reads.open(Reads.write(folder.resolve("data.csv"), text.getBytes(Charset.forName(charset))), options);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "town,x,y\nAda,1,2.5\nBo,3,4",
                "town;x;y\r\nAda;1;2,5\r\nBo;3;4\r\n",
                "town\tx\ty\rAda\t1\t2.5\rBo\t3\t4\r",
                "town|x|y\r\r\nAda|1|2.5\r\r\nBo|3|4\r\r\n\u001a",
                "sep=;\ntown;x;y\nAda;1;2.5\nBo;3;4\n",
                "\ufeff\"town\",\"x\",\"y\"\n\"Ada\",\"1\",\"2.5\"\n\"Bo\",=\"3\",\"4\"\n",
                " town , x ,\u00a0y\n Ada\u00a0,\t1 , \"2.5\" \n\" Bo \", 3 ,4\u200b\n",
                "Table 1\n\ntown,x,y\nAda,1,2.5\n\n,,\nBo,3,4\n,,\n\n",
                "Table 1,,\nSource: a survey,,\n,,\ntown,x,y\nAda,1,2.5\nBo,3,4\n",
                "\"Towns\" of 2020, by size\ntown,x,y\nAda,1,2.5\nBo,3,4\n",
                "Made,2020\nRows,2\n\ntown,x,y\nAda,1,2.5\nBo,3,4\n",
                "Made,2020,\nRows,2,\ntown,x,y\nAda,1,2.5\nBo,3,4\n",
                "Towns, by size, in 2020, revised\ntown,x,y\nAda,1,2.5\nBo,3,4\n",
                "# a, b; c\ntown;x;y\nAda;1;2,5\nBo;3;4\n",
                "town,x,y,,\nAda,1,2.5,,\nBo,3,4,,\n",
                "town,x,y\nAda,1,2.5,\nBo,3,4,\n",
                "town,x,y,\nAda,1,2.5\nBo,3,4\n",
                ",town,x,y\n,Ada,1,2.5\n,Bo,3,4\n"
            })
    void everyLayoutGivesTheSameTable(String text) {
        DataSource source = csv(text, "");
        assertThat(source.columns()).containsExactly("town", "x", "y");
        assertThat(rows(source)).containsExactly("Ada|1|2.5", "Bo|3|4");
    }

    @Test
    void quotesHoldSeparatorsLineBreaksAndQuotes() {
        assertThat(rows(csv("a,b\n\"x, \"\"y\"\"\r\nz\",1\n5\" nail,2\n", "")))
                .containsExactly("x, \"y\"\nz|1", "5\" nail|2");
        assertThat(rows(csv("a,b\n\"x \\\"y\\\"\",1\n", "escape = backslash"))).containsExactly("x \"y\"|1");
        assertThat(rows(csv("a,b\n\"x,1\n", "quote = none"))).containsExactly("\"x|1");
        assertThat(warnings(csv("a,b,c\n\"x,1,2\ny\",3,4\n", ""), "b"))
                .singleElement()
                .asString()
                .contains("line 2", "whole rows");
    }

    @Test
    void anIndexColumnShiftsNothing() {
        assertThat(numbers(csv(",x,y\n0,5,6\n1,7,8\n", ""), "x")).containsExactly(5, 7);
        assertThat(numbers(csv(",x\n0,5\n1,7\n", ""), "column1")).containsExactly(0, 1);
        assertThat(numbers(csv("\"x\"\t\"y\"\n\"1\"\t5\t6\n\"2\"\t7\t8\n", ""), "x"))
                .containsExactly(5, 7);
    }

    @Test
    void theJobOverridesEachGuess() {
        assertThat(rows(csv("a  b\n 1 2 \n", "separator = space"))).containsExactly("1|2");
        assertThat(csv("a,b\nc,d\n1,2\n", "header = 2").columns()).containsExactly("c", "d");
        assertThat(numbers(csv("\n1,2\n3,4\n", "header = 0"), "column2")).containsExactly(2, 4);
        assertThat(rows(csv("a,b\n1,2\n\nSource: us\n", "last-line = 2"))).containsExactly("1|2");
        refused(() -> csv("a\n1\n", "seperator = tab")).hasMessageContaining("Did you mean 'separator'");
        refused(() -> csv("a\n1\n", "encoding = klingon")).hasMessageContaining("data.encoding");
    }

    @Test
    void faultsOfTheLayoutAreNamedWithTheirLine() {
        refused(() -> csv("a,b,c\n1,2,3\n4,5\n7,8,9\n", "")).hasMessageContainingAll("line 3", "ragged", "2 fields");
        refused(() -> csv("a,b,c\n1,2,\n4,5,5,\n7,8,\n", "")).hasMessageContainingAll("line 3", "ragged", "4 fields");
        refused(() -> csv("a,b\n1,2,3\n4,5,6\n", "")).hasMessageContainingAll("line 2", "ragged");
        refused(() -> csv("a,b\n\"x\ny\",1\n\"z,2\n", "")).hasMessageContainingAll("line 4", "truncated");
        refused(() -> csv("a,b\n\"x,1\n\"y\",2\n", "")).hasMessageContainingAll("line 2", "closing quote");
        refused(() -> csv("1.5,2\n3,4\n", "")).hasMessageContainingAll("header", "data.header");
        refused(() -> csv("a,b\n", "")).hasMessageContaining("no rows");
        refused(() -> csv("a,b\n1," + "x".repeat(1_100_000), "")).hasMessageContainingAll("line 2", "1 MB");
        assertThat(warnings(csv("a,b\nx,1\nTotal,1\n", ""), "b"))
                .singleElement()
                .asString()
                .contains("line 3", "'Total'");
    }

    @Test
    void aDuplicateHeaderStopsOnlyAJobThatUsesIt() {
        DataSource source = csv("a,b,a\n1,2,3\n", "");
        refused(() -> numbers(source, "a + 1")).hasMessageContainingAll("duplicate", "'a'");
        assertThat(warnings(source, "b")).singleElement().asString().contains("duplicate");
    }

    @Test
    void namesMatchInAnyCaseAndWithSpacesDotsOrAccents() {
        DataSource source = csv("Real Income,ANNÉE,hh.size,x,X,ln(y)\n1,2,3,4,5,6\n", "");
        assertThat(numbers(source, "real_income + annee + hh_size + hh.size + `Real Income`"))
                .containsExactly(10);
        assertThat(numbers(source, "real income")).containsExactly(1);
        assertThat(numbers(source, "X - x")).containsExactly(1);
        assertThat(numbers(source, "ln(y)")).containsExactly(6);
        refused(() -> numbers(source, "real_incme")).hasMessageContaining("Did you mean 'Real Income'");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "X-UTF-32LE-BOM", "windows-1252"})
    void encodingsAreDetected(String charset) {
        DataSource source = encoded("città\tx\nZürich\t€5\nSão Paulo\t€6\n", charset, "");
        assertThat(source.columns()).containsExactly("città", "x");
        assertThat(rows(source)).containsExactly("Zürich|5", "São Paulo|6");
        assertThat(warnings(source, "città")).hasSize(charset.startsWith("windows") ? 1 : 0);
    }

    @ParameterizedTest
    @CsvSource({"windows-1250,Łódź", "windows-1251,Москва", "x-MacRoman,Zürich", "IBM850,Köln", "Shift_JIS,東京"})
    void anotherCodePageMustBeNamed(String charset, String town) {
        String text = "town,x\nA,1\n" + town + ",2\n";
        refused(() -> warnings(encoded(text, charset, ""), "town")).hasMessageContainingAll("line 3", "data.encoding");
        refused(() -> warnings(encoded(text, charset, "encoding = UTF-8"), "town"))
                .hasMessageContaining("line 3");
        assertThat(numbers(encoded(text, charset, ""), "x")).containsExactly(1, 2);
        assertThat(rows(encoded(text, charset, "encoding = " + charset))).contains(town + "|2");
    }
}
