package life.report;

import static life.report.draw.Text.count;
import static life.report.draw.Text.number;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import life.bundle.Profile;
import life.option.Choices;
import life.option.Option;
import life.option.Options;
import life.report.draw.Text;
import life.space.Grid;
import life.summary.BundlesSummary;
import life.summary.ChangeSummary;
import life.summary.CommandResult;
import life.summary.ConnectomeSummary;
import life.summary.DerivedSettings;
import life.summary.FitSummary;
import life.summary.LesionSummary;
import life.summary.ModelSummary;
import life.summary.Origin;
import life.summary.Quality;
import life.summary.Verdict;

/** The methods paragraph and its references. */
final class Methods {
    private static final String PESTILLI = "Pestilli F, Yeatman JD, Rokem A, Kay KN, Wandell BA (2014). Evaluation and"
            + " statistical inference for human connectomes. Nature Methods 11, 1058–1063.";
    private static final String CAIAFA = "Caiafa CF, Pestilli F (2015). Sparse multiway decomposition for analysis and"
            + " modeling of diffusion imaging and tractography.";
    private static final String KIM = "Kim D, Sra S, Dhillon IS (2013). A non-monotonic method for large-scale"
            + " non-negative least squares. Optimization Methods and Software 28, 1012–1039.";

    private static final String SCHIAVI =
            "Schiavi S, Ocampo-Pineda M, Barakovic M, Petit L, Descoteaux M, Thiran JP, Daducci A (2020). A new method for accurate in vivo mapping of human brain connections using microstructural and anatomical information. Science Advances 6, eaba8245.";

    private static final String SMITH =
            "Smith RE, Tournier JD, Calamante F, Connelly A (2015). SIFT2: Enabling dense quantitative assessment of brain white matter connectivity using streamlines tractography. NeuroImage 119, 338–351.";

    private static final String YEH =
            "Yeh FC, Zaydan IM, Suski VR, Lacomis D, Richardson RM, Maroon JC, Barrios-Martinez J (2019). Differential tractography as a track-based biomarker for neuronal injury. NeuroImage 202, 116131.";
    private static final String BENJAMINI =
            "Benjamini Y, Hochberg Y (1995). Controlling the false discovery rate: a practical and powerful approach to multiple testing. Journal of the Royal Statistical Society B 57, 289–300.";

    private static final String YEATMAN =
            "Yeatman JD, Dougherty RF, Myall NJ, Wandell BA, Feldman HM (2012). Tract profiles of white matter properties: automating fiber-tract quantification. PLoS ONE 7, e49790.";

    private final Choices options;
    private final StringBuilder text = new StringBuilder();
    private final List<String> references = new ArrayList<>();
    private int folds;

    Methods(CommandResult<?> summary, Origin origin) {
        options = origin.options();
        folds = options.get(Options.HOLDOUT);
        references.add(PESTILLI);
        text.append(
                options.given(Options.WEIGHTS)
                        ? "Streamline weights from another source were evaluated"
                        : "Streamlines were weighted");
        text.append(" by Linear Fascicle Evaluation (Pestilli et al., 2014), using life");
        text.append(" (version ").append(summary.version()).append(").");
    }

    Methods add(String sentence) {
        text.append(' ').append(sentence);
        return this;
    }

    Methods scan(ModelSummary.Size size, Grid grid) {
        String shells = size.shells().stream()
                .map(shell -> count(shell.directions(), "direction") + " at b = "
                        + shell.bRange()
                                .map(range -> count(range.getFirst()) + " to " + count(range.getLast()))
                                .orElse(count(shell.b()))
                        + " s/mm²")
                .collect(Collectors.joining(", "));
        String edges = IntStream.range(0, 3)
                .mapToObj(axis -> number(grid.voxelToWorld().columnLength(axis)))
                .collect(Collectors.joining(" × "));
        return add("The scan had " + shells + ", and voxels of " + edges + " mm.");
    }

    Methods model(ModelSummary.Size size, Grid grid) {
        String relative = options.get(Options.SIGNAL).equals("relative") ? " and divided by the unweighted signal" : "";
        String demeaned =
                size.shells().stream().anyMatch(shell -> shell.bRange().isPresent())
                        ? " was freed of the isotropic decay that fitted it best across the b-values"
                        : " was demeaned within each shell";
        scan(size, grid);
        // A connectome fits only some of them, and says how many.
        add("A tractogram of " + count(size.streamlines(), "streamline")
                + (Options.isConnectome(options) || options.given(Options.WEIGHTS)
                        ? " was evaluated against"
                        : " was fitted to")
                + " the signal of "
                + count(size.voxels(), "voxel") + ", which" + demeaned + relative + ".");
        derived(size.derived());
        switch (options.get(Options.WEIGHTING)) {
            case "length" -> add("Nodes counted in proportion to the length of streamline that they stand for.");
            case "nodes" -> add("All nodes counted equally.");
            case "voxel" -> add("Each streamline counted once in each voxel that it reaches.");
            default -> add("Streamlines were cut at the voxels’ faces, and counted by their exact length in each.");
        }
        if (options.get(Options.MODEL).equals("explicit")) {
            return add("The model was stored as an explicit sparse matrix, with exact orientations.");
        }
        references.add(CAIAFA);
        return add(
                "The model was stored as a sparse Tucker decomposition (Caiafa and Pestilli, 2015), with orientations"
                        + " rounded to " + number(180.0 / options.get(Options.GRID)) + "° (L = " + option(Options.GRID)
                        + ").");
    }

    private void derived(DerivedSettings settled) {
        settled.streamlinesByFile()
                .ifPresent(counts -> add("The tractogram joined " + count(counts.size(), "file") + ", of "
                        + counts.stream().map(Text::count).collect(Collectors.joining(" and ")) + " streamlines."));
        options.find(Options.EXCLUDE_VOLUMES)
                .ifPresent(volumes -> add("These volumes, counted from 0, were left out: " + volumes + "."));
        settled.quality()
                .map(Quality::damage)
                .filter(Quality.Damage::mended)
                .ifPresent(damage ->
                        add("Outliers (" + count(damage.volumesDamaged().size(), "volume") + ", "
                                + count(damage.slicesDamaged().size(), "slice") + " and "
                                + count(damage.valuesDamaged(), "single value")
                                + ") were replaced by a spherical-harmonic fit to the other volumes of their shell."));
        double smoothing = settled.smoothChosen().orElse(options.get(Options.SMOOTH));
        if (smoothing > 0) {
            add("Streamlines were smoothed, with their ends fixed, by a Gaussian with a standard deviation of "
                    + number(smoothing) + " mm"
                    + (settled.smoothChosen().isPresent() ? ", which was chosen for their roughness." : "."));
        } else if (settled.smoothChosen().isPresent()) {
            add("Streamlines were found to need no smoothing.");
        }
        if (settled.tissueS0().isPresent()) {
            add(
                    "In place of each voxel’s unweighted signal S0, the model took a robust cubic fit to its logarithm over the white matter.");
        }
        switch (options.get(Options.RESPONSE)) {
            case "file" -> add("The fibre response of each shell was read from a file.");
            case "custom" -> add("The fibre response was a function of the caller’s.");
            default ->
                add(settled.fibreResponse()
                        .map(response -> "The fibre response of each shell was measured in "
                                + count(response.voxels(), "voxel") + " where the streamlines agreed on one direction.")
                        .orElseGet(() ->
                                "Each node of a streamline predicted the signal of a tensor with axial diffusivity "
                                        + option(Options.AXIAL) + " mm²/s and radial diffusivity "
                                        + option(Options.RADIAL) + " mm²/s."));
        }
    }

    Methods solver(FitSummary fit) {
        if (fit.weightsScale().isPresent()) {
            return add("The weights were multiplied by "
                    + number(fit.weightsScale().orElseThrow(), 4) + ", the least-squares factor.");
        }
        add("Weights were found by non-negative least squares");
        if (options.get(Options.SOLVER).equals("bb")) {
            text.append(" with the subspace Barzilai–Borwein method (Kim, Sra and Dhillon, 2013)");
            references.add(KIM);
        }
        text.append(", to a relative projected gradient of ").append(number(fit.optimality(), 2));
        text.append(fit.converged() ? "." : ", which is short of convergence.");
        if (options.get(Options.L1) > 0) {
            add("An L1 penalty was set to " + option(Options.L1) + " times the value that makes every weight zero.");
        }
        double l2 = fit.l2Chosen().orElse(options.get(Options.L2));
        if (l2 != 0 || fit.l2Chosen().isPresent()) {
            add("An L2 penalty was set to " + number(l2, 6) + " times the mean squared column norm"
                    + (fit.l2Chosen().isPresent() ? ", by the error on held-out directions of the fitted scan." : "."));
        }
        fit.tractograms()
                .ifPresent(parts -> add("The files took "
                        + parts.stream()
                                .map(part -> Verdict.percent(part.weightShare()))
                                .collect(Collectors.joining(" and "))
                        + " of the summed weight."));
        String settled = fit.settledOptions(FitSummary.RESPONSE_FILE);
        return settled.isEmpty()
                ? this
                : add("In place of the automatic choices, these options give the same fit: " + settled + ".");
    }

    Methods connectome(ConnectomeSummary found) {
        references.add(SCHIAVI);
        boolean dense = found.shift() == 0;
        boolean sparse = !dense && options.get(Options.RULE) > 1;
        add("The connectome was made by life’s rule " + option(Options.RULE)
                + (sparse ? ", which found that a few bundles explain the scan and so pruned as rule 1 does." : "."));
        add("Each end was assigned to "
                + (options.get(Options.RADIUS) > 0
                        ? "the nearest of " + count(found.counts().regions(), "region") + " within "
                                + option(Options.RADIUS) + " mm"
                        : "the one of " + count(found.counts().regions(), "region") + " that held it")
                + fitted(found, dense || (!sparse && options.get(Options.KEEP_UNASSIGNED))));
        if (dense) {
            references.add(SMITH);
            add(
                    "Non-negative least squares drew the streamlines of edges towards a common weight, as in SIFT2 (Smith et al., 2015), with an L2 penalty of "
                            + number(found.ridge().orElseThrow())
                            + ", and drew the others towards 0. Kinks were penalised.");
            if (options.get(Options.RULE) > 2) {
                add("That penalty was set by the scan’s noise, and noisy voxels were weighted down.");
            }
            subsets(found.subsets());
        } else {
            add("Non-negative least squares, with an L2 penalty of "
                    + (sparse ? number(found.ridge().orElseThrow()) : option(Options.L2))
                    + " and a penalty on kinks, shortlisted " + count(found.streamlinesShortlisted(), "streamline")
                    + ". Each was fitted with six copies, shifted by " + number(found.shift())
                    + " mm, and given the sum of their weights.");
        }
        add(
                "Edges were penalised as groups, as in COMMIT2 (Schiavi et al., 2020), by the logarithm of their size, and ranked by the penalty that removed them"
                        + (dense
                                ? " from a fit of " + count(found.streamlinesShortlisted(), "streamline") + "."
                                : "."));
        add(chosenEdges(dense) + ". Of " + count(found.counts().edges(), "edge") + ", "
                + count(found.counts().edgesKept()) + " had a positive weight.");
        found.atlases()
                .orElse(Map.of())
                .forEach((name, atlas) -> add("The same weights were also summed by the "
                        + count(atlas.regions(), "region") + " of the atlas " + name + "."));
        return this;
    }

    private static String fitted(ConnectomeSummary found, boolean unassignedToo) {
        if (found.streamlinesSampled().isPresent()) {
            return ", and " + count(found.counts().streamlinesConnecting(), "streamline")
                    + " joined two regions. An even sample of "
                    + count(found.streamlinesSampled().get())
                    + " of all streamlines stood for them, and the others got no weight.";
        }
        return unassignedToo
                ? ". All streamlines were fitted, of which "
                        + count(found.counts().streamlinesConnecting()) + " joined two regions."
                : ", and only the " + count(found.counts().streamlinesConnecting(), "streamline")
                        + " that joined two regions were fitted.";
    }

    private String chosenEdges(boolean dense) {
        if (options.get(Options.KEEP_ALL)) {
            return "All edges were refitted without " + (dense ? "that penalty" : "penalties on edges or kinks");
        }
        if (options.given(Options.DENSITY)) {
            return "The best were refitted, for a density of " + option(Options.DENSITY);
        }
        return dense
                ? "The weights were fitted at a mild penalty, chosen by the error on the fitted scan"
                : "The penalty was chosen by the error on the fitted scan, and the weights were averaged over the refits at it and at any stronger ones that fitted nearly as well";
    }

    Methods bundles(BundlesSummary found) {
        references.addAll(List.of(SMITH, SCHIAVI));
        add("The strengths of " + count(found.table().size(), "bundle") + " were found by life’s rule " + found.rule()
                + ".");
        if (found.table().stream().anyMatch(row -> row.readAs() == BundlesSummary.Reading.EXAMPLES)) {
            add(
                    "Where a bundle was given by example streamlines, its members were those within "
                            + option(Options.RADIUS)
                            + " mm of one, as the root mean square distance of twelve points, and no nearer to another bundle.");
        }
        add(
                "Non-negative least squares drew all streamlines towards a common weight, as in SIFT2 (Smith et al., 2015), with an L2 penalty of "
                        + number(found.ridge())
                        + " that was set by the scan’s noise. Kinks were penalised, and noisy voxels were weighted down.");
        subsets(found.subsets());
        add(
                "Bundles were ranked by the penalty on groups, as in COMMIT2 (Schiavi et al., 2020), that removed them from a fit of "
                        + count(found.streamlinesShortlisted(), "streamline")
                        + ". A strength was the members’ summed weight times a voxel’s volume.");
        if (!found.scalars().isEmpty()) {
            references.add(YEATMAN);
            add("A bundle’s " + String.join(" and ", found.scalars())
                    + " was the mean over its streamlines, by their weights, of the map interpolated trilinearly. Profiles (Yeatman et al., 2012) were such means at "
                    + Profile.PLACES + " equidistant points along each streamline.");
        }
        return this;
    }

    private void subsets(Optional<Integer> count) {
        count.ifPresent(subsets -> add("The streamlines were fitted in " + subsets
                + " random subsets in turn, each to the signal that the earlier ones had left."));
    }

    Methods change(ChangeSummary found) {
        int start = text.length();
        references.addAll(List.of(SMITH, YEH, BENJAMINI));
        add(
                "A later scan was divided by a smooth fit to the ratio of the two unweighted signals, and the difference of the scans was analysed on the first one’s connectome, as in differential tractography (Yeh et al., 2019) and the differential mode of SIFT2 (Smith et al., 2015, and MRtrix3’s later work).");
        add("The difference was freed of a small rigid movement" + (found.pair().blur() == 0 ? "" : ", of a blur")
                + (found.pair().commonChange() == 0 ? "" : ", of the change that most edges shared")
                + " and of the first scan’s noise that the weights had fitted.");
        add(
                "The difference along each of " + count(found.edges(), "edge")
                        + " was tested against the noise of this pair of scans, beyond a relative change of "
                        + number(found.pair().leak(), 2)
                        + " that other edges or the scanner could have given, at a false discovery rate of 0.05 (Benjamini and Hochberg, 1995).");
        add("The sizes of the changes came from one sparse regression on the edges’ predicted signals.");
        text.replace(start, text.length(), found.groups().worded(text.substring(start)));
        return this;
    }

    Methods scalars(List<String> names) {
        return names.isEmpty()
                ? this
                : add(
                        "An edge’s " + String.join(" and ", names)
                                + " was the mean over its streamlines, by their weights, of the map’s mean along each, interpolated trilinearly.");
    }

    Methods errors(ErrorKind kind) {
        add("A voxel’s error was the root mean square (RMSE), over directions, of the measured minus the predicted"
                + (kind.relative() ? " signal, relative to the unweighted signal S0." : " signal."));
        add("The explained variance is one less the sum of the squared errors over that of zero weights.");

        return add(
                switch (kind.validation()) {
                    case TRAINING -> "Errors were measured on the data that were fitted, without cross-validation.";
                    case REPEAT ->
                        "Errors were cross-validated by predicting a repeat scan that took no part in the fit.";
                    case HOLDOUT ->
                        "Errors were cross-validated by splitting each shell’s directions into " + count(folds, "fold")
                                + " and predicting each fold from a fit to the others.";
                });
    }

    Methods lesion(String tract) {
        return add("A virtual lesion set the weights of " + tract + " to zero, without refitting. Errors of the intact"
                + " and the lesioned model were compared over the voxels that its positive-weight streamlines reach.");
    }

    Methods refit(LesionSummary.Refitted refit) {
        folds = refit.folds();
        return add(
                "A virtual lesion removed the tract, and all other streamlines were fitted again. The same was done for "
                        + count(refit.randomRises().size(), "random set")
                        + " of streamlines that predicted as much signal. Each rise in the squared"
                        + " error was summed over all voxels, and divided by the intact squared error in those that the tract’s"
                        + " positive-weight streamlines reach.");
    }

    Methods evidence() {
        return add("The strength of evidence is the difference of the mean errors divided by √((var₁ + var₂)/n), for n"
                + " voxels. The earth mover’s distance is between the two samples of errors, and the Kullback–Leibler"
                + " and Jeffreys divergences are between their 60-bin histograms.");
    }

    Page writeTo(Page page) {
        return page.methods(text.toString(), references);
    }

    private String option(Option<? extends Number> option) {
        return number(options.get(option).doubleValue(), 6);
    }
}
