package life.io.text;

import java.nio.file.Path;
import java.util.Arrays;

/** A text file of weights that another program wrote, in a row or a column. */
public final class WeightList {
    private WeightList() {}

    public static float[] read(Path file) {
        float[] weights = new float[1024];
        int count = 0;
        try (var numbers = new Numbers(file, "a list of weights", Numbers.Content.REALS)) {
            while (numbers.next()) {
                weights = count < weights.length ? weights : Arrays.copyOf(weights, count + count / 2);
                weights[count++] = numbers.nonNegative("Give each streamline a weight of 0 or more.");
            }
        }
        return Arrays.copyOf(weights, count);
    }
}
