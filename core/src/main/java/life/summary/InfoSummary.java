package life.summary;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The findings of {@code life info}. Lengths are in mm, and NaN where there is none. */
public record InfoSummary(String kind, String path, @Flat Record details, boolean verified) {
    public record OfImage(
            String fileFormat,
            @Flat Space space,
            int volumes,
            @Flat Optional<Table> table,
            @Flat Optional<Contents> contents) {}

    public record OfTractogram(
            String fileFormat,
            @Flat Lengths lengths,
            List<String> data,
            Optional<Map<String, Long>> groups,
            @Flat Contents contents) {}

    /** {@code summary} is the model's, without nesting. */
    public record OfModel(
            int modelFormat,
            @Flat Contents contents,
            @Flat Space space,
            @Flat Map<String, ?> summary,
            boolean fitted) {}

    /** {@code summary} is the fit's, without nesting. */
    public record OfFit(@Flat Map<String, ?> summary, @Flat Optional<InputsNow> inputs) {}

    public record Space(List<Integer> dimensions, List<Double> voxelSize, String orientation, String bounds) {}

    public record Table(String gradients, long unweighted, int directions, List<ModelSummary.Shell> shells) {}

    public record Contents(long bytes, String checksum) {}

    public record Lengths(
            long streamlines,
            long points,
            double lengthMin,
            double lengthMean,
            double lengthMax,
            double stepMean,
            String bounds) {}

    /** The roles of a fit's inputs, by what became of them. */
    public record InputsNow(List<String> inputsUnchanged, List<String> inputsChanged, List<String> inputsAbsent) {}
}
