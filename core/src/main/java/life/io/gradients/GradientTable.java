package life.io.gradients;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import life.option.Choices;
import life.option.Options;
import life.space.Affine;

/**
 * A scan's checked gradient table, one row a volume.
 *
 * @param directions x, y and z of each volume in turn: a unit vector in world space, or zero where there is none
 * @param b in s/mm²
 * @param fileToWorld takes a direction as the table's file lists it to world space; it has no translation
 * @param unweightedB volumes with b up to this are unweighted
 * @param inShells whether the b-values lie in shells so narrow that a shell's mean is all that depends on b alone
 */
public record GradientTable(double[] directions, double[] b, Affine fileToWorld, double unweightedB, boolean inShells) {
    public static final double UNWEIGHTED_B = Choices.NONE.get(Options.B0_THRESHOLD);

    /** Among sorted b-values, a larger step starts a new shell. */
    public static final double SHELL_GAP = 80;

    static final int FEW_DIRECTIONS = 6;

    /** A shell is narrow if it spans no more than this share of its b, or than what scanners add by rounding. */
    private static final double NARROW_SHARE = 0.05;

    private static final double ROUNDING = 30;

    public GradientTable(double[] directions, double[] b, Affine fileToWorld) {
        this(directions, b, fileToWorld, UNWEIGHTED_B);
    }

    /** Finds out whether the b-values lie in shells. */
    public GradientTable(double[] directions, double[] b, Affine fileToWorld, double unweightedB) {
        this(
                directions,
                b,
                fileToWorld,
                unweightedB,
                new GradientTable(directions, b, fileToWorld, unweightedB, true).chainsAreShells());
    }

    /** The same, but that these volumes are neither unweighted nor fitted, as trace images are not. They keep their numbers. */
    public GradientTable without(List<Integer> volumes) {
        double[] fewer = directions.clone();
        double[] raised = b.clone();
        for (int volume : volumes) {
            Arrays.fill(fewer, 3 * volume, 3 * volume + 3, 0);
            raised[volume] = Math.max(b[volume], unweightedB + 1);
        }
        return new GradientTable(fewer, raised, fileToWorld, unweightedB);
    }

    public int volumes() {
        return b.length;
    }

    public boolean isUnweighted(int volume) {
        return b[volume] <= unweightedB;
    }

    /** Whether a volume is fitted: it is weighted and has a direction. */
    public boolean isFitted(int volume) {
        return !isUnweighted(volume)
                && (directions[3 * volume] != 0 || directions[3 * volume + 1] != 0 || directions[3 * volume + 2] != 0);
    }

    /** Of the angle between a volume's direction and one of another table's, or its opposite. */
    public double cosine(int volume, GradientTable other, int otherVolume) {
        return Math.abs(directions[3 * volume] * other.directions[3 * otherVolume]
                + directions[3 * volume + 1] * other.directions[3 * otherVolume + 1]
                + directions[3 * volume + 2] * other.directions[3 * otherVolume + 2]);
    }

    /**
     * Each volume's shell, counted from 0 in order of b; −1 for a volume that is not fitted. Unless {@link #inShells},
     * the volumes outside any narrow and well-filled shell count as one.
     */
    public int[] shells() {
        int[] shells = new int[volumes()];
        Arrays.fill(shells, -1);
        int count = 0;
        int rest = -1;
        for (List<Integer> chain : chains()) {
            boolean own = inShells || (isNarrow(chain) && chain.size() >= FEW_DIRECTIONS);
            rest = own || rest >= 0 ? rest : count++;
            int shell = own ? count++ : rest;
            chain.forEach(volume -> shells[volume] = shell);
        }
        return shells;
    }

    private List<List<Integer>> chains() {
        return chains(IntStream.range(0, volumes()).filter(this::isFitted), volume -> b[volume]);
    }

    /** The items in order of their b, cut at every step above {@link #SHELL_GAP}. */
    public static List<List<Integer>> chains(IntStream items, ToDoubleFunction<Integer> b) {
        List<List<Integer>> chains = new ArrayList<>();
        for (int item : items.boxed().sorted(Comparator.comparingDouble(b)).toList()) {
            if (chains.isEmpty()
                    || b.applyAsDouble(item) - b.applyAsDouble(chains.getLast().getLast()) > SHELL_GAP) {
                chains.add(new ArrayList<>());
            }
            chains.getLast().add(item);
        }
        return chains;
    }

    private boolean isNarrow(List<Integer> chain) {
        double least = b[chain.getFirst()];
        double most = b[chain.getLast()];
        return most - least <= Math.max(ROUNDING, NARROW_SHARE * (least + most) / 2);
    }

    /** They are not if one is wide, or if many volumes have a b almost to themselves. */
    private boolean chainsAreShells() {
        int fitted = 0;
        int lonely = 0;
        for (List<Integer> chain : chains()) {
            if (!isNarrow(chain)) {
                return false;
            }
            fitted += chain.size();
            lonely += chain.size() <= 2 ? chain.size() : 0;
        }
        return lonely < FEW_DIRECTIONS || 4 * lonely <= fitted;
    }
}
