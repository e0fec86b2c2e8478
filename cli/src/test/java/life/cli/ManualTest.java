package life.cli;

import static life.cli.Ran.ROOT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import life.option.Group;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.ArgSpec;

/** The manual says what the code does. This also writes docs/commands.md. */
class ManualTest {
    private static final String UPDATE =
            "mvn test -pl cli -am -Dtest=ManualTest -Dsurefire.failIfNoSpecifiedTests=false -Dlife.update";

    /** The contents of a page's fenced blocks in one language. */
    static List<String> blocks(String page, String language) throws IOException {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(Files.readString(ROOT.resolve(page)))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    @Test
    void theCommandsPageIsCurrent() throws IOException {
        Path file = ROOT.resolve("docs/commands.md");
        if (Boolean.getBoolean("life.update")) {
            Files.writeString(file, commandsPage());
        }
        assertEquals(commandsPage(), Files.readString(file), "To rewrite it, run: " + UPDATE);
    }

    private static String commandsPage() {
        var page = new StringBuilder("<!-- Generated from the parser by: " + UPDATE + " -->\n" + """
                # Commands

                `life COMMAND --help` prints the same. The examples run in a folder that `life simulate` made.
                [Pipelines](pipelines.md) has the exit codes and the progress events, and [summaries](summaries.md) the keys.

                | Command | Purpose |
                |---|---|
                """);
        for (String name : Overview.NAMES) {
            page.append("| [`%1$s`](#life-%1$s) | %2$s |\n"
                    .formatted(name, Overview.syntax(name).purpose()));
        }
        page.append(
                "| [`completion`](install.md#shell-completion) | Print the completion script for bash and zsh. |\n");
        page.append("\n## " + Group.COMMON.title() + "\n");
        page.append(table("Option", Overview.syntax("fit").sections().get(Group.COMMON.title())));
        for (String name : Overview.NAMES) {
            Syntax syntax = Overview.command(name).syntax();
            page.append("\n## life " + name + "\n\n"
                    + String.join("\n", syntax.forms()).indent(4));
            page.append("\n" + syntax.about() + table("Argument", syntax.spec().positionalParameters()));
            syntax.sections().remove(Group.COMMON.title());
            syntax.sections().forEach((title, options) -> page.append(table(title, options)));
            page.append("\n```sh\n" + String.join("\n", syntax.examples()) + "\n```\n");
        }
        return page.toString();
    }

    private static String table(String title, List<? extends ArgSpec> arguments) {
        var table = new StringBuilder("\n| " + title + " | Meaning |\n|---|---|\n");
        for (ArgSpec argument : arguments) {
            String meaning = argument.description()[0].replaceAll("(?<= )--?[a-z][a-z_-]*", "`$0`");
            table.append("| `" + Help.usage(argument).replace("|", "\\|") + "` | " + meaning + " |\n");
        }
        return table.toString();
    }

    @Test
    void everyLinkLeadsToAFileAndItsHeading() throws IOException {
        var pages = new ArrayList<>(List.of("README.md", "bench/README.md", "native-bindings/README.md"));
        for (String folder : List.of("docs/", "docs/dev/")) {
            Shell.namesIn(ROOT.resolve(folder)).stream()
                    .filter(name -> name.endsWith(".md"))
                    .forEach(name -> pages.add(folder + name));
        }
        for (String name : pages) {
            Path page = ROOT.resolve(name);
            Matcher link = Pattern.compile("]\\(([^:#)]*)(?:#([^)]*))?\\)").matcher(Files.readString(page));
            while (link.find()) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                assertTrue(
                        Files.exists(target)
                                && (link.group(2) == null || anchors(target).contains(link.group(2))),
                        name + ": " + link.group());
            }
        }
    }

    private static List<String> anchors(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.toLowerCase(Locale.ROOT)
                        .replaceAll("^#+ |[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    @Test
    void theJavaPageQuotesTheExamples() throws IOException {
        Path folder = ROOT.resolve("docs/examples/java/src/main/java/example");
        var sources = new StringBuilder();
        for (String name : Shell.namesIn(folder)) {
            sources.append(Files.readString(folder.resolve(name)).replaceAll("\\s", ""));
        }
        List<String> quoted = blocks("docs/dev/java-api.md", "java");
        assertFalse(quoted.isEmpty());
        quoted.forEach(code -> assertTrue(sources.indexOf(code.replaceAll("\\s", "")) >= 0, code));
    }
}
