package life.text;

import java.util.Locale;
import java.util.stream.Stream;

/** The kinds of warning. Programs act on their names in lower case, so a released one is never renamed. */
public enum WarningCode {
    // Each of these says that the result may be wrong.
    TRACTOGRAM_SPACE,
    TRK_SPACE,
    PARTIAL_COVERAGE,
    DUPLICATES,
    TABLE_AXES,
    TABLE_STRIDES,
    TABLE_ORDER,
    TABLES_DISAGREE,
    IMAGE_HEADER,
    MASK_VALUES,
    MOTION,
    DAMAGE,
    GAIN,
    REPEAT_SCALE,
    SAME_SCAN,
    SMALL_S0,
    SHADING,
    UPSAMPLED,
    RESPONSE_UNMEASURED,
    RESPONSE_UNITS,
    NOT_CONVERGED,
    UNEQUAL_FITS,
    FITTED_MODEL,
    WEIGHTS_EDITED,
    INPUT_CHANGED,
    NOT_IN_SHELLS,
    ASSIGNMENTS_MISMATCH,
    FEW_BUNDLES,
    EMPTY_CONNECTOME,
    SCALAR_COVERAGE,
    REGIONS_SPACE,
    REGIONS_INTERPOLATED,
    REGIONS_WHITE_MATTER,
    RADIUS_LARGE,
    ENDS_UNASSIGNED,
    ATLAS_UNCOVERED,
    BUNDLES_SPACE,
    BUNDLES_UNMATCHED,
    PAIR_MISMATCH,
    /** Of a stored warning that has no code, or that of a later release. */
    UNKNOWN,

    // These leave the result sound.
    TABLE_BORROWED,
    TABLE_UNREADABLE,
    B_SCALED,
    VOLUMES_LEFT_OUT,
    SMALL_SHELL,
    VOXELS_LEFT_OUT,
    DAMAGE_MENDED,
    MASK_RESAMPLED,
    TRACTOGRAM_HEADER,
    NO_RRMSE,
    TRAINING_ERRORS,
    REFIT_DIFFERS,
    PRUNED_DATA,
    DENSITY_UNMET,
    LABELS_LARGE,
    LABEL_NAMES,
    REGIONS_ABSENT,
    REGIONS_ISOLATED,

    BUNDLES_EMPTY,
    SLOW_ARITHMETIC,

    // These concern only how one job runs.
    FEWER_THREADS,
    NOTHING_TO_RESUME,
    FOLDER_NAME;

    static WarningCode named(String word) {
        return Stream.of(values())
                .filter(code -> code.word().equals(word))
                .findAny()
                .orElse(UNKNOWN);
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    public boolean doubtsResult() {
        return compareTo(UNKNOWN) <= 0;
    }

    /** If so, a model does not keep the warning. */
    public boolean isOfRun() {
        return compareTo(FEWER_THREADS) >= 0;
    }

    public Warning of(String message) {
        return new Warning(this, message);
    }
}
