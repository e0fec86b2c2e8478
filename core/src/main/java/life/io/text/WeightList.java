package life.io.text;

import java.nio.file.Path;
import java.util.Arrays;
import life.error.BadInputException;

/** A text file of weights that another program wrote, in a row or a column. */
public final class WeightList {
    private WeightList() {}

    public static float[] read(Path file) {
        float[] weights = new float[1024];
        int count = 0;
        int rows = 0;
        try (var numbers = new Numbers(file, "a list of weights", Numbers.Content.REALS)) {
            while (numbers.next()) {
                weights = count < weights.length ? weights : Arrays.copyOf(weights, count + count / 2);
                weights[count++] = numbers.nonNegative("Give each streamline a weight of 0 or more.");
                rows += numbers.startsRow() ? 1 : 0;
                // Nothing tells whether a table runs along its rows or down its columns.
                if (rows > 1 && rows < count) {
                    throw new BadInputException(
                            file,
                            "has several rows and several columns by line " + numbers.line()
                                    + ". Give the weights alone, in one row or one column, with those of several"
                                    + " tractograms one after another.");
                }
            }
        }
        return Arrays.copyOf(weights, count);
    }
}
