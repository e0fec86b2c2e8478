package life.group;

import java.util.function.DoubleUnaryOperator;
import life.fit.FittedWeights;

/**
 * What a rule finds: the streamlines' weights, and the path that ranks the groups.
 *
 * @param rule the number of the one that gave the weights
 * @param fewGroups whether a few groups explain the scan, and the rule has kept the others
 * @param loss the share of the explained variance that choosing groups cost, given the fit's squared error
 * @param supportedFrom the confidence from which a group with weight counts as needed
 * @param ranking how many streamlines ranked the groups
 * @param shift in mm, of the streamlines' {@link Copies}; 0 if there were none
 */
public record GroupFit(
        int rule,
        boolean fewGroups,
        FittedWeights streamlines,
        PenaltyPath path,
        DoubleUnaryOperator loss,
        double supportedFrom,
        int ranking,
        double shift) {}
