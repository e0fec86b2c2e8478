package life.settings;

/** The unweighted signal that a voxel's fibres are a share of. Later releases may add constants. */
public enum S0 {
    /** The voxel's own. Free water raises it, and so lowers the weights. */
    VOXEL,
    /** That of the white matter around, as a smooth function of the place. */
    TISSUE,
    /** The tissue's, unless the scan is shaded too steeply for it. */
    AUTO
}
