package life.option;

import static life.option.Group.CHECKS;
import static life.option.Group.COMMON;
import static life.option.Group.OUTPUT;
import static life.option.Group.PHANTOM;
import static life.option.Group.PREDICTION;
import static life.option.Group.SCAN;
import static life.option.Group.VALIDATION;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The table of options. A row gives the flag, the key, the range, the help and the default. Its group puts it on the
 * command line, in the summary, in the model file and in the identity of a fit that is resumed.
 */
public final class Options {
    private static final List<Option<?>> ALL = new ArrayList<>();
    /** The word for a value that is chosen from the data. */
    public static final String AUTOMATIC = "auto";

    private static final double ANY = Double.POSITIVE_INFINITY;

    public static final Option<Integer> THREADS = add(COMMON, "threads", Kind.INTEGER, "N")
            .within(1, 4096)
            .help("The most threads to use. Results are the same for any number. Default: the processors that this"
                    + " machine, container or batch job allows.");
    public static final Option<Long> MEMORY = add(COMMON, "memory", Kind.LONG, "SIZE")
            .where(bytes -> bytes > 0, "positive, as in 4G")
            .help("The most resident memory to use, such as 4G, 1.5G or 512M. G, GB and GiB all mean 1024 M. Default:"
                    + " half of what is allowed.");
    public static final Option<Path> SCRATCH = add(COMMON, "scratch", Kind.FILE, "DIR")
            .help("The folder for any temporary files. Default: with the output.");
    public static final Option<Boolean> FORCE =
            toggle(COMMON, "force", "Replace an existing result, once the new one is complete.");
    public static final Option<Boolean> STRICT = toggle(
            COMMON,
            "strict",
            "Refuse, with exit code 2, at the first warning which says that the result may be wrong.");
    public static final Option<Boolean> QUIET =
            toggle(COMMON, "quiet", "Print no closing summary, and no progress unless --progress asks. Warnings stay.");
    public static final Option<Boolean> JSON =
            toggle(COMMON, "json", "Print the summary as JSON, and nothing else, on standard output.");
    public static final Option<String> PROGRESS = choice(COMMON, "progress", "auto", "plain", "json", "none")
            .help("How standard error shows progress. auto, the default, is one changing line on a terminal and plain"
                    + " lines elsewhere. json makes every line an event.");
    public static final Option<Boolean> HELP = toggle(COMMON, "help", "Print the help.");
    public static final Option<Boolean> VERSION = toggle(COMMON, "version", "Print the version.");

    public static final Table SCAN_TABLE = table(SCAN, "", "The scan's");
    public static final Option<Boolean> B_SCALING = toggle(
                    SCAN, "b_scaling", "Keep the b-values as given where gradient directions are not of unit length.")
            .byDefault(true);
    public static final Option<Double> B0_THRESHOLD = add(SCAN, "b0_threshold", Kind.NUMBER, "B")
            .within(0, 1000)
            .help("Volumes with a b-value up to B, in s/mm^2, are unweighted.")
            .byDefault(50.0);
    public static final Option<Path> MASK = add(SCAN, "mask", Kind.FILE, "IMAGE")
            .help("The voxels to evaluate, usually the white matter, on any grid. Default: those that a streamline"
                    + " reaches.");
    public static final Option<Double> MASK_THRESHOLD = add(SCAN, "mask_threshold", Kind.NUMBER, "T")
            .where(Double::isFinite, "a finite number")
            .help("The mask holds the voxels whose value is above T, such as 0.5 for a probability map.")
            .byDefault(0.0);

    public static final Option<String> EXCLUDE_VOLUMES = add(SCAN, "exclude_volumes", Kind.WORD, "LIST")
            .where(
                    list -> list.matches("\\d{1,5}(-\\d{1,5})?(,\\d{1,5}(-\\d{1,5})?)*+"),
                    "volumes counted from 0, such as 7 or 3,12-14")
            .help("Leave out these volumes of the scan, counted from 0, such as 3,12-14. A repeat keeps its own.");

    public static final Option<Boolean> AUTO = toggle(
                    Group.MODEL,
                    "auto",
                    "Suit the model to the scan: exact lengths, and auto for the smoothing, S0, damage, the response and, in a fit, the L2 penalty. An option given beside it wins.")
            .onlyIf(_ -> false);
    public static final Option<String> MODEL = choice(Group.MODEL, "model", "tucker", "explicit")
            .help("The decomposition (the default), or the original LiFE, with exact orientations and its whole matrix"
                    + " in memory.");
    public static final Option<Integer> GRID = add(Group.MODEL, "grid", Kind.INTEGER, "L")
            .within(4, 2000)
            .help("Round orientations to multiples of 180/L degrees; %s.")
            .byDefault(360);
    public static final Option<String> WEIGHTING = choice(Group.MODEL, "weighting", "length", "nodes", "voxel", "exact")
            .help(
                    "What each node adds: its length in mm (the default), 1 (the paper and DIPY), or 1 over the"
                            + " streamline's nodes in that voxel (ENCODE). exact takes the true length in each voxel, so the step does not matter.");
    public static final Option<Double> SMOOTH = add(Group.MODEL, "smooth", Kind.NUMBER, "MM")
            .within(0, 20)
            .orWords(Map.of(AUTOMATIC, Double.NaN))
            .help(
                    "Smooth each streamline by a Gaussian of this standard deviation along it, with its ends fixed; %s, or auto for half a voxel if they are rough.")
            .byDefault(0.0);
    public static final Option<String> SIGNAL = choice(Group.MODEL, "signal", "raw", "relative")
            .help("Fit in scanner units (the default), or relative to S0 (DIPY).");
    public static final Option<String> S0 = choice(Group.MODEL, "s0", "voxel", "tissue", AUTOMATIC)
            .help(
                    "Take the fibres as a share of each voxel's own S0, or of a smooth S0 of the white matter, which noise and free water do not move. auto is tissue unless the scan is steeply shaded. Default: voxel in a plain fit and with --rule 1, and otherwise auto.");
    public static final Option<String> DAMAGE = choice(Group.MODEL, "damage", "keep", "mend", AUTOMATIC)
            .help(
                    "Keep damaged volumes, slices and values as they are, or mend them from each voxel's other volumes. Both warn. auto mends, but not with --rule 1 or 2. Default: keep in a plain fit, and otherwise auto.");
    public static final Option<String> RESPONSE =
            choice(Group.MODEL, "response", "tensor", "custom", AUTOMATIC, "file");
    public static final Option<Path> RESPONSE_SOURCE = add(Group.MODEL, "response", Kind.FILE, "auto|FILE")
            .help(
                    "The fibre response, in place of a tensor: measured for each shell from the scan, or from a file that dwi2response wrote.");
    public static final Option<Double> AXIAL = add(Group.MODEL, "axial", Kind.NUMBER, "D")
            .where(d -> d > 0 && d <= 0.01, "above 0 and at most 0.01. Give it in mm^2/s: 1.7 um^2/ms is 0.0017")
            .help("The diffusivity along a fibre, in mm^2/s.")
            .byDefault(0.001)
            .onlyIf(Options::isTensor);
    public static final Option<Double> RADIAL = add(Group.MODEL, "radial", Kind.NUMBER, "D")
            .within(0, ANY)
            .help("The diffusivity across a fibre, in mm^2/s.")
            .byDefault(0.0)
            .onlyIf(Options::isTensor);

    public static final Option<String> KERNEL = choice(Group.SOLVER, "kernel", "auto", "dictionary")
            .help("auto, the default, uses a low-rank dictionary where one is accurate. dictionary is the paper's"
                    + " Algorithms 1 and 2.");
    public static final Option<String> SOLVER = choice(Group.SOLVER, "solver", "auto", "bb")
            .help(
                    "auto, the default, is projected L-BFGS on a working set. bb is the paper's Barzilai-Borwein method.");
    public static final Option<Double> TOLERANCE = add(Group.SOLVER, "tolerance", Kind.NUMBER, "T")
            .where(t -> t > 0 && t < 1, "above 0 and below 1")
            .help("Stop when the optimality over all streamlines is below T.")
            .byDefault(1e-5);
    public static final Option<Integer> MAX_ITERATIONS = add(Group.SOLVER, "max_iterations", Kind.INTEGER, "N")
            .within(1, ANY)
            .help("Stop after N iterations, with a warning. Default: 10000, or 500 with --solver bb.")
            .byRule(others -> others.get(SOLVER).equals("bb") ? 500 : 10_000);
    public static final Option<Double> L1 = add(Group.SOLVER, "l1", Kind.NUMBER, "F")
            .where(f -> f >= 0 && f <= 1, "from 0 to 1, the fraction of the penalty that zeroes every weight")
            .help("Penalise the sum of the weights. At 1 every weight is zero.")
            .byDefault(0.0);
    public static final Option<Double> L2 = add(Group.SOLVER, "l2", Kind.NUMBER, "F")
            .within(0, 1e6)
            .orWords(Map.of(AUTOMATIC, Double.NaN))
            .help("Penalise their squares, by F times the mean squared column norm. This spreads weight over"
                    + " near-duplicates. auto chooses F by the error on held-out directions.")
            .byDefault(0.0);

    public static final Option<String> WEIGHTS =
            add(Group.SOLVER, "weights", Kind.WORD, "").where("given"::equals, "given");
    public static final Option<Path> WEIGHTS_SOURCE = add(Group.SOLVER, "weights", Kind.FILE, "FILE")
            .help(
                    "Solve nothing, and judge these weights, such as SIFT2's: one for each streamline. They are scaled by the one factor that fits best.");

    public static final Option<Path> REPEAT =
            add(VALIDATION, "repeat", Kind.FILE, "DWI").help("Measure the error on a second scan, on the same grid.");
    public static final Table REPEAT_TABLE = table(VALIDATION, "repeat_", "The repeat's");
    public static final Option<Integer> HOLDOUT = add(VALIDATION, "holdout", Kind.INTEGER, "K")
            .within(2, ANY)
            .help("With one scan: measure the error on each of K folds of directions, left out in turn.")
            .byRule(_ -> 0);

    public static final Option<Path> LABELS = add(Group.CONNECTOME, "labels", Kind.FILE, "FILE")
            .help(
                    "The regions' names, and the rows of the matrices: a look-up table, a BIDS dseg.tsv, or a name on each line.");
    public static final Option<List<Map.Entry<String, Path>>> SCALAR = add(
                    Group.CONNECTOME, "scalar", Kind.NAMED_FILES, "NAME=IMAGE")
            .help(
                    "Also give each edge the weighted mean of this map, such as FA, on any grid. The option may be repeated.")
            .onlyIf(_ -> false);
    public static final Option<List<Map.Entry<String, Path>>> ATLAS = add(
                    Group.CONNECTOME, "atlas", Kind.NAMED_FILES, "NAME=IMAGE")
            .help(
                    "Also sum the same weights by these regions, into atlases/NAME. Only NODES steers the fit and has confidences, so make it the finest. The option may be repeated.")
            .onlyIf(_ -> false);
    public static final Option<List<Map.Entry<String, Path>>> ATLAS_LABELS = add(
                    Group.CONNECTOME, "atlas_labels", Kind.NAMED_FILES, "NAME=FILE")
            .help("What --labels is to NODES, for the atlas of this name. The option may be repeated.")
            .onlyIf(_ -> false);
    public static final Option<Double> RADIUS = add(Group.CONNECTOME, "radius", Kind.NUMBER, "MM")
            .within(0, 20)
            .help("Assign each end to the nearest region within this distance, %s. 0 takes the voxel that holds it.")
            .byDefault(4.0)
            .onlyIf(Options::isConnectome);
    public static final Option<Integer> RULE = add(Group.CONNECTOME, "rule", Kind.INTEGER, "N")
            .where(n -> n >= 1 && n <= 3, "1, 2 or 3")
            .byRule(_ -> 1) // For the folders that name no rule.
            .onlyIf(Options::isConnectome)
            .help(
                    "3, the default, fits all streamlines near a common weight, as firmly as the noise demands. 2 gives the connectome of release 1.2.0. 1 gives that of 1.1.0, which keeps only the edges that the scan needs, and suits a phantom of a few bundles.");
    public static final Option<Double> DENSITY = add(Group.CONNECTOME, "density", Kind.NUMBER, "F")
            .where(f -> f > 0 && f <= 1, "above 0 and at most 1. Give 20% as 0.2")
            .help("Keep this share of all pairs of regions, the most confident first. Default: the rule chooses.");
    public static final Option<Boolean> KEEP_ALL = toggle(
                    Group.CONNECTOME, "keep_all", "Remove no edge. The fit can still give one a weight of 0.")
            .onlyIf(Options::isConnectome);
    public static final Option<Boolean> KEEP_UNASSIGNED = toggle(
                    Group.CONNECTOME,
                    "keep_unassigned",
                    "With --rule 1, also fit the streamlines that join no two regions. Rule 3 does, and so does rule 2 unless it prunes.")
            .onlyIf(Options::isConnectome);

    /** It is recorded as {@link #RADIUS}. */
    public static final Option<Double> EXAMPLE_RADIUS = add(Group.BUNDLES, "radius", Kind.NUMBER, "MM")
            .within(0, 20)
            .help(
                    "Where a bundle is given by examples, its members lie within this distance of one, as the root mean square along them; %s.")
            .byDefault(12.0);

    public static final Option<List<Map.Entry<String, Path>>> PROFILED_SCALAR = add(
                    Group.BUNDLES, "scalar", Kind.NAMED_FILES, "NAME=IMAGE")
            .help(
                    "Also give each bundle the weighted mean and the profile of this map, such as FA, on any grid. The option may be repeated.");

    public static final Option<Path> PRUNED = add(OUTPUT, "pruned", Kind.FILE, "TRACKS")
            .help(
                    "Also write the streamlines with positive weight (.tck or .trk, plain or .gz, or .trx), and their weights as"
                            + " STEM_weights.txt beside it.");
    public static final Option<Path> TRACE =
            add(OUTPUT, "trace", Kind.FILE, "FILE").help("Write a CSV row for each iteration of the solver.");
    public static final Option<Boolean> RESUME = toggle(
            OUTPUT,
            "resume",
            "Go on from the state that an interrupted run of the same fit left in OUT. If that fit has"
                    + " finished, leave it as it is.");

    public static final Option<Path> INDICES =
            add(Group.TRACT, "indices", Kind.FILE, "FILE").help("A text file of streamline indices, counted from 0.");
    public static final Option<Path> TRACT = add(Group.TRACT, "tract", Kind.FILE, "TRACKS")
            .help("A .tck, .trk or .trx file that holds some of the fitted streamlines.");
    public static final Option<String> BUNDLE =
            add(Group.TRACT, "bundle", Kind.WORD, "NAME").help("A bundle of a folder that 'life bundles' wrote.");
    public static final Option<List<Path>> ROI = add(Group.TRACT, "roi", Kind.FILES, "MASK...")
            .help("The streamlines that pass through every one of these masks. The option may be repeated.");
    public static final Option<Path> ASSIGNMENTS = add(Group.TRACT, "assignments", Kind.FILE, "FILE")
            .help("Every edge of a connectome in turn, from the file that tck2connectome -out_assignments writes.");
    public static final Option<List<Path>> EXCLUDE = add(Group.LESION, "exclude", Kind.FILE_EACH_TIME, "MASK")
            .help("Leave out of the tract the streamlines that pass through this mask. The option may be repeated.");
    public static final Option<Boolean> REFIT = toggle(
            Group.LESION,
            "refit",
            "Let the other streamlines take over, and tell whether the tract is needed. It reads the tractogram again, and costs 4 fits with a repeat, or 5 for each fold of directions.");

    public static final Option<List<Path>> TRACTOGRAM = add(Group.LESION, "tractogram", Kind.FILE_EACH_TIME, "TRACKS")
            .help(
                    "Where the fitted tractogram is now, if it has moved. It must be unchanged. Repeat the option for each of several, in their order.");

    public static final Option<Boolean> RESIDUAL =
            toggle(PREDICTION, "residual", "Write the measured scan minus the predicted one.");
    public static final Option<Boolean> VERIFY =
            toggle(CHECKS, "verify", "Read all of it and check every checksum. Damage gives exit code 2.");

    public static final Option<Integer> SIZE = add(PHANTOM, "size", Kind.INTEGER, "N")
            .within(12, 256)
            .help("The 2 mm voxels along each edge, %s.")
            .byDefault(32);
    public static final Option<Integer> STREAMLINES = add(PHANTOM, "streamlines", Kind.INTEGER, "N")
            .within(20, 1e8)
            .help("True and false streamlines together.")
            .byDefault(700);
    public static final Option<Integer> DIRECTIONS = add(PHANTOM, "directions", Kind.INTEGER, "N")
            .within(6, 1000)
            .help("The gradient directions in each shell.")
            .byDefault(30);
    public static final Option<List<Double>> SHELLS = add(PHANTOM, "shells", Kind.NUMBERS, "B,...")
            .where(Options::areShells, "1 to 16 b-values from 100 to 20000 s/mm^2, at least 100 apart")
            .help("The b-values in s/mm^2.")
            .byDefault(List.of(2000.0));
    public static final Option<Double> SNR = add(PHANTOM, "snr", Kind.NUMBER, "R")
            .within(1, ANY)
            .orWords(Map.of("inf", ANY))
            .help("White matter's S0 over the noise; inf for no noise.")
            .byDefault(50.0);
    public static final Option<Double> FALSE_SHARE = add(PHANTOM, "false_share", Kind.NUMBER, "F")
            .within(0, 0.95)
            .help("The share of streamlines whose true weight is 0.")
            .byDefault(0.2);
    public static final Option<Long> SEED = add(PHANTOM, "seed", Kind.LONG, "N")
            .within(0, 0x1p48 - 1)
            .help("The random seed.")
            .byDefault(1L);

    /** The two ways to name a scan's gradient table. */
    public record Table(Option<List<Path>> fsl, Option<Path> mrtrix) {}

    private Options() {}

    public static List<Option<?>> all() {
        return List.copyOf(ALL);
    }

    /** Whether {@link #AXIAL} and {@link #RADIAL} give the fibre response. */
    public static boolean isTensor(Choices choices) {
        return choices.get(RESPONSE).equals("tensor");
    }

    /** A connectome's settings always give the radius. */
    public static boolean isConnectome(Choices choices) {
        return choices.given(RADIUS);
    }

    private static boolean areShells(List<Double> b) {
        List<Double> rising = b.stream().sorted().toList();
        return !b.isEmpty()
                && b.size() <= 16
                && rising.getLast() <= 20_000
                && IntStream.range(0, b.size()).allMatch(i -> rising.get(i) - (i > 0 ? rising.get(i - 1) : 0) >= 100);
    }

    private static <T> Option<T> add(Group group, String key, Kind<T> kind, String label) {
        var option = new Option<>(group, key, kind, label);
        ALL.add(option);
        return option;
    }

    private static Option<Boolean> toggle(Group group, String key, String help) {
        return add(group, key, Kind.SWITCH, "").help(help).byDefault(false);
    }

    /** The first word is the default. */
    private static Option<String> choice(Group group, String key, String... words) {
        return add(group, key, Kind.WORD, String.join("|", words))
                .where(List.of(words)::contains, "one of " + String.join(", ", words))
                .byDefault(words[0]);
    }

    private static Table table(Group group, String prefix, String whose) {
        return new Table(
                add(group, prefix + "fslgrad", Kind.TWO_FILES, "BVEC BVAL").help(whose + " gradients in FSL's format."),
                add(group, prefix + "grad", Kind.FILE, "FILE")
                        .help(whose + " gradients in MRtrix's format. Default: the table inside a .mif, or the files"
                                + " beside the scan (STEM.bvec and STEM.bval, STEM.b, or bvecs and bvals)."));
    }
}
