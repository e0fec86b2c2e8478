package life.summary;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import life.option.Choices;
import life.option.Options;

/** The findings of {@code life fit}. */
public record FitSummary(
        @Flat ModelSummary.Size size,
        long nonzero,
        Optional<ConnectomeSummary> connectome,
        Optional<BundlesSummary> bundles,
        Optional<List<Contribution>> tractograms,
        Optional<Double> l2Chosen,
        Optional<Double> weightsScale,
        double objective,
        double optimality,
        boolean converged,
        int iterations,
        double passes,
        double rmseMean,
        @Flat Optional<Baseline> baseline,
        @Flat Optional<Validation> validation,
        String kernel,
        String blas,
        @Flat Origin origin,
        @Flat Optional<Run> run) {
    /** The name under which a fit saves a response that it measured or read. */
    public static final String RESPONSE_FILE = "fibre_response.txt";

    /** The mean error of zero weights, and the share of their squared error that the fit removes. */
    public record Baseline(double rmseMeanZero, double explainedVariance) {}

    /** The same on the data that cross-validate the fit. */
    public record ValidationBaseline(double cvRmseMeanZero, double cvExplainedVariance, double rrmseMedianZero) {}

    /** The median is NaN without a repeat of the same directions. */
    public record Validation(
            ErrorData crossValidation,
            double cvRmseMean,
            double rrmseMedian,
            @Flat Optional<ValidationBaseline> baseline) {
        /** NaN where an older fit did not record it. */
        public ValidationBaseline zero() {
            return baseline.orElse(new ValidationBaseline(Double.NaN, Double.NaN, Double.NaN));
        }
    }

    /** What one of several tractograms adds. Its weights begin at the index {@code first}, counted from 0. */
    public record Contribution(
            String path, int first, int streamlines, long nonzero, double weight, double weightShare) {}

    /** Of a fit that wrote a folder. Each further output is by its option's key, as seen from there. */
    public record Run(Map<String, String> outputs, int threads, long memory) {}

    /** The options that stand for each that was {@code auto}, given the name of the response's file; empty if none was. */
    public String settledOptions(String responseFile) {
        List<String> flags = new ArrayList<>();
        Choices options = origin.options();
        // A model file has settled the rest for good.
        if (!origin.inputs().containsKey("model")) {
            size.derived().smoothChosen().ifPresent(mm -> flags.add(Options.SMOOTH + " " + mm));
            if (options.get(Options.S0).equals(Options.AUTOMATIC)) {
                flags.add(Options.S0 + (size.derived().tissueS0().isPresent() ? " tissue" : " voxel"));
            }
            if (options.get(Options.DAMAGE).equals(Options.AUTOMATIC)
                    && size.derived().mended()) {
                flags.add(Options.DAMAGE + " mend");
            }
            if (options.get(Options.RESPONSE).equals(Options.AUTOMATIC)) {
                flags.add(
                        size.derived().fibreResponse().isPresent()
                                ? Options.RESPONSE_SOURCE + " " + responseFile
                                : Options.AXIAL + " " + options.get(Options.AXIAL));
            }
            if (!flags.isEmpty() || l2Chosen.isPresent()) {
                flags.addFirst(Options.WEIGHTING + " " + options.get(Options.WEIGHTING));
            }
        }
        l2Chosen.ifPresent(l2 -> flags.add(Options.L2 + " " + l2));
        return String.join(" ", flags);
    }
}
