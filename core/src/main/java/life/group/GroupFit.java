package life.group;

import life.fit.FittedWeights;

/**
 * What a rule finds: the streamlines' weights, and the path that ranks the groups.
 *
 * @param supportedFrom the confidence from which a group with weight counts as needed
 * @param ranking how many streamlines ranked the groups
 * @param shift in mm, of the streamlines' {@link Copies}; 0 if there were none
 */
public record GroupFit(
        FittedWeights streamlines,
        PenaltyPath path,
        boolean pathOfSample,
        double supportedFrom,
        int ranking,
        double shift) {

    /** The share of the explained variance that it cost to keep so many groups, at this squared error. */
    public double loss(int kept, double squares) {
        return pathOfSample ? path.lossWith(kept) : path.lossAt(squares);
    }
}
