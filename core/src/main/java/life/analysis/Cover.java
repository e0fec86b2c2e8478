package life.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.signal.Bricks;
import life.signal.Voxels;
import life.space.Grid;
import life.tensor.Tensor;
import life.tensor.Tile;

/**
 * Sets of streamlines that may overlap, such as bundles, numbered from 0.
 *
 * @param parts the streamlines that are in just the same sets
 * @param setsOfPart in ascending order
 */
public record Cover(Groups parts, List<List<Integer>> setsOfPart, int count) {
    /** Each one's part, and its group in a layer. */
    public static final long BYTES_A_STREAMLINE = 2 * Integer.BYTES;

    /** Along each axis of the coarse grid. They are about 3 cm thick in a human's scan. */
    private static final int SLABS = 8;

    public static Cover of(Groups disjoint) {
        return new Cover(
                disjoint,
                IntStream.range(0, disjoint.count()).mapToObj(List::of).toList(),
                disjoint.count());
    }

    /**
     * With further sets, after these, of the tensor's streamlines that are in none. Those with the same bounding box on a coarse grid make one,
     * so that each runs roughly as a tract does.
     */
    public Cover withOthers(Tensor tensor, Voxels voxels) {
        Grid grid = voxels.grid();
        int edge = Math.ceilDiv(Math.max(grid.nx(), Math.max(grid.ny(), grid.nz())), SLABS);
        // Each streamline's slabs along the three axes, as bits, until they give way to its part.
        int[] partOf = new int[tensor.fascicles()];
        for (Tile stored : tensor.tiles()) {
            int corner = voxels.bricks().gridIndex(stored.shape().brick() << Bricks.CELL_BITS, grid);
            int row = corner / grid.nx();
            int slabs = (1 << (corner % grid.nx() / edge))
                    | (1 << (SLABS + row % grid.ny() / edge))
                    | (1 << (2 * SLABS + row / grid.ny() / edge));
            Tile tile = tensor.read(stored);
            for (int rank = 0; rank < tile.shape().fascicles(); rank++) {
                partOf[tile.fascicle(rank)] |= slabs;
            }
        }
        Map<Integer, Integer> others = new HashMap<>();
        for (int i = 0; i < partOf.length; i++) {
            partOf[i] = parts.of(i) >= 0 || partOf[i] == 0
                    ? parts.of(i)
                    : parts.count() + others.computeIfAbsent(partOf[i], _ -> others.size());
        }
        List<List<Integer>> all = new ArrayList<>(setsOfPart);
        IntStream.range(count, count + others.size()).mapToObj(List::of).forEach(all::add);
        return new Cover(new Groups(partOf, all.size()), all, count + others.size());
    }

    public List<Integer> setsOf(int streamline) {
        return parts.of(streamline) < 0 ? List.of() : setsOfPart.get(parts.of(streamline));
    }

    /**
     * For each set, a result of work that needs disjoint groups. That is done once for each layer of sets that do not overlap.
     *
     * @param withRest whether what the other sets have outside a layer makes groups too, under their numbers
     */
    public <T> List<T> bySet(boolean withRest, Function<Groups, IntFunction<T>> work) {
        SortedMap<Integer, T> results = new TreeMap<>();
        for (BitSet layer : layers()) {
            int[] groupOfPart = setsOfPart.stream()
                    .mapToInt(sets ->
                            sets.stream().filter(layer::get).findAny().orElse(withRest ? sets.getFirst() : Groups.NONE))
                    .toArray();
            IntFunction<T> found = work.apply(parts.merged(groupOfPart, count));
            layer.stream().forEach(set -> results.put(set, found.apply(set)));
        }
        return List.copyOf(results.values());
    }

    /** By greedy colouring. */
    private List<BitSet> layers() {
        List<BitSet> overlapped = Stream.generate(BitSet::new).limit(count).toList();
        setsOfPart.stream()
                .filter(sets -> sets.size() > 1)
                .forEach(sets -> sets.forEach(set -> sets.forEach(overlapped.get(set)::set)));
        List<BitSet> layers = new ArrayList<>();
        for (int set = 0; set < count; set++) {
            BitSet others = overlapped.get(set);
            if (layers.stream().allMatch(others::intersects)) {
                layers.add(new BitSet());
            }
            layers.stream()
                    .filter(layer -> !layer.intersects(others))
                    .findFirst()
                    .orElseThrow()
                    .set(set);
        }
        return layers;
    }

    /** Takes the members in any order and from any thread, and gives the same cover. */
    public static final class Builder {
        private final int[] partOf;
        private final List<List<Integer>> setsOfPart = new ArrayList<>(List.of(List.of()));
        private final Map<List<Integer>, Integer> numbers = new HashMap<>();

        /** By a part and a set: the part that has both. */
        private final Map<Long, Integer> unions = new HashMap<>();

        public Builder(int streamlines) {
            partOf = new int[streamlines];
        }

        public synchronized void add(int streamline, int set) {
            int part = partOf[streamline];
            partOf[streamline] = unions.computeIfAbsent(
                    (long) part * Integer.MAX_VALUE + set,
                    _ -> numbers.computeIfAbsent(
                            Stream.concat(setsOfPart.get(part).stream(), Stream.of(set))
                                    .distinct()
                                    .sorted()
                                    .toList(),
                            sets -> {
                                setsOfPart.add(sets);
                                return setsOfPart.size() - 1;
                            }));
        }

        public synchronized BitSet taken() {
            var taken = new BitSet(partOf.length);
            IntStream.range(0, partOf.length).filter(i -> partOf[i] > 0).forEach(taken::set);
            return taken;
        }

        /** Of so many sets. Call it once. */
        public synchronized Cover build(int count) {
            int[] renumbered = new int[setsOfPart.size()];
            Arrays.fill(renumbered, Groups.NONE);
            List<List<Integer>> used = new ArrayList<>();
            for (int i = 0; i < partOf.length; i++) {
                if (partOf[i] > 0 && renumbered[partOf[i]] < 0) {
                    renumbered[partOf[i]] = used.size();
                    used.add(setsOfPart.get(partOf[i]));
                }
                partOf[i] = renumbered[partOf[i]];
            }
            return new Cover(new Groups(partOf, used.size()), used, count);
        }
    }
}
