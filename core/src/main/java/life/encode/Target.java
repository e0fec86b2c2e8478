package life.encode;

import life.settings.Encoding;
import life.space.Grid;
import life.tensor.Tensor;

/**
 * What streamlines are encoded against.
 *
 * @param scaleAtPlace for each place of the grid's bricks, the factor of that voxel's rows of M; 0 where the voxel
 *     cannot be evaluated
 * @param atomNorm the typical norm of an atom, for the estimate of the column norms
 *
 */
public record Target(
        Grid grid, float[] scaleAtPlace, Tensor.Modes modes, Encoding encoding, double atomNorm, Selection selection) {}
