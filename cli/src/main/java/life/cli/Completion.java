package life.cli;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import life.option.Options;
import picocli.CommandLine.Model.OptionSpec;

/** The script for bash and zsh. It offers only our own words, and leaves file names to the shell, which quotes them. */
final class Completion {
    private Completion() {}

    static String script() {
        var choices = new StringBuilder();
        var flags = new StringBuilder();
        for (String name : Overview.NAMES) {
            var options = Overview.syntax(name).spec().options();
            flags.append(line(name + " -", options.stream().map(OptionSpec::longestName)));
            for (OptionSpec option : options) {
                List<String> words = Stream.concat(
                                Stream.of(option.paramLabel().split("\\|", -1)),
                                Options.all().stream()
                                        .filter(declared -> declared.toString().equals(option.longestName()))
                                        .flatMap(declared -> declared.words().keySet().stream()))
                        .filter(word -> word.matches("[a-z]+"))
                        .distinct()
                        .toList();
                if (!words.isEmpty()) {
                    choices.append(line(name + " " + option.longestName(), words.stream()));
                }
            }
        }
        return """
                # Completes life's commands and options. Use it as: source <(life completion)
                _life_candidates() { # The command, the word before, the word so far, and its place.
                  local before="$2"
                  case $3 in -*) before=- ;; esac
                  case "$1 $before" in
                %s%s    'completion completion') candidates=(bash zsh) ;;
                  esac
                  if [ "$4" = 1 ]; then candidates=(%s completion --help --version); fi
                }
                _complete_life() {
                  local word="${COMP_WORDS[COMP_CWORD]}" before="${COMP_WORDS[COMP_CWORD - 1]}" candidate
                  local -a candidates
                  # Bash makes a word of the sign in --option=value.
                  if [ "$word" = = ]; then word=; elif [ "$before" = = ]; then before="${COMP_WORDS[COMP_CWORD - 2]}"; fi
                  _life_candidates "${COMP_WORDS[1]}" "$before" "$word" "$COMP_CWORD"
                  COMPREPLY=()
                  for candidate in "${candidates[@]}"; do
                    case $candidate in "$word"*) COMPREPLY+=("$candidate") ;; esac
                  done
                }
                _complete_life_zsh() {
                  local before="${words[CURRENT - 1]}"
                  local -a candidates
                  if compset -P 1 '--*='; then before="${IPREFIX%%=}"; fi
                  if [ "$before" = --scalar ]; then compset -P 1 '*='; fi
                  _life_candidates "${words[2]}" "$before" "$PREFIX" $((CURRENT - 1))
                  compadd -a candidates || _files
                }
                if [ -n "${ZSH_VERSION:-}" ]; then
                  typeset -f compdef >/dev/null || { autoload -Uz compinit && compinit; }
                  compdef _complete_life_zsh life
                else
                  complete -o bashdefault -o default -F _complete_life life
                fi
                """.formatted(flags, choices, String.join(" ", Overview.NAMES));
    }

    private static String line(String pattern, Stream<String> words) {
        return words.collect(Collectors.joining(" ", "    '" + pattern + "') candidates=(", ") ;;\n"));
    }
}
