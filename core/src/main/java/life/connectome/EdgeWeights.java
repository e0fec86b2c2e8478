package life.connectome;

import life.fit.FittedWeights;

/** What a rule finds: the streamlines' weights, and the path that ranks the edges. */
public record EdgeWeights(FittedWeights streamlines, EdgePath path, int shortlisted, double shift) {}
