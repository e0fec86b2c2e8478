package life.cli;

import static life.cli.Ran.life;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.text.WarningCode;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.core.json.JsonFactory;

/** What a script can rely on in the command line, one fact a line, as found by running it. */
final class CommandSurface {
    /** Each run's name, which is also that of its output, and its command. A word after @ is a path. */
    private static final String RUNS = """
            encode | encode @simulate/dwi.nii.gz @simulate/tracks.tck @encode --mask @simulate/mask.nii.gz
            fit | fit @simulate/dwi.nii.gz @simulate/tracks.tck @fit --mask @simulate/mask.nii.gz \
            --repeat @simulate/repeat.nii.gz --pruned @fit/kept.tck --trace @fit/trace.csv --progress json
            fit-model | fit @encode @fit-model --holdout 2 --tolerance 0.01
            fit-other | fit @simulate/dwi.nii.gz @simulate/partial.tck @fit-other --mask @simulate/mask.nii.gz \
            --repeat @simulate/repeat.nii.gz --model explicit --weighting nodes --solver bb --max-iterations 3 \
            --progress json
            connectome | connectome @simulate/dwi.nii.gz @simulate/tracks.tck @simulate/nodes.nii.gz @connectome --rule 2 --progress json
            connectome | connectome @simulate/dwi.nii.gz @simulate/tracks.tck @simulate/nodes.nii.gz @connectome --force --progress json
            change | change @connectome @simulate/repeat.nii.gz @change --progress json
            bundles | bundles @simulate/dwi.nii.gz @simulate/tracks.tck @simulate/bundles @bundles --progress json
            change-bundles | change @bundles @simulate/repeat.nii.gz @change-bundles --progress json
            lesion-bundle | lesion @bundles --bundle callosal @lesion-bundle
            compare | compare @fit @fit-other @compare
            lesion-indices | lesion @fit --indices @simulate/bundle_callosal.txt @lesion-indices
            lesion-roi | lesion @fit-model --roi @simulate/roi_left.nii.gz @simulate/roi_right.nii.gz @lesion-roi
            lesion-refit | lesion @fit --indices @simulate/bundle_callosal.txt @lesion-refit --refit
            fit-auto | fit @simulate/dwi.nii.gz @simulate/tracks.tck @simulate/partial.tck @fit-auto --auto
            lesion-edges | lesion @fit --assignments @assignments.txt @lesion-edges
            fit-given | fit @encode @fit-given --weights @simulate/true_weights.txt
            export | export @encode @export
            predict | predict @fit @residual.nii --residual
            info-image | info @simulate/mask.nii.gz --verify
            info-scan | info @simulate/dwi.nii.gz --verify
            info-tractogram | info @simulate/tracks.tck --verify
            info-model | info @encode --verify
            info-fit | info @fit --verify
            """;

    private static final int STREAMLINES = 100;

    private final Set<String> lines = new TreeSet<>();
    private final Path folder;

    private CommandSurface(Path folder) {
        this.folder = folder;
    }

    /** The commands, their flags, how many values each takes, and its choice words. */
    static Set<String> syntax() {
        var lines = new TreeSet<String>();
        for (MatchResult listed : matches("(?m)^  ([a-z]+)  +[A-Z]", "--help")) {
            String command = listed.group(1);
            lines.add(command);
            for (MatchResult option : matches(
                    "(?m)^  (-[-\\w]+(?:, -[-\\w]+)*)((?: [A-Z,.=]+(?=\\s)| \\S*\\|\\S+)*)", command, "--help")) {
                List<String> values = Pattern.compile(" ")
                        .splitAsStream(option.group(2))
                        .skip(1)
                        .toList();
                for (String flag : option.group(1).split(", ", -1)) {
                    lines.add(command + " " + flag + " takes " + values.size());
                    values.stream()
                            .flatMap(Pattern.compile("\\|")::splitAsStream)
                            .filter(word -> word.matches("[a-z]+"))
                            .forEach(word -> lines.add(command + " " + flag + " " + word));
                }
            }
        }
        return lines;
    }

    private static List<MatchResult> matches(String pattern, Object... arguments) {
        return Pattern.compile(pattern)
                .matcher(life(arguments).done().out())
                .results()
                .toList();
    }

    /** The files that the commands write, their tables' columns, and the keys of their summaries and events. */
    static Set<String> results(Path folder) throws IOException {
        var surface = new CommandSurface(folder);
        surface.run("simulate", "simulate @simulate --size 16 --streamlines " + STREAMLINES);
        List<String> tract = Files.readAllLines(folder.resolve("simulate/bundle_callosal.txt"));
        Files.write(
                folder.resolve("assignments.txt"),
                IntStream.range(0, STREAMLINES)
                        .mapToObj(index -> tract.contains(String.valueOf(index)) ? "1 2" : "0 0")
                        .toList());
        for (String run : RUNS.lines().toList()) {
            String[] parts = run.split(" \\| ", 2);
            surface.run(parts[0], parts[1]);
        }
        surface.addEvents("refusal", life("info", folder.resolve("absent"), "--progress", "json"));
        Stream.of(WarningCode.values()).forEach(code -> surface.lines.add("warning code " + code.word()));
        return surface.lines;
    }

    private void run(String name, String command) throws IOException {
        var arguments = new ArrayList<Object>();
        for (String word : (command + " --json").split(" ", -1)) {
            arguments.add(word.startsWith("@") ? folder.resolve(word.substring(1)) : word);
        }
        Ran ran = life(arguments.toArray()).done();
        addKeys(name + " key ", ran.out());
        addEvents(name, ran);
        Path out = folder.resolve(name);
        for (String file : Files.isDirectory(out) ? Shell.namesIn(out) : List.<String>of()) {
            lines.add(name + " file " + file);
            if (Files.isDirectory(out.resolve(file))) {
                Shell.namesIn(out.resolve(file)).forEach(inside -> lines.add(name + " file " + file + "/" + inside));
            } else if (file.endsWith(".csv")) {
                String[] columns =
                        Files.readAllLines(out.resolve(file)).getFirst().split(",", -1);
                // A matrix has no header, and its values are no promise.
                for (int i = 0; i < columns.length && !columns[0].matches("[-\\d.].*|NaN"); i++) {
                    lines.add(name + " file " + file + " column " + (i + 1) + " " + columns[i]);
                }
            }
        }
    }

    private void addEvents(String name, Ran ran) {
        ran.err().lines().filter(line -> line.startsWith("{")).forEach(line -> addKeys(name + " event ", line));
    }

    /** Each key with its kind of value, and with the value where that is one word, since scripts compare those. */
    private void addKeys(String prefix, String json) {
        try (JsonParser parser = new JsonFactory().createParser(ObjectReadContext.empty(), json)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                String value = switch (token) {
                    case START_ARRAY -> "list";
                    case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT, VALUE_NULL -> "number";
                    case VALUE_TRUE, VALUE_FALSE -> "boolean";
                    case VALUE_STRING -> "text";
                    default -> "";
                };
                TokenStreamContext context = parser.streamReadContext();
                String key = (token.isStructStart() ? context.getParent() : context)
                        .pathAsPointer()
                        .toString()
                        .replaceAll("/\\d+", "[]");
                if (!value.isEmpty() && !key.matches("/(warnings|warning_codes|files)\\[]")) {
                    lines.add(prefix + key.substring(1) + " " + value);
                    if (value.equals("text")
                            && parser.getString().matches("[a-z]+")
                            && !key.matches("/version|/code")) {
                        lines.add(prefix + key.substring(1) + " is " + parser.getString());
                    }
                }
            }
        }
    }
}
