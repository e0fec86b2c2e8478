package life.connectome;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import life.encode.Sample;
import life.error.BadInputException;
import life.io.InputFiles;
import life.option.Options;
import life.runtime.Monitor;
import life.runtime.Sizes;
import life.space.Grid;
import life.summary.Verdict;
import life.text.WarningCode;
import life.text.Wording;

/** Looks for regions that would give a misleading connectome. */
public final class RegionChecks {
    /** Streamlines run through white matter, so few have their middle in any one region of grey matter. */
    private static final double MIDDLES_IN_ONE = 0.2;

    private static final double MIDDLES_IN_ALL = 0.8;
    private static final int MANY_ROWS = 5000;
    private static final int MOST_NAMED = 20;

    /** The default radius is about this share of a human scan's field of view. */
    private static final double RADIUS_A_FIELD = 1 / 55.0;

    private static final Pattern WHITE = Pattern.compile("(?i)white[-_ ]?matter|(^|[-_ ])wm($|[-_ ])");
    private static final String KEEP_GREY =
            " Keep only the regions of grey matter, for example with \"labelconvert aparc+aseg.mgz FreeSurferColorLUT.txt fs_default.txt nodes.mif\".";

    /** A further atlas is warned of if the fit has drawn more than this share of its edges' streamlines towards 0. */
    private static final double MOST_UNSTEERED = 0.25;

    private final Atlas atlas;
    private final Path image;
    private final Regions regions;
    private final Monitor monitor;

    public RegionChecks(Atlas atlas, Monitor monitor) {
        this.atlas = atlas;
        this.monitor = monitor;
        image = atlas.file;
        regions = atlas.regions();
    }

    /** Before the image is read, since a radius of many voxels also makes the search slow. */
    public static void ofRadius(Path image, double radius, Grid scan, Monitor monitor) {
        double field = IntStream.range(0, 3)
                .mapToDouble(axis -> scan.size(axis) * scan.voxelToWorld().columnLength(axis))
                .max()
                .orElseThrow();
        double voxel = Math.cbrt(scan.voxelVolume());
        if (radius > Math.max(4 * voxel, 2 * RADIUS_A_FIELD * field)) {
            monitor.warn(
                    WarningCode.RADIUS_LARGE,
                    image + ": a radius of " + Wording.digits(radius, 3) + " mm is large for a scan that is "
                            + Wording.digits(field, 3)
                            + " mm across, so ends are given to regions that they do not reach. Give " + Options.RADIUS
                            + " "
                            + Wording.digits(Math.max(voxel, RADIUS_A_FIELD * field), 2) + ".");
        }
    }

    public void ofNumbers() {
        if (regions.looksInterpolated()) {
            monitor.warn(
                    WarningCode.REGIONS_INTERPOLATED,
                    image
                            + ": its labels seem to have been interpolated: at the regions' borders they take the numbers in between, which belong to other regions. Do not trust this connectome. Give the original, on any grid, or resample it with \"-interp nearest\".");
        }
        int largest = IntStream.of(regions.labels()).max().orElseThrow();
        if (largest > MANY_ROWS && largest > 2 * regions.count()) {
            monitor.warn(
                    WarningCode.LABELS_LARGE,
                    image + ": its " + regions.count() + " regions have labels up to " + largest
                            + ", and the matrix gets a row for each number, which takes "
                            + Sizes.describe(2L * largest * largest)
                            + ". Number them from 1, for example with labelconvert.");
        }
    }

    public void ofNames(Path table, Map<Integer, String> names) {
        int[] nameless = IntStream.of(regions.labels())
                .filter(label -> !names.containsKey(label))
                .toArray();
        if (nameless.length > 0) {
            monitor.warn(
                    WarningCode.LABEL_NAMES,
                    table + ": it has no name for " + nameless.length + " of the " + regions.count()
                            + " regions in " + image + " (" + some(nameless)
                            + "), which go by their numbers"
                            + (atlas.rowsOfTable() ? " and add rows to the matrices, after the table's" : "")
                            + ". Check that the table belongs to this image.");
        }
        List<Region> absent = atlas.rows().stream().filter(Region::absent).toList();
        if (!absent.isEmpty()) {
            monitor.warn(
                    WarningCode.REGIONS_ABSENT,
                    image + ": it lacks " + absent.size() + " of the regions in " + table + ": " + named(absent)
                            + ". Their rows in the matrices are zeros, which a study should treat as missing. Check the parcellation and its resampling.");
        }
        Map<String, Long> uses =
                atlas.rows().stream().collect(Collectors.groupingBy(Region::name, Collectors.counting()));
        List<Region> alike = atlas.rows().stream()
                .filter(region -> uses.getOrDefault(region.name(), 0L) > 1)
                .sorted(Comparator.comparing(Region::name))
                .toList();
        if (!alike.isEmpty()) {
            monitor.warn(
                    WarningCode.LABEL_NAMES,
                    table + ": " + alike.size() + " regions share their name with another: " + named(alike)
                            + ". They stay apart, but a table that goes by names would mix them. Give each its own, such as with its hemisphere.");
        }
        int[] white = IntStream.of(regions.labels())
                .filter(label -> WHITE.matcher(names.getOrDefault(label, "")).find())
                .toArray();
        if (white.length > 0) {
            monitor.warn(
                    WarningCode.REGIONS_WHITE_MATTER,
                    table + ": it names label " + white[0] + " of " + image + " "
                            + InputFiles.quote(names.getOrDefault(white[0], "")) + ", which is white matter."
                            + KEEP_GREY
                            + " If the image has been converted, give the table that it was converted to.");
        }
    }

    public BadInputException noEdge(int streamlines) {
        return new BadInputException(
                image, "none of the " + streamlines + " streamlines joins two of its regions." + whereTheyLie());
    }

    private String whereTheyLie() {
        return " The regions span " + regions.bounds().describe()
                + ". Check that they are registered to the scan, and that the streamlines reach them or come within "
                + Options.RADIUS + ".";
    }

    /** Refuses streamlines that make no edge. {@code steering} is the assignment that gives the fit its groups. */
    public void ofAssignment(Assignment own, Assignment steering, Sample sample, boolean fitsUnassigned) {
        int count = own.first().length;
        if (own.edges().edges() == 0) {
            throw noEdge(count);
        }
        long loose = IntStream.range(0, count)
                .mapToLong(i -> (own.first()[i] == 0 ? 1 : 0) + (own.last()[i] == 0 ? 1 : 0))
                .sum();
        if (loose > count) {
            monitor.warn(
                    WarningCode.ENDS_UNASSIGNED,
                    image + ": most streamlines end in no region: " + Verdict.percent(loose / 2.0 / count)
                            + " of the ends do." + whereTheyLie()
                            + " If the regions cover only a part of the brain on purpose, "
                            + (fitsUnassigned ? "all is well." : "leave out " + Options.RULE + " 1."));
        }
        double unsteered = (double) own.connecting()
                        .filter(i -> steering.edges().groups().of(i) < 0)
                        .count()
                / own.connecting().count();
        if (unsteered > MOST_UNSTEERED) {
            monitor.warn(
                    WarningCode.ATLAS_UNCOVERED,
                    image + ": " + Verdict.percent(unsteered)
                            + " of the streamlines of its edges join no two regions of "
                            + steering.atlas().file + ", which steers the fit. They get "
                            + (fitsUnassigned ? "less" : "no")
                            + " weight, so these edges are too weak. Give as NODES the finest atlas that covers the others.");
        }
        ofMiddles(sample);
        ofPlace(sample);
    }

    private void ofMiddles(Sample sample) {
        int sampled = sample.streamlines().size();
        long[] middles = new long[1 + IntStream.of(regions.labels()).max().orElseThrow()];
        for (float[] line : sample.streamlines()) {
            int before = (line.length / 3 - 1) / 2 * 3;
            int after = line.length / 6 * 3;
            if (line.length > 3) {
                middles[
                        regions.at(
                                (line[before] + line[after]) / 2,
                                (line[before + 1] + line[after + 1]) / 2,
                                (line[before + 2] + line[after + 2]) / 2)]++;
            }
        }
        int[] crossed = IntStream.of(regions.labels())
                .filter(label -> middles[label] > MIDDLES_IN_ONE * sampled)
                .toArray();
        long inAll = IntStream.of(crossed.length > 0 ? crossed : regions.labels())
                .mapToLong(label -> middles[label])
                .sum();
        if (crossed.length > 0 || inAll > MIDDLES_IN_ALL * sampled) {
            monitor.warn(
                    WarningCode.REGIONS_WHITE_MATTER,
                    image + ": "
                            + (crossed.length == 0
                                    ? "its regions look"
                                    : crossed.length == 1
                                            ? "label " + crossed[0] + " looks"
                                            : "labels " + some(crossed) + " look")
                            + " like white matter, since " + Verdict.percent((double) inAll / sampled)
                            + " of the streamlines have their middle there. It takes ends that belong to the grey matter beside it."
                            + KEEP_GREY);
        }
    }

    private void ofPlace(Sample sample) {
        var search = new Displacement(regions, sample);
        search.better().ifPresent(moved -> {
            Displacement.Trial given = search.asGiven();
            monitor.warn(
                    WarningCode.REGIONS_SPACE,
                    image + ": the regions suit the streamlines clearly better when moved by about "
                            + Wording.digits(moved.distance(), 2) + " mm ("
                            + DoubleStream.of(moved.shift())
                                    .mapToObj(mm -> Wording.format("%+.1f", mm))
                                    .collect(Collectors.joining(", "))
                            + " in x, y, z). They would hold "
                            + Verdict.percent(moved.ends()) + " of the ends and " + Verdict.percent(moved.inner())
                            + " of the inner points, and now hold " + Verdict.percent(given.ends()) + " and "
                            + Verdict.percent(given.inner())
                            + ". They were used as given, so do not trust this connectome. Register them to the scan, and look at the report's picture of them.");
        });
    }

    public void ofResult(Connectome connectome, boolean byDensity) {
        List<Region> isolated = connectome.nodes().stream()
                .filter(Connectome.Node::isolated)
                .map(Connectome.Node::region)
                .toList();
        long unreached = connectome.nodes().stream()
                .filter(node -> node.isolated() && node.streamlines() == 0)
                .count();
        if (!isolated.isEmpty()) {
            monitor.warn(
                    WarningCode.REGIONS_ISOLATED,
                    image + ": " + isolated.size() + " of its " + regions.count() + " regions "
                            + (isolated.size() == 1 ? "ends" : "end") + " with no edge: " + named(isolated) + ". "
                            + (unreached == 0
                                    ? ""
                                    : "No streamline joins " + unreached
                                            + " of them to another region: track more streamlines, or give larger regions. ")
                            + (unreached == isolated.size()
                                    ? ""
                                    : "The edges of " + (isolated.size() - unreached) + " got no weight: "
                                            + (byDensity
                                                    ? "raise " + Options.DENSITY
                                                    : "give larger regions, or " + Options.KEEP_ALL)
                                            + ". ")
                            + "Their degree in nodes.csv is 0.");
        }
    }

    private static String named(List<Region> regions) {
        return regions.stream()
                        .limit(MOST_NAMED)
                        .map(region -> region.name().equals(Integer.toString(region.label()))
                                ? region.name()
                                : InputFiles.quote(region.name()) + " (" + region.label() + ")")
                        .collect(Collectors.joining(", "))
                + (regions.size() > MOST_NAMED ? " and others" : "");
    }

    private static String some(int[] labels) {
        return IntStream.of(labels).limit(5).mapToObj(String::valueOf).collect(Collectors.joining(", "))
                + (labels.length > 5 ? " and others" : "");
    }
}
