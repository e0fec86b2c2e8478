package life.connectome;

import java.util.stream.DoubleStream;
import life.analysis.EdgeIndex;
import life.settings.Fitting;
import life.solve.Goal;

/** The copies of the shortlisted streamlines, as the columns of a model. */
record Columns(Shortlist list, EdgeIndex edges, float[] norms) {
    int count() {
        return norms.length;
    }

    int streamline(int column) {
        return list.streamlines()[column / Copies.EACH];
    }

    /** Negative if it joins no two regions. */
    int edge(int column) {
        return edges.edgeOf(streamline(column));
    }

    double price(int column) {
        return list.prices()[column / Copies.EACH];
    }

    /** Each edge's columns' norms, weighted and summed, in units of the noise. */
    double[] sizes(float[] weights) {
        double[] sizes = new double[edges.edges()];
        for (int column = 0; column < weights.length; column++) {
            if (weights[column] > 0 && edge(column) >= 0) {
                sizes[edge(column)] += norms[column] / list.noise() * weights[column];
            }
        }
        return sizes;
    }

    int edgesWith(float[] weights) {
        return (int) DoubleStream.of(sizes(weights)).filter(size -> size > 0).count();
    }

    /** With the ridge, and no price. */
    Goal free(Fitting fitting) {
        return Goal.of(fitting.tolerance(), fitting.maxIterations()).penalised(_ -> 0, _ -> list.ridge());
    }
}
