package life.summary;

import java.util.List;
import java.util.Optional;

/**
 * What an encoding settled beyond its options.
 *
 * @param smoothChosen in mm, where it was chosen from the data
 * @param fibreResponse where it was measured or read from a file
 * @param streamlinesByFile where several tractograms were joined
 * @param tissueS0 where it stands for each voxel's own
 */
public record DerivedSettings(
        Optional<Double> smoothChosen,
        Optional<Response> fibreResponse,
        Optional<List<Integer>> streamlinesByFile,
        Optional<SmoothField> tissueS0) {
    /** {@code voxels} counts those in which the streamlines agree on one direction. */
    public record Response(int voxels, List<Shell> shells) {}

    /**
     * The response at one b, and the data that it stands for.
     *
     * @param coefficients of the even zonal harmonics, as in MRtrix's files, relative to S0
     * @param measured the signal over S0 in those voxels, in equal bins of the angle to the fibre from 0° to 90°
     */
    public record Shell(double b, List<Double> coefficients, List<Double> measured) {}

    public DerivedSettings withResponse(Optional<Response> response) {
        return new DerivedSettings(smoothChosen, response, streamlinesByFile, tissueS0);
    }

    public DerivedSettings withTissueS0(Optional<SmoothField> field) {
        return new DerivedSettings(smoothChosen, fibreResponse, streamlinesByFile, field);
    }
}
