package life.option;

import java.util.Collection;
import java.util.regex.Pattern;
import life.error.BadInputException;

/** A scalar's name becomes a file's and a column's, so it must be safe as both on any system. */
public final class ScalarNames {
    private static final Pattern PLAIN = Pattern.compile("[A-Za-z][A-Za-z0-9_-]{0,39}");

    /** The columns of edges.csv and of the cohort's tables, and the names that Windows keeps for devices. */
    private static final Pattern TAKEN = Pattern.compile(
            "(?i)(node|name)_[ab]|kept|streamlines|nonzero|weight|mean_length|strength|confidence|supported|scan|con|prn|aux|nul|(com|lpt)[0-9]");

    private ScalarNames() {}

    public static boolean isPlain(String name) {
        return PLAIN.matcher(name).matches();
    }

    /** Refuses a name that cannot be used beside the {@code others}. */
    public static void require(String name, Collection<String> others) {
        if (!isPlain(name)) {
            throw new BadInputException(
                    Options.SCALAR
                            + " needs a name of up to 40 letters, digits, _ and -, that begins with a letter, since it names a file and a column. Give one such as FA=fa.nii.gz.");
        }
        // Some file systems ignore case.
        if (TAKEN.matcher(name).matches() || others.stream().anyMatch(name::equalsIgnoreCase)) {
            throw new BadInputException(Options.SCALAR + " cannot have the name " + name
                    + ", which another column or file has. Give it another.");
        }
    }
}
