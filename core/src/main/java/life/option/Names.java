package life.option;

import java.util.Collection;
import java.util.regex.Pattern;
import life.error.BadInputException;

/** The name of a scalar or an atlas becomes a file's or a column's, so it must be safe as both on any system. */
public final class Names {
    private static final Pattern PLAIN = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,39}");

    /** The names that Windows keeps for devices. */
    private static final Pattern DEVICE = Pattern.compile("(?i)con|prn|aux|nul|(com|lpt)[0-9]");

    /** The columns of edges.csv and of the cohort's tables. */
    private static final Pattern COLUMN = Pattern.compile(
            "(?i)(node|name)_[ab]|kept|streamlines|nonzero|weight|mean_length|strength|confidence|supported|scan");

    private Names() {}

    public static boolean isPlain(String name) {
        return PLAIN.matcher(name).matches();
    }

    public static boolean isDevice(String name) {
        return DEVICE.matcher(name).matches();
    }

    /** As {@link #requireScalar}, for the tables of bundles, which have further columns. */
    public static void requireScalarOfBundles(String name, Collection<String> others) {
        requireScalar(name, others);
        requireFree(
                Options.SCALAR,
                name,
                name.matches("(?i)name|read_as|strength_of_evidence|earth_movers_distance|position|direction"),
                others);
    }

    /** Refuses a name that cannot be used beside the {@code others}. */
    public static void requireScalar(String name, Collection<String> others) {
        if (!isPlain(name) || Character.isDigit(name.charAt(0))) {
            throw new BadInputException(
                    Options.SCALAR
                            + " needs a name of up to 40 letters, digits, _ and -, that begins with a letter, since it names a file and a column. Give one such as FA=fa.nii.gz.");
        }
        requireFree(Options.SCALAR, name, COLUMN.matcher(name).matches(), others);
    }

    /** Likewise. */
    public static void requireAtlas(String name, Collection<String> others) {
        if (!isPlain(name)) {
            throw new BadInputException(
                    Options.ATLAS
                            + " needs a name of up to 40 letters, digits, _ and -, that begins with a letter or a digit, since it names a folder. Give one such as aal=aal.nii.gz.");
        }
        requireFree(Options.ATLAS, name, false, others);
    }

    private static void requireFree(Option<?> option, String name, boolean taken, Collection<String> others) {
        // Some file systems ignore case.
        if (taken || isDevice(name) || others.stream().anyMatch(name::equalsIgnoreCase)) {
            throw new BadInputException(
                    option + " cannot have the name " + name + ", which another column or file has. Give it another.");
        }
    }
}
