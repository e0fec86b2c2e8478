package life.change;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.signal.Orthonormal;
import life.signal.Voxels;
import life.space.Affine;
import life.space.Grid;
import life.summary.Verdict;
import life.text.Wording;

/**
 * How the later scan was moved and blurred against the first. To first order their difference is then a sum of the
 * signal's derivatives. Those are noisy, so the same derivatives of the prediction serve as instrumental variables.
 */
final class Mismatch {
    /** Three shifts, three rotations, a blur along each axis, and a change of all fibres. */
    private static final int TERMS = 10;

    private static final int BLURS = 6;
    private static final int COMMON = 9;

    private static final double MOST_SHIFT = 0.5;

    /** In voxels. A noisy prediction and true changes can give as much, so the noise must bear it out. Where that cannot be seen, twice this counts. */
    private static final double MOST_BLUR = 0.2;

    private static final double MOST_SMOOTHER_NOISE = 0.1;
    private static final double MOST_SHADING = 0.03;

    /** The root mean square of the voxels' movement, in mm. Beyond a voxel it is too low. */
    final double shift;

    /** The standard deviation of a Gaussian, in mm; negative if the first scan is the smoother. */
    final double blur;

    /** How much more the later scan's noise correlates between neighbours. */
    private final double smootherNoise;

    private final ScanPair pair;
    private final Voxels voxels;
    private final Grid grid;
    private final Neighbours neighbours;
    private final double[] factors;

    Mismatch(ScanPair pair) {
        this.pair = pair;
        voxels = pair.model.voxels();
        grid = voxels.grid();
        neighbours = new Neighbours(voxels, pair.gain.measured);
        factors = regress();
        double[][] moves = new double[3][BLURS];
        shift = Math.sqrt(pair.gain
                .measuredVoxels()
                .mapToDouble(voxel -> squaredShift(voxel, moves))
                .average()
                .orElseThrow());
        double variance = 2 * (factors[BLURS] + factors[BLURS + 1] + factors[BLURS + 2]) / 3;
        smootherNoise = correlation(pair.noises[1]) - correlation(pair.noises[0]);
        boolean blurred = Double.isNaN(smootherNoise)
                ? Math.abs(variance) > 4 * MOST_BLUR * MOST_BLUR
                : Math.abs(variance) > MOST_BLUR * MOST_BLUR
                        && Math.signum(variance) * smootherNoise > MOST_SMOOTHER_NOISE / 3;
        blur = blurred ? Math.copySign(Math.sqrt(Math.abs(variance)), variance) * Math.cbrt(grid.voxelVolume()) : 0;
    }

    private double[] regress() {
        double[][] columns = new double[TERMS][TERMS];
        double[] target = new double[TERMS];
        double[][] terms = new double[TERMS][pair.harmonics];
        double[][] instruments = new double[TERMS][pair.harmonics];
        pair.gain.measuredVoxels().forEach(voxel -> {
            derive(pair.first, voxel, terms);
            derive(pair.predicted, voxel, instruments);
            for (int row = 0; row < TERMS; row++) {
                for (int term = 0; term < TERMS; term++) {
                    columns[term][row] += Orthonormal.dot(instruments[row], terms[term]);
                }
                for (int k = 0; k < pair.harmonics; k++) {
                    target[row] += instruments[row][k] * pair.difference[voxel * pair.harmonics + k];
                }
            }
        });
        // It settles the terms that a single slice leaves open.
        double ridge = 1e-6 * columns[COMMON][COMMON] + Double.MIN_NORMAL;
        IntStream.range(0, TERMS).forEach(term -> columns[term][term] += ridge);
        return Arrays.copyOf(Orthonormal.of(columns).leastSquares(target), TERMS);
    }

    /** Beyond the measured voxels a field counts as 0, as the signal of grey matter nearly is. */
    private void derive(float[] field, int voxel, double[][] terms) {
        double[][] moves = new double[3][BLURS];
        setMoves(voxel, moves);
        Stream.of(terms).forEach(term -> Arrays.fill(term, 0));
        for (int axis = 0; axis < 3; axis++) {
            int before = neighbours.of(voxel, axis, -1);
            int after = neighbours.of(voxel, axis, 1);
            for (int k = 0; k < pair.harmonics; k++) {
                double low = before < 0 ? 0 : field[before * pair.harmonics + k];
                double high = after < 0 ? 0 : field[after * pair.harmonics + k];
                for (int term = 0; term < BLURS; term++) {
                    terms[term][k] += moves[axis][term] * (high - low) / 2;
                }
                terms[BLURS + axis][k] = low + high - 2.0 * field[voxel * pair.harmonics + k];
                terms[COMMON][k] = pair.predicted[voxel * pair.harmonics + k];
            }
        }
    }

    /** How many voxels a unit of each shift and rotation moves this one along each axis. */
    private void setMoves(int voxel, double[][] moves) {
        double[] at = grid.centre(voxels.gridIndex(voxel), Affine.IDENTITY);
        for (int axis = 0; axis < 3; axis++) {
            for (int step = 1; step <= 2; step++) {
                int other = (axis + step) % 3;
                double arm = (at[other] - grid.size(other) / 2.0) * spacing(other) / pair.gain.field.radius();
                moves[axis][3 + (3 - axis - other)] = (step == 1 ? arm : -arm) / spacing(axis);
            }
            moves[axis][axis] = 1 / spacing(axis);
        }
    }

    private double spacing(int axis) {
        return grid.voxelToWorld().columnLength(axis);
    }

    private double squaredShift(int voxel, double[][] moves) {
        setMoves(voxel, moves);
        return IntStream.range(0, 3)
                .mapToDouble(axis -> spacing(axis) * Orthonormal.dot(moves[axis], factors))
                .map(mm -> mm * mm)
                .sum();
    }

    /** The pair's difference, less the movement and any clear blur. */
    float[] correctedDifference() {
        float[] corrected = pair.difference.clone();
        double[][] terms = new double[TERMS][pair.harmonics];
        pair.gain.measuredVoxels().forEach(voxel -> {
            derive(pair.first, voxel, terms);
            for (int term = 0; term < (blur != 0 ? COMMON : BLURS); term++) {
                for (int k = 0; k < pair.harmonics; k++) {
                    corrected[voxel * pair.harmonics + k] -= (float) (factors[term] * terms[term][k]);
                }
            }
        });
        return corrected;
    }

    /** Between neighbours, along the axis where it is highest; NaN if a scan has no directions to spare. */
    private double correlation(float[] noise) {
        int n = ScanPair.NOISES;
        double[] products = new double[3];
        double[] squares = new double[3];
        pair.gain.measuredVoxels().forEach(voxel -> {
            for (int axis = 0; axis < 3; axis++) {
                int next = neighbours.of(voxel, axis, 1);
                if (next >= 0) {
                    products[axis] += ScanPair.dot(noise, voxel * n, noise, next * n, n);
                    squares[axis] += ScanPair.dot(noise, voxel * n, noise, voxel * n, n);
                }
            }
        });
        return IntStream.range(0, 3)
                .mapToDouble(axis -> products[axis] / squares[axis])
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN);
    }

    /** Why the pair cannot be trusted, each with its remedy. One fault, such as a wrong table, spoils the estimates of the others. */
    List<String> doubts(boolean faultIsKnown) {
        List<String> doubts = new ArrayList<>();
        if (shift > MOST_SHIFT) {
            doubts.add(
                    "it is misregistered to the first scan, by about " + Wording.digits(shift, 1)
                            + " mm or more, which gives false changes at the borders of tracts. Register it, as mrregister does, and rotate its gradient table with it.");
        }

        if (blur != 0 && doubts.isEmpty() && !faultIsKnown) {
            doubts.add(smoother(blur > 0, "by a blur of about " + Wording.digits(Math.abs(blur), 1) + " mm"));
        } else if (Math.abs(smootherNoise) > MOST_SMOOTHER_NOISE && !faultIsKnown) {
            doubts.add(smoother(
                    smootherNoise > 0,
                    Wording.format(
                            "the noise of neighbouring voxels correlates by %.2f more", Math.abs(smootherNoise))));
        }
        if (pair.gain.shadingLeft > MOST_SHADING && doubts.isEmpty()) {
            doubts.add(
                    "its brightness departs from the first scan's by " + Verdict.percent(pair.gain.shadingLeft)
                            + " more than a smooth gain can follow, which counts as change. Correct the bias field of both, as dwibiascorrect does.");
        }
        return doubts;
    }

    private static String smoother(boolean isLater, String sign) {
        return (isLater ? "it is smoother than the first scan" : "the first scan is smoother than it")
                + ", as after resampling (" + sign
                + "), or a volume of it is damaged. Thin tracts may then seem to change. Treat both scans alike: resample each once, to a space midway between them.";
    }
}
