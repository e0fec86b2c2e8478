package life.encode;

import java.util.Arrays;

/** The nodes of a few streamlines, one array for each property so that loops over them vectorise. */
final class Nodes {
    private static final int CAPACITY = 1 << 12;

    /** Positions in world space, by axis. Those of the nodes that cut a long segment are not floats. */
    double[] atX = new double[CAPACITY];

    double[] atY = new double[CAPACITY];
    double[] atZ = new double[CAPACITY];

    /** Tangents, of any length. */
    float[] x = new float[CAPACITY];

    float[] y = new float[CAPACITY];
    float[] z = new float[CAPACITY];
    float[] coefficient = new float[CAPACITY];
    int[] place = new int[CAPACITY];
    int[] fascicle = new int[CAPACITY];

    /** Numbered by {@link Visits}. */
    int[] visit = new int[CAPACITY];

    int count;

    /** Whether to pass them on: the arrays then stay in the first-level cache. */
    boolean isFull() {
        return count >= CAPACITY / 8;
    }

    void set(int node, double px, double py, double pz, double tx, double ty, double tz, double length) {
        atX[node] = px;
        atY[node] = py;
        atZ[node] = pz;
        x[node] = (float) tx;
        y[node] = (float) ty;
        z[node] = (float) tz;
        coefficient[node] = (float) length;
    }

    /** Moves all but a node's position. */
    void move(int from, int to) {
        x[to] = x[from];
        y[to] = y[from];
        z[to] = z[from];
        coefficient[to] = coefficient[from];
        place[to] = place[from];
    }

    void makeRoom(int more) {
        if (count + more > x.length) {
            int capacity = Math.max(count + more, x.length * 3 / 2);
            atX = Arrays.copyOf(atX, capacity);
            atY = Arrays.copyOf(atY, capacity);
            atZ = Arrays.copyOf(atZ, capacity);
            x = Arrays.copyOf(x, capacity);
            y = Arrays.copyOf(y, capacity);
            z = Arrays.copyOf(z, capacity);
            coefficient = Arrays.copyOf(coefficient, capacity);
            place = Arrays.copyOf(place, capacity);
            fascicle = Arrays.copyOf(fascicle, capacity);
            visit = Arrays.copyOf(visit, capacity);
        }
    }
}
