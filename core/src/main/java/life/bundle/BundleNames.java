package life.bundle;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import life.option.Names;

/** The names of bundles, without what their programs add for a subject, so that subjects' tables stack. */
public final class BundleNames {
    private static final Pattern ENDING = Pattern.compile("(?i)\\.(tck|trk|trx)(\\.gz)?$");

    /** pyAFQ's, QSIRecon's, RecoBundles' after dipy_slr, and any other that begins as in BIDS. */
    private static final List<Pattern> FORMS = Stream.of(
                    ".*_desc-(.+)_tractography",
                    "sub-.*_bundle-([^_]+)_.*",
                    "(?:.*moved_)?(.+?)_+(?:labels_+)?recognized(?:_orig)?",
                    "sub-[^_]+_(?:ses-[^_]+_)?(.+)")
            .map(Pattern::compile)
            .toList();

    private BundleNames() {}

    public static boolean isTractogram(String fileName) {
        return ENDING.matcher(fileName).find();
    }

    public static String of(String fileName) {
        String stem = ENDING.matcher(fileName).replaceFirst("");
        return printable(FORMS.stream()
                .map(form -> form.matcher(stem))
                .filter(Matcher::matches)
                .map(found -> found.group(1))
                .findFirst()
                .orElse(stem));
    }

    /** It fits on one line of a table. */
    public static String printable(String name) {
        return name.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "_");
    }

    /** With _ for what some system does not allow in a file's name, or some locale cannot spell. */
    public static String asFile(String name) {
        String plain = name.replaceAll("[^\\w +,.()=@-]|^\\.", "_");
        return (Names.isDevice(plain) ? "_" : "") + plain.substring(0, Math.min(plain.length(), 200));
    }
}
