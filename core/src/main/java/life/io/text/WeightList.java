package life.io.text;

import java.nio.file.Path;
import java.util.Arrays;

/** A text file of weights that another program wrote, in a row or a column. */
public final class WeightList {
    private float[] weights = new float[1024];
    private int count;

    private WeightList() {}

    public static float[] read(Path file) {
        var list = new WeightList();
        Numbers.forEach(
                file,
                "a list of weights",
                Numbers.Content.REALS,
                number -> list.add(number.nonNegative("Give each streamline a weight of 0 or more.")));
        return Arrays.copyOf(list.weights, list.count);
    }

    private void add(float weight) {
        weights = count < weights.length ? weights : Arrays.copyOf(weights, count + count / 2);
        weights[count++] = weight;
    }
}
