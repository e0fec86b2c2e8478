package life.connectome;

import java.util.List;

/**
 * A pair of regions that streamlines join, after the fit.
 *
 * @param nonzero the streamlines with a positive weight
 * @param meanLength in mm, weighted; NaN for a removed edge
 * @param strength the cross-section in mm² of a bundle that would give the edge's signal
 * @param confidence the penalty at which the edge leaves; NaN in an atlas that did not steer the fit
 * @param supported whether the scan needs it
 * @param scalars each map's weighted mean along it; NaN where there is none
 */
public record Edge(
        int lower,
        int higher,
        int streamlines,
        int nonzero,
        double weight,
        double meanLength,
        double strength,
        double confidence,
        boolean supported,
        List<Double> scalars) {
    public boolean kept() {
        return weight > 0;
    }
}
