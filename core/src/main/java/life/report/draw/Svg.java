package life.report.draw;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** An SVG drawing that stands alone or inside a page. Attributes are given as names and values in turn. */
public final class Svg {
    static final String INK = "#1f2933";
    private static final double FONT_SIZE = 13;
    private static final Pattern DRAWING = Pattern.compile("(?s)<svg [^>]*?viewBox=\"0 0 (\\d+) (\\d+)\".*?</svg>");

    private final StringBuilder out = new StringBuilder();

    /** The description is for readers who cannot see the drawing. */
    public Svg(double width, double height, String description) {
        this(width, height, description, "#fff");
    }

    public Svg(double width, double height, String description, String ground) {
        out.append("<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" viewBox=\"0 0 ");
        out.append(Math.round(width)).append(' ').append(Math.round(height)).append('"');
        attributes("width", Math.round(width), "height", Math.round(height), "aria-label", description);
        attributes("font-family", "Helvetica, Arial, sans-serif", "font-size", FONT_SIZE, "fill", INK);
        out.append('>');
        rectangle(0, 0, width, height, "fill", ground);
    }

    /** One file of the drawings in a piece of a page: side by side, but for the last of several, a key, which goes below. */
    public static String gathered(String html) {
        List<MatchResult> parts = DRAWING.matcher(html).results().toList();
        if (parts.size() == 1) {
            return parts.getFirst().group();
        }
        List<MatchResult> row = parts.subList(0, parts.size() - 1);
        MatchResult key = parts.getLast();
        int across = row.stream().mapToInt(part -> size(part, 1)).sum();
        int width = Math.max(across, size(key, 1));
        int height = row.stream().mapToInt(part -> size(part, 2)).max().orElseThrow();
        var whole = new Svg(width, height + size(key, 2), "A figure with its key");
        if (row.size() > 1) {
            whole.rectangle(0, 0, width, height, "fill", "#000");
        }
        int x = (width - across) / 2;
        for (MatchResult part : row) {
            whole.place(part, x, (height - size(part, 2)) / 2);
            x += size(part, 1);
        }
        whole.place(key, (width - size(key, 1)) / 2, height);
        return whole.finish();
    }

    private static int size(MatchResult drawing, int axis) {
        return Integer.parseInt(drawing.group(axis));
    }

    private void place(MatchResult drawing, int x, int y) {
        out.append("<g transform=\"translate(" + x + " " + y + ")\">" + drawing.group() + "</g>");
    }

    void element(String name, Object... attributes) {
        open(name, attributes).append("/>");
    }

    public void rectangle(double x, double y, double width, double height, Object... style) {
        open("rect", style, "x", x, "y", y, "width", width, "height", height).append("/>");
    }

    public void line(double x1, double y1, double x2, double y2, String colour, Object... style) {
        open("line", style, "x1", x1, "y1", y1, "x2", x2, "y2", y2, "stroke", colour)
                .append("/>");
    }

    /** The anchor is "start", "middle" or "end". */
    public void text(double x, double y, String anchor, String text, Object... style) {
        open("text", style, "x", x, "y", y, "text-anchor", anchor);
        out.append('>').append(Text.escape(text)).append("</text>");
    }

    /** Text that reads upwards, centred on the point. */
    void uprightText(double x, double y, String text) {
        text(-y, x, "middle", text, "transform", "rotate(-90)");
    }

    /** Stretches the picture over the rectangle. Where pixels are data, they should not be {@code smooth}. */
    public void picture(Picture picture, double x, double y, double width, double height, boolean smooth) {
        out.append("<image");
        attributes("x", x, "y", y, "width", width, "height", height, "preserveAspectRatio", "none");
        if (!smooth) {
            attributes("style", "image-rendering:optimizeSpeed;image-rendering:pixelated");
        }
        out.append(" href=\"data:image/png;base64,").append(picture.base64()).append("\"/>");
    }

    private StringBuilder open(String name, Object[] style, Object... place) {
        out.append('<').append(name);
        attributes(place);
        attributes(style);
        return out;
    }

    private void attributes(Object... pairs) {
        for (int i = 0; i < pairs.length; i += 2) {
            out.append(' ').append(pairs[i]).append("=\"");
            if (pairs[i + 1] instanceof Double number) {
                appendNumber(out, number);
            } else {
                out.append(Text.escape(pairs[i + 1].toString()));
            }
            out.append('"');
        }
    }

    static StringBuilder appendNumber(StringBuilder to, double value) {
        long hundredths = Math.round(Math.abs(value) * 100);
        to.append(value < 0 ? "-" : "").append(hundredths / 100);
        return hundredths % 100 == 0
                ? to
                : to.append('.').append(hundredths / 10 % 10).append(hundredths % 10);
    }

    /** Roughly, since the reader's font is not known. */
    static double widthOf(String text) {
        return 0.53 * FONT_SIZE * text.length();
    }

    public String finish() {
        return out.append("</svg>\n").toString();
    }
}
