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
 * @param quality absent in the files of releases before 1.3
 */
public record DerivedSettings(
        Optional<Double> smoothChosen,
        Optional<Response> fibreResponse,
        Optional<List<Integer>> streamlinesByFile,
        Optional<SmoothField> tissueS0,
        @Flat Optional<Quality> quality) {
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
        return new DerivedSettings(smoothChosen, response, streamlinesByFile, tissueS0, quality);
    }

    public DerivedSettings withTissueS0(Optional<SmoothField> field) {
        return new DerivedSettings(smoothChosen, fibreResponse, streamlinesByFile, field, quality);
    }

    public DerivedSettings withQuality(Quality found) {
        return new DerivedSettings(smoothChosen, fibreResponse, streamlinesByFile, tissueS0, Optional.of(found));
    }

    public boolean mended() {
        return quality.filter(found -> found.damage().mended()).isPresent();
    }
}
