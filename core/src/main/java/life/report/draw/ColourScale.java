package life.report.draw;

/** Turns values into colours whose lightness changes evenly, and draws the bar that explains them. */
public final class ColourScale {
    /** The room that {@link #drawBar} takes. */
    static final double BAR_WIDTH = 84;

    // Points along viridis (van der Walt and Smith, CC0).
    private static final int[] RISING = {
        0x440154, 0x482475, 0x414487, 0x355f8d, 0x2a788e, 0x21918c, 0x22a884, 0x44bf70, 0x7ad151, 0xbddf26, 0xfde725
    };
    // Dark in the middle, so that what has not changed recedes into the black ground.
    private static final int[] BLUE_TO_ORANGE = {0xa5dcff, 0x3f97dc, 0x265682, 0x1c1c20, 0x80481c, 0xde7f26, 0xffd58a};
    private static final int BAR_STEPS = 128;

    private final Axis axis;
    private final int[] stops;

    private ColourScale(Axis axis, int[] stops) {
        this.axis = axis.covering();
        this.stops = stops;
    }

    public static ColourScale rising(Axis axis) {
        return new ColourScale(axis, RISING);
    }

    /** Blue below the centre, dark at it and orange above, out to {@code reach} either way. */
    public static ColourScale diverging(String label, double centre, double reach) {
        double half = reach > 0 ? reach : 1;
        return new ColourScale(Axis.linear(label).from(centre - half).to(centre + half), BLUE_TO_ORANGE);
    }

    /** The same about 1, on a logarithmic scale, out to {@code widest} and its inverse. */
    public static ColourScale ratios(String label, double widest) {
        return new ColourScale(Axis.log(label).from(1 / widest).to(widest), BLUE_TO_ORANGE);
    }

    public int rgb(double value) {
        return rgbAt(axis.fraction(value));
    }

    private int rgbAt(double fraction) {
        double position = fraction * (stops.length - 1);
        int stop = Math.min((int) position, stops.length - 2);
        int rgb = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            int from = (stops[stop] >> shift) & 255;
            int to = (stops[stop + 1] >> shift) & 255;
            rgb |= (int) (from + (to - from) * (position - stop) + 0.5) << shift;
        }
        return rgb;
    }

    /** The bar lying down, as a drawing of its own. */
    public String key() {
        var svg = new Svg(360, 56, axis.label());
        var bar = new Picture(BAR_STEPS, 1);
        for (int step = 0; step < BAR_STEPS; step++) {
            bar.set(step, 0, rgbAt(step / (BAR_STEPS - 1.0)));
        }
        svg.picture(bar, 30, 6, 300, 12, false);
        for (Axis.Tick tick : axis.ticks()) {
            double x = 30 + 300 * axis.fraction(tick.value());
            svg.line(x, 18, x, 22, Svg.INK, "stroke-width", 0.6);
            svg.text(x, 34, "middle", tick.text(), "font-size", 12);
        }
        svg.text(180, 51, "middle", axis.label());
        return svg.finish();
    }

    void drawBar(Svg svg, double left, double top, double height) {
        var bar = new Picture(1, BAR_STEPS);
        for (int step = 0; step < BAR_STEPS; step++) {
            bar.set(0, step, rgbAt(step / (BAR_STEPS - 1.0)));
        }
        double right = left + 22;
        svg.picture(bar, left + 10, top, 12, height, false);
        svg.rectangle(left + 10, top, 12, height, "fill", "none", "stroke", Svg.INK, "stroke-width", 0.6);
        double widest = 0;
        for (Axis.Tick tick : axis.ticks()) {
            double y = top + height * (1 - axis.fraction(tick.value()));
            svg.line(right, y, right + (tick.text().isEmpty() ? 2 : 4), y, Svg.INK, "stroke-width", 0.6);
            svg.text(right + 6, y + 4, "start", tick.text(), "font-size", 12);
            widest = Math.max(widest, Svg.widthOf(tick.text()));
        }
        svg.uprightText(Math.min(right + widest + 22, left + BAR_WIDTH - 4), top + height / 2, axis.label());
    }
}
