package life.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Types into an interactive shell on a terminal, and sees which arguments life would get. */
class CompletionTest {
    private static final List<String> FILES = List.of(
            "dwi$(touch RAN).nii.gz",
            "mask`touch RAN`.nii",
            "O'Brien.tck",
            "two words.tck",
            "x;touch RAN",
            "y*\"!.tck");

    @ParameterizedTest
    @ValueSource(strings = {"bash --norc", "zsh -f"})
    void completesOurWordsAndTakesFileNamesAsTheyAre(String program, @TempDir Path folder) throws Exception {
        var shell = new Shell(folder);
        assumeTrue(
                shell.run("command -v script " + program.split(" ", -1)[0])
                                .out()
                                .lines()
                                .count()
                        == 2,
                "skipped: needs script and " + program);
        Map<String, String> typed = new LinkedHashMap<>();
        typed.put("les", "lesion");
        typed.put("fit a b --weighti", "--weighting");
        typed.put("fit --solver b", "bb");
        typed.put("completion z", "zsh");
        typed.put("fit --l2 a", "auto");
        typed.put("fit --s0=t", "--s0=tissue");
        typed.put("fit --solver=b", "--solver=bb");
        typed.put("fit --mask=tw", "--mask=two words.tck");
        for (String file : FILES) {
            Files.createFile(folder.resolve(file));
            typed.put("fit " + file.charAt(0), file);
            typed.put("fit a --mask " + file.charAt(0), file);
        }
        Files.writeString(
                folder.resolve("_script"), Ran.life("completion").done().out());
        var keys = new StringBuilder("source ./_script\nlife() { echo \"${@: -1}\" >>_got; }\n");
        typed.keySet().forEach(start -> keys.append("life " + start + "\t\n"));
        Files.writeString(folder.resolve("_keys"), keys + "exit\n");

        Ran ran = shell.run("HOME=$PWD TERM=xterm timeout 120 script -qec '" + program + " -i' /dev/null <_keys")
                .done();
        assertFalse(Files.exists(folder.resolve("RAN")), ran.out());
        assertEquals(List.copyOf(typed.values()), Files.readAllLines(folder.resolve("_got")), ran.out());
    }
}
