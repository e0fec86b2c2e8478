package life.report.draw;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A labelled scale, linear or logarithmic.
 *
 * @param label with the unit
 * @param low NaN to fit the data
 * @param high NaN to fit the data
 * @param marks where the ticks go; empty for round numbers
 */
public record Axis(String label, boolean logarithmic, double low, double high, List<Tick> marks) {
    private static final double SLACK = 1e-9;

    /** A minor tick has empty text. */
    public record Tick(double value, String text) {}

    public static Axis linear(String label) {
        return new Axis(label, false, Double.NaN, Double.NaN, List.of());
    }

    public static Axis log(String label) {
        return new Axis(label, true, Double.NaN, Double.NaN, List.of());
    }

    public Axis from(double low) {
        return new Axis(label, logarithmic, low, high, marks);
    }

    public Axis to(double high) {
        return new Axis(label, logarithmic, low, high, marks);
    }

    public Axis ticksAt(List<Tick> marks) {
        return new Axis(label, logarithmic, low, high, marks);
    }

    public Axis ticksAt(double... values) {
        return ticksAt(Arrays.stream(values)
                .mapToObj(value -> new Tick(value, Text.number(value, 6)))
                .toList());
    }

    /** Sets the ends that are still open to round numbers around the data. */
    public Axis covering(double... data) {
        double least = Double.isNaN(low) ? Double.POSITIVE_INFINITY : scaled(low);
        double most = Double.isNaN(high) ? Double.NEGATIVE_INFINITY : scaled(high);
        for (double value : data) {
            if (shows(value)) {
                least = Double.isNaN(low) ? Math.min(least, scaled(value)) : least;
                most = Double.isNaN(high) ? Math.max(most, scaled(value)) : most;
            }
        }
        if (!(most - least > SLACK * Math.abs(least))) {
            least = Double.isFinite(least) ? least : Double.isFinite(most) ? most - 1 : 0;
            return from(unscaled(least)).to(unscaled(least + Math.max(1, Math.abs(least) / 10)));
        }
        double step = logarithmic ? (most - least > 2 && marks.isEmpty() ? 1 : 0.1) : step(most - least);
        return from(Double.isNaN(low) ? unscaled(step * Math.floor(least / step + SLACK)) : low)
                .to(Double.isNaN(high) ? unscaled(step * Math.ceil(most / step - SLACK)) : high);
    }

    boolean shows(double value) {
        return Double.isFinite(scaled(value));
    }

    /** How far along the axis a value lies, from 0 to 1. Values beyond an end are put there. */
    public double fraction(double value) {
        return value <= low ? 0 : value >= high ? 1 : (scaled(value) - scaled(low)) / (scaled(high) - scaled(low));
    }

    List<Tick> ticks() {
        double margin = SLACK * (scaled(high) - scaled(low));
        List<Tick> all = !marks.isEmpty() ? marks : logarithmic && high >= 5 * low ? decadeTicks() : evenTicks();
        return all.stream()
                .filter(tick ->
                        scaled(tick.value) >= scaled(low) - margin && scaled(tick.value) <= scaled(high) + margin)
                .toList();
    }

    private List<Tick> evenTicks() {
        List<Tick> ticks = new ArrayList<>();
        double step = step(high - low);
        for (long i = (long) Math.floor(low / step); i * step < high + step; i++) {
            ticks.add(new Tick(i * step, Text.number(i * step, 12)));
        }
        return ticks;
    }

    private List<Tick> decadeTicks() {
        List<Tick> ticks = new ArrayList<>();
        double decades = Math.log10(high / low);
        int stride = (int) Math.ceil(decades / 8);
        boolean plain = low > 0.9e-3 && high < 1.1e5;
        for (int power = (int) Math.floor(scaled(low)); power <= Math.ceil(scaled(high)); power++) {
            double base = Math.pow(10, power);
            ticks.add(new Tick(base, power % stride != 0 ? "" : plain ? Text.number(base) : Text.powerOfTen(power)));
            for (int multiple = 2; multiple < 10 && decades < 6.5; multiple++) {
                boolean named = decades < 2.05 && (multiple == 2 || multiple == 5);
                ticks.add(new Tick(multiple * base, named ? Text.number(multiple * base) : ""));
            }
        }
        return ticks;
    }

    /** 1, 2 or 5 times a power of ten, for three to seven steps. */
    private static double step(double range) {
        double power = Math.pow(10, Math.floor(Math.log10(range / 7)));
        double needed = range / 7 / power - SLACK;
        return power * (needed <= 1 ? 1 : needed <= 2 ? 2 : needed <= 5 ? 5 : 10);
    }

    private double scaled(double value) {
        return logarithmic ? Math.log10(value) : value;
    }

    private double unscaled(double value) {
        return logarithmic ? Math.pow(10, value) : value;
    }
}
