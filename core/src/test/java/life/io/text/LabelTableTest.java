package life.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import life.testing.Refusals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LabelTableTest {
    @TempDir
    Path folder;

    private Path table(byte[] bytes) throws IOException {
        return Files.write(folder.resolve("names.txt"), bytes);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "#No. Label Name: R G B A\n\n1   Größe   70 130 180 0\n12  b-2  245 245 245 0 # a comment\n",
                "color\tindex\tname\n#ff0000\t1\tGröße\n# a comment\n#00ff00\t12\tb-2",
                "1,Größe\n12,b-2",
                "id,name\n1,Größe\n12,b-2",
                "#ctTType 1 cortex 205 62 78 0\n1 Größe 70 130 180 0 2\n12 b-2 245 245 245 0 1",
                "1 G Größe 25 100 40 255\n12 B b-2 125 100 160 255\n12 B b-2-Proper 125 100 160 255\n",
                "1 Größe\r12\tb-2\r",
                "G Größe 1\nB b-2 12\n",
                "1 255 0 0 1 1 1 \"Größe\"\n12 0 255 0 0.5 1 1 \"b-2\"\n",
                "index\tname\tabbreviation\n1\tGröße\tG\n12\tb-2\tn/a\n",
                "label\tnetwork\tindex\r\nGröße\tx y\t1\r\nb-2\t\t12.0\r\n\t\t\r\n",
                "Größe\n1 255 0 0 255\nb-2\n12 0 255 0 255\n",
                "ROI Label,ROI Name\n1,Größe\n12,b-2",
                "label name\n1 Größe\n12 b-2",
                "1 Größe 2001\n12 b-2 2002\n",
                "An atlas\n\"Index\";\"Name\"\n1;\"Größe\"\n12;b-2\n",
            })
    void everyKindGivesTheSameNamesInEveryEncoding(String text) throws IOException {
        for (String charset : List.of("UTF-8", "UTF-16", "UTF-16LE")) {
            assertEquals(
                    Map.of(1, "Größe", 12, "b-2"), LabelTable.read(table(text.getBytes(Charset.forName(charset)))));
        }
    }

    @Test
    void namesKeepTheirSpacesAndNumbers() throws IOException {
        assertEquals(
                Map.of(1, "Area 44", 2, "Left lateral ventricle", 3, "44", 4, "front + back", 5, "Area 1", 6, "17"),
                LabelTable.read(table(
                        "1 Area 44\n2 Left lateral ventricle 1 2 3 0\n3 44 1 2 3 0\n4 front\n4 back\n5 Area 1 10 20 30 0\n6 1 2 3 1 1 1 \"17\""
                                .getBytes(UTF_8))));
    }

    @Test
    void aNameOnEachLineCountsFromOne() throws IOException {
        assertEquals(Map.of(1, "Left area", 2, "b"), LabelTable.read(table("Left area\nb\n".getBytes(UTF_8))));
    }

    @Test
    void tabsAndQuotesKeepANameWhole() throws IOException {
        assertEquals(
                Map.of(1, "Left Thalamus"), LabelTable.read(table("1\tLeft Thalamus\t0\t118\t14".getBytes(UTF_8))));
        assertEquals(Map.of(1, "Area #2"), LabelTable.read(table("1 255 0 0 1 1 1 \"Area #2\"".getBytes(UTF_8))));
    }

    @Test
    void whatIsNoTableIsRefused() throws IOException {
        Map<String, String> causes = Map.of(
                "1 a\n2.5 b",
                "line 2",
                "1 a\nb",
                "line 2",
                "1 a\n".repeat(50_001),
                "over 50000 lines",
                "# none",
                "names no region",
                "index\tname\n1\t",
                "line 2",
                "1 Größe",
                "UTF-8");
        for (Map.Entry<String, String> fault : causes.entrySet()) {
            Path file = table(fault.getKey().getBytes(StandardCharsets.ISO_8859_1));
            Refusals.assertRefused(file, () -> LabelTable.read(file), fault.getValue());
        }
    }
}
