package life.summary;

import static life.text.Wording.format;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import life.option.Options;

/**
 * What a result means, in the words that its report and the closing lines both open with.
 *
 * @param badNews sentences that the reader must see before any figure
 */
public record Verdict(String headline, List<String> badNews) {
    /** Less than this share of the variance leaves most of it unexplained. */
    private static final double MOST = 0.5;

    /** With fewer streamlines in a voxel, halving them lowers the strengths by over a tenth. */
    private static final int ENOUGH_A_VOXEL = 100;

    /** Of what is left along the edges, over the noise. */
    private static final double MOST_SPREAD = 1.5;

    /** The errors of one kind of data, beside those of zero weights. */
    public record Accuracy(ErrorData data, double rmse, double rmseZero, double explained) {}

    /** On the fitted scan, and then by cross-validation if there was any. NaN where an older fit did not record it. */
    public static List<Accuracy> accuracies(FitSummary fit) {
        var zero = fit.baseline().orElse(new FitSummary.Baseline(Double.NaN, Double.NaN));
        List<Accuracy> all = new ArrayList<>();
        all.add(new Accuracy(ErrorData.TRAINING, fit.rmseMean(), zero.rmseMeanZero(), zero.explainedVariance()));
        fit.validation()
                .ifPresent(cv -> all.add(new Accuracy(
                        cv.crossValidation(),
                        cv.cvRmseMean(),
                        cv.zero().cvRmseMeanZero(),
                        cv.zero().cvExplainedVariance())));
        return all;
    }

    public static Verdict of(FitSummary fit) {
        Accuracy fairest = accuracies(fit).getLast();
        double rrmse = fit.validation().map(FitSummary.Validation::rrmseMedian).orElse(Double.NaN);
        double rrmseZero =
                fit.validation().map(cv -> cv.zero().rrmseMedianZero()).orElse(Double.NaN);
        List<String> bad = new ArrayList<>();
        if (fit.weightsScale().isPresent()) {
            bad.add(
                    "The weights were given, and only scaled. If they were made for another model, this one's errors favour its own weights.");
        } else if (!fit.converged()) {
            bad.add("The solver stopped before it converged, so these weights are not final.");
        }
        if (rrmse >= 1) {
            bad.add(format(
                    "The fit is further from the repeat than the first scan is (a median Rrmse of %.2f): the model misses signal that both scans share, or their noise is not independent. The errors below are set against zero weights, which is an easier test.",
                    rrmse));
        } else if (rrmseZero < 1) {
            bad.add(format(
                    "The scans are so noisy that zero weights too have a median Rrmse below 1 (%.2f), so the fit's"
                            + " %.2f is no sign of a good model.",
                    rrmseZero, rrmse));
        }
        String data = fairest.data().phrase();
        if (fit.nonzero() == 0) {
            return new Verdict("No streamline has a positive weight, so the fit explains nothing", bad);
        }
        if (fairest.explained() <= 0) {
            return new Verdict("The fit predicts " + data + " no better than zero weights do", bad);
        }
        if (Double.isNaN(fairest.explained())) {
            return new Verdict("The fit could not be judged on " + data, bad);
        }
        String subject = fit.weightsScale().isPresent()
                ? "With the given weights, the model"
                : fit.converged() ? "The fit" : "The unfinished fit";
        String share = (fairest.explained() < MOST ? "only " : "") + percent(fairest.explained());
        return new Verdict(subject + " explains " + share + " of the variance in " + data, bad);
    }

    /** What bears on the strengths of any groups. */
    private static List<String> badNewsOfStrengths(FitSummary fit) {
        Verdict ofFit = of(fit);
        List<String> bad = new ArrayList<>();
        if (!(accuracies(fit).getLast().explained() >= MOST)) {
            bad.add(ofFit.headline + ".");
        }
        bad.addAll(ofFit.badNews);
        fit.size()
                .derived()
                .quality()
                .map(Quality::streamlinesPerVoxel)
                .filter(count -> count < ENOUGH_A_VOXEL)
                .ifPresent(count -> bad.add(format(
                        "A mean voxel has only %.0f streamlines. With under %d the strengths are too low and depend on that number, so track more, and one number for all scans.",
                        count, ENOUGH_A_VOXEL)));
        return bad;
    }

    public static Verdict of(FitSummary fit, BundlesSummary bundles) {
        List<String> bad = badNewsOfStrengths(fit);
        long empty =
                bundles.table().stream().filter(row -> row.streamlines() == 0).count();
        if (empty > 0) {
            bad.add(format("Bundles that have no streamline of the tractogram, and so were not tested: %,d.", empty));
        }
        bad.add(
                "A supported bundle may still be false, and other streamlines can stand in for a true one. Strengths are for comparing, and are no count of axons.");
        return new Verdict(
                format(
                        "The scan supports %,d of %,d bundles",
                        bundles.table().stream()
                                .filter(BundlesSummary.Row::supported)
                                .count(),
                        bundles.table().size()),
                bad);
    }

    public static Verdict of(FitSummary fit, ConnectomeSummary connectome) {
        List<String> bad = badNewsOfStrengths(fit);
        bad.add(
                connectome.counts().edgesKept() == 0
                        ? "The connectome is empty. Check the inputs, and any warnings."
                        : connectome
                                .edgesSupported()
                                .filter(needed -> needed < connectome.counts().edgesKept())
                                .map(needed -> format(
                                        "The scan needs only %,d of the kept edges. The others may be false, and so may some of these.",
                                        needed))
                                .orElse("Some kept edges are likely to be false, and some removed ones true."));
        return new Verdict(
                format(
                        "The connectome keeps %,d of the %,d edges that streamlines make",
                        connectome.counts().edgesKept(), connectome.counts().edges()),
                bad);
    }

    public static Verdict of(CompareSummary both) {
        List<String> bad = new ArrayList<>();
        if (both.errors() == ErrorData.TRAINING) {
            bad.add("These errors are not cross-validated, which favours the larger tractogram.");
        }
        if (both.explainedVarianceA() <= 0 && both.explainedVarianceB() <= 0) {
            bad.add("Neither fit predicts " + both.errors().phrase() + " better than zero weights do.");
        }
        double lead = both.shareABetter() - both.shareBBetter();
        if (lead == 0) {
            return new Verdict("Neither " + both.nameA() + " nor " + both.nameB() + " is better in more voxels", bad);
        }
        String better = lead > 0 ? both.nameA() : both.nameB();
        String worse = lead > 0 ? both.nameB() : both.nameA();
        if (lead * (both.rmseMeanA() - both.rmseMeanB()) > 0) {
            bad.add("The measures disagree: " + worse + " has the lower mean error.");
        }
        return new Verdict(
                better + " predicts " + both.errors().phrase() + " better than " + worse + " in "
                        + percent(Math.max(both.shareABetter(), both.shareBBetter())) + " of voxels",
                bad);
    }

    public static Verdict of(LesionSummary lesion) {
        List<String> bad = new ArrayList<>();
        String tract = lesion.bundle().map(name -> "bundle " + name).orElse("tract");
        if (lesion.evidence().voxels() == 0) {
            return new Verdict(
                    lesion.tractNonzero() == 0
                            ? "The scan gives no evidence for "
                                    + (lesion.bundle().isPresent() ? "the " : "this ") + tract
                                    + ": none of its streamlines has a positive weight"
                            : "The " + tract + " cannot be tested: the repeat has no values in its voxels",
                    bad);
        }
        if (lesion.refit().isPresent()) {
            return of(lesion.refit().orElseThrow(), tract, lesion.errors());
        }
        bad.add(withoutRefit("the tract") + " " + Options.REFIT + " tests that.");
        double rise = lesion.rmseMeanLesioned() / lesion.rmseMeanIntact() - 1;
        return new Verdict(
                "Without the " + lesion.bundle().map(_ -> tract).orElse("tract's weights")
                        + ", the error in its voxels " + (rise < 0 ? "falls" : "rises")
                        + (Double.isFinite(rise) ? " by " + percent(Math.abs(rise)) : ""),
                bad);
    }

    private static Verdict of(LesionSummary.Refitted refit, String tract, ErrorData data) {
        if (!refit.needed()) {
            return new Verdict(
                    "The " + tract + " is not shown to be needed: "
                            + (refit.rise() < LesionSummary.Refitted.LEAST_RISE
                                    ? "the other streamlines predict " + data.phrase() + " about as well without it"
                                    : "its loss costs not clearly more than that of random streamlines"),
                    List.of("That does not show it to be false: other streamlines can stand in for a true tract."));
        }
        return new Verdict(
                "The " + tract + " is needed: the other streamlines cannot make up for it in " + data.phrase(),
                data == ErrorData.HOLDOUT
                        ? List.of("Held-out directions flatter streamlines that were tracked with them. A fit with "
                                + Options.REPEAT + " is the fairer test.")
                        : List.of());
    }

    /** The figures behind a refit's verdict. */
    public static String rises(LesionSummary.Refitted refit) {
        return format(
                "%s, against %s for random streamlines of the same weight; a margin of %.1f standard errors",
                percent(refit.rise()),
                refit.randomRises().stream().sorted().map(Verdict::percent).collect(Collectors.joining(", ")),
                refit.margin());
    }

    public static Verdict of(ChangeSummary change) {
        List<String> bad = new ArrayList<>();
        int changed = change.edgesWeaker() + change.edgesStronger();
        String found = changed == 0
                ? format("None of %,d edges is shown to have changed", change.edges())
                : format(
                        "Of %,d edges, %,d are flagged as weaker and %,d as stronger",
                        change.edges(), change.edgesWeaker(), change.edgesStronger());
        if (!change.pairTrusted()) {
            bad.add("The warnings say why. Changes may be false, and true ones missed. " + found + ".");
        }
        if (change.pair().excessSpread() > MOST_SPREAD) {
            bad.add(format(
                    "What the changes leave along the edges is %.1f times the noise, so there are further changes, or the scans differ in some other way.",
                    change.pair().excessSpread()));
        }
        if (change.edgesUnmeasured() > 0) {
            bad.add(format("Further edges that could not be measured: %,d.", change.edgesUnmeasured()));
        }
        bad.add("The p-values are about this pair of scans and their noise, not about a population. "
                + (changed > 0
                        ? "An edge that runs along a changed tract may be flagged with it."
                        : "An edge may have changed too little to be found."));
        return new Verdict(
                change.pairTrusted() ? change.groups().worded(found) : "This pair of scans cannot be trusted",
                bad.stream().map(change.groups()::worded).toList());
    }

    public static Verdict of(EdgesSummary lesion) {
        return new Verdict(
                format("The fit gives weight to %,d of %,d edges", lesion.edgesNonzero(), lesion.edges()),
                List.of(withoutRefit("an edge")));
    }

    private static String withoutRefit(String what) {
        return "This does not show that " + what
                + " is needed: removing any streamlines of positive weight, even random"
                + " ones, tends to raise the error.";
    }

    /** Never rounded up to the whole, or down to nothing. */
    public static String percent(double share) {
        if (!Double.isFinite(share)) {
            return "n/a";
        }
        double size = Math.abs(share);
        return size > 0 && size < 5e-5
                ? "about 0%"
                : format(
                        size == 0 ? "%.0f%%" : size < 0.01 ? "%.2f%%" : "%.1f%%",
                        100 * (share < 1 ? Math.min(share, 0.999) : share));
    }
}
