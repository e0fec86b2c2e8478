package life.fit;

import static life.testing.Messages.assertRefusal;
import static life.testing.Vectors.assertNear;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import life.Model;
import life.Summary;
import life.settings.Encoding;
import life.settings.Fitting;
import life.settings.S0;
import life.testing.Subject;
import life.testing.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The chosen penalty against the error of a second draw of the noise, which the choice never sees. */
class RidgeSearchTest {
    private static Subject noisy(Subject clean, long seed, double noise) {
        return clean.withNoise(new SplittableRandom(seed), noise, 2);
    }

    @Test
    void moreNoiseAsksForMorePenaltyAndItPredictsARepeatNearlyAsWellAsTheBest() {
        Subject clean = Subject.random(1, 8, 1500, Subject.table(1, 20, 1500));
        double before = 0;
        for (double noise : new double[] {30, 300}) {
            Fitting fitting = Fitting.defaults()
                    .withTolerance(1e-4)
                    .withRepeat(noisy(clean, 2, noise).scan());
            try (Model model = noisy(clean, 1, noise).encode(Encoding.defaults())) {
                Summary chosen = model.fit(fitting.withAutomaticL2()).summary();
                double best = DoubleStream.of(0, 0.01, 0.1, 1, 10)
                        .map(l2 -> model.fit(fitting.withL2(l2)).summary().number("cv_rmse_mean"))
                        .min()
                        .orElseThrow();
                assertTrue(
                        chosen.number("cv_rmse_mean") < 1.005 * best,
                        chosen.number("cv_rmse_mean") + " against " + best);
                assertTrue(chosen.number("l2_chosen") > 3 * before);
                before = chosen.number("l2_chosen");
            }
        }
    }

    @Test
    void theSearchStartsWholeStepsLowerInADenseTractogram() {
        assertEquals(0.1, RidgeSearch.firstGuess(20), 1e-12);
        assertEquals(0.1, RidgeSearch.firstGuess(20 * 27), 1e-12);
    }

    @ParameterizedTest
    @EnumSource(names = {"VOXEL", "TISSUE"})
    void aSampleOfColumnsGivesThePenaltyOfThemAll(S0 s0) {
        Encoding encoding = Encoding.defaults().withS0(s0);
        Subject few = Subject.random(2, 8, 100, Subject.table(2, 8, 1500));
        int copies = 700;
        double[] expected = Vectors.doubles(
                few.fit(encoding, Fitting.defaults().withL2(0.5)).weights());
        float[] many = few.repeated(copies)
                .fit(encoding, Fitting.defaults().withL2(0.5 * copies))
                .weights();
        assertNear(Vectors.scaled(expected, 1.0 / copies), Arrays.copyOf(many, 100), 1e-3, "weights");
    }

    @Test
    void tooFewDirectionsAreRefused() {
        Subject subject = Subject.random(1, 8, 10, Subject.table(1, 4, 1000, 2000));
        assertRefusal(
                () -> subject.fit(Encoding.defaults(), Fitting.defaults().withAutomaticL2()),
                "--l2 auto",
                "Give it a number");
    }
}
