package life.check;

import life.text.Wording;

/** A change under which the streamlines agree clearly better with the signal, and the warning that names it. */
record Finding(double agreement, String warning) {
    static String compare(Agreement better, Agreement given) {
        return Wording.format("(agreement %.3f, against %.3f as given)", better.mean(), given.mean());
    }
}
