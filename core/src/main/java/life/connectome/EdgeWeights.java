package life.connectome;

import life.fit.FittedWeights;

/**
 * What a rule finds: the streamlines' weights, and the path that ranks the edges.
 *
 * @param supportedFrom the confidence from which an edge with weight counts as needed
 */
public record EdgeWeights(
        FittedWeights streamlines,
        EdgePath path,
        boolean pathOfSample,
        double supportedFrom,
        int shortlisted,
        double shift) {}
