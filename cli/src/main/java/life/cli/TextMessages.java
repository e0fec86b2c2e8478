package life.cli;

import java.io.PrintStream;

/** Warnings and errors for people, with no progress. */
class TextMessages implements Messages {
    final PrintStream err;

    TextMessages(PrintStream err) {
        this.err = err;
    }

    @Override
    public void warning(String code, String message) {
        say("warning", message + " [" + code + "]");
    }

    @Override
    public void error(String message, int exitCode) {
        say("error", message);
    }

    private void say(String kind, String message) {
        finish();
        // A file's name or header must not be able to steer the terminal.
        err.println("life: " + kind + ": " + message.replaceAll("[\\p{Cc}&&[^\n\t]]", "?"));
    }

    static String share(double fraction, double secondsLeft) {
        return (int) (100 * fraction) + "%"
                + (fraction < 1 && secondsLeft >= 1 ? ", about " + duration(secondsLeft) + " left" : "");
    }

    private static String duration(double seconds) {
        long minutes = Math.round(seconds / 60);
        return Math.rint(seconds) < 100
                ? Math.round(seconds) + " s"
                : minutes < 100 ? minutes + " min" : minutes / 60 + " h " + minutes % 60 + " min";
    }
}
