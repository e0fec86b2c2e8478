package life.report;

import static life.report.draw.Text.escape;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import life.report.draw.Svg;
import life.report.draw.Text;
import life.summary.CommandResult;
import life.summary.Origin;
import life.summary.Verdict;

/** One self-contained HTML page. Every argument is plain text and is escaped here, but for the drawings. */
final class Page {
    private static final String STYLE = """
            :root{color-scheme:light}
            body{font:15px/1.5 Helvetica,Arial,sans-serif;color:#1f2933;background:#fff;max-width:900px;
            margin:36px auto;padding:0 20px;overflow-wrap:anywhere}
            h1{font-size:27px;line-height:1.25;margin:4px 0 12px}
            h2{font-size:19px;margin:36px 0 12px;padding-bottom:4px;border-bottom:1px solid #cbd2d9;break-after:avoid}
            .kind,figcaption,.note,dt{color:#52606d;font-size:13px}
            .kind{margin:0}
            .lead{font-size:17px;margin:0 0 10px}
            .warnings{border-left:4px solid #c77700;background:#fff6e5;padding:10px 16px;margin:16px 0}
            .warnings ul{margin:4px 0 0;padding-left:20px}
            .warnings li{white-space:pre-line}
            dl{display:flex;flex-wrap:wrap;gap:10px;margin:18px 0}
            dl div{flex:1 1 120px;border:1px solid #cbd2d9;border-radius:6px;padding:8px 12px}
            dd{margin:0;font-size:21px;font-weight:bold}
            figure{margin:18px 0;break-inside:avoid}
            figcaption{margin-top:6px}
            svg{display:block;width:100%;height:auto}
            h3{font-size:14px;margin:10px 0 4px}
            .panels{display:flex;flex-wrap:wrap;justify-content:space-evenly;align-items:center;background:#000}
            .panels svg,.key svg{width:auto;max-width:100%}
            .key{display:flex;justify-content:center}
            .wide{overflow-x:auto}
            summary{font-size:19px;font-weight:bold;margin:36px 0 12px;cursor:pointer}
            .pair{display:grid;grid-template-columns:1fr 1fr;gap:20px;align-items:start}
            .pair svg{margin:0}
            table{border-collapse:collapse;width:100%;font-size:13px;margin:12px 0;font-variant-numeric:tabular-nums}
            th,td{text-align:left;vertical-align:top;padding:3px 12px 3px 0;border-bottom:1px solid #e6e9ed}
            th{border-color:#9aa5b1}
            th,td:first-child,.numbers td{overflow-wrap:normal}
            tr,dl,.warnings{break-inside:avoid}
            .numbers th+th,.numbers td+td{text-align:right}
            .inputs td+td{min-width:180px}
            .inputs td+td+td{min-width:0;white-space:nowrap}
            .facts{columns:3 220px;gap:28px;font-size:13px;padding:0;list-style:none}
            .facts li{display:flex;justify-content:space-between;gap:12px;padding:3px 0;
            border-bottom:1px solid #e6e9ed;break-inside:avoid}
            .facts span{color:#52606d;flex:none}
            .matrix{overflow-x:auto}
            .matrix svg{width:auto;margin:auto}
            .names td:first-child{overflow-wrap:anywhere;min-width:170px} .card .pair{margin-top:8px}
            .card{break-inside:avoid;margin:20px 0} .card .note{margin:0 0 6px}
            .card .panels{flex-wrap:nowrap} .card .panels svg{min-width:0;max-height:210px}
            .references{font-size:13px;padding-left:20px}
            @media screen and (max-width:640px){.pair{grid-template-columns:1fr}}
            @page{margin:16mm}
            @media print{.save{display:none}body{margin:0;padding:0;max-width:none;zoom:.78;print-color-adjust:exact}}
            """;

    private final StringBuilder out = new StringBuilder(1 << 16);
    private final CommandResult<?> summary;
    private final Origin origin;
    private int figures;

    /** Opens with the headline, then the bad news and the warnings, and only then a paragraph of figures. */
    Page(CommandResult<?> summary, Origin origin, Verdict verdict, String lead) {
        this.summary = summary;
        this.origin = origin;
        out.append("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"/>\n");
        out.append("<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\"/>\n");
        out.append("<link rel=\"icon\" href=\"data:,\"/>\n");
        element("title", "", "life " + summary.command() + ": " + verdict.headline());
        out.append("<style>\n").append(STYLE).append("</style></head><body>\n");
        element("p", "kind", "Linear Fascicle Evaluation · life " + summary.command());
        element("h1", "", verdict.headline());
        alert("Read this first", verdict.badNews());
        alert(Text.count(summary.warnings().size(), "warning"), summary.warnings());
        element("p", "lead", lead);
    }

    private void alert(String title, List<String> sentences) {
        if (!sentences.isEmpty()) {
            open("div", "warnings");
            element("strong", "", title);
            list("ul", "", sentences);
            out.append("</div>\n");
        }
    }

    void heading(String text) {
        element("h2", "", text);
    }

    void note(String text) {
        element("p", "note", text);
    }

    /** The main figures: names and values in turn. */
    void tiles(List<String> pairs) {
        out.append("<dl>");
        for (int i = 0; i < pairs.size(); i += 2) {
            out.append("<div>");
            element("dt", "", pairs.get(i));
            element("dd", "", pairs.get(i + 1));
            out.append("</div>");
        }
        out.append("</dl>\n");
    }

    /** Drawings one above another. */
    void figure(String caption, String... drawings) {
        figure("stack", caption, drawings);
    }

    /** Drawings two abreast. */
    void charts(String caption, String... drawings) {
        figure("pair", caption, drawings);
    }

    private void figure(String layout, String caption, String[] drawings) {
        out.append("<figure>");
        open("div", layout);
        for (String drawing : drawings) {
            out.append(drawing);
        }
        out.append("</div><figcaption><b>Figure ").append(++figures).append(".</b> ");
        out.append(escape(caption)).append("<span class=\"save\"> Save as SVG:");
        for (int i = 0; i < drawings.length; i++) {
            String name = figures + (drawings.length > 1 ? Character.toString('a' + i) : "");
            byte[] file = Svg.gathered(drawings[i]).getBytes(StandardCharsets.UTF_8);
            out.append(" <a download=\"figure-" + name + ".svg\" href=\"data:image/svg+xml;base64,");
            out.append(Base64.getEncoder().encodeToString(file)).append("\">" + name + "</a>");
        }
        out.append("</span></figcaption></figure>\n");
    }

    /** One of many like items: a row of pictures, and charts below it. */
    void card(String title, String note, List<String> pictures, List<String> charts) {
        open("section", "card");
        element("h3", "", title);
        note(note);
        out.append("<div class=\"panels\">" + String.join("", pictures) + "</div><div class=\"pair\">"
                + String.join("", charts) + "</div></section>\n");
    }

    /** A table of names with numbers beside them. */
    void table(Table table) {
        table("numbers", table);
    }

    void table(String style, Table table) {
        open("div", "wide");
        open("table", style);
        for (int row = 0; row < table.rows.size(); row++) {
            out.append("<tr>");
            for (String cell : table.rows.get(row)) {
                element(row == 0 ? "th" : "td", "", cell);
            }
            out.append("</tr>");
        }
        out.append("</table></div>\n");
    }

    /** What is added after the methods is folded away. */
    Page methods(String methods, List<String> references) {
        heading("Methods");
        element("p", "", methods);
        list("ul", "references", references);
        out.append("<details><summary>Inputs, options and computing details</summary>\n");
        return this;
    }

    /** Closes with the inputs and the options, and returns the page. */
    String finish() {
        heading("Inputs");
        var inputs = new Table("Input", "Path", "Size", "Checksum");
        origin.inputs()
                .forEach((role, input) ->
                        inputs.row(role, input.path(), Text.bytes((double) input.bytes()), input.checksum()));
        table("inputs", inputs);
        facts("Options", origin.options().toJson());
        summary.seconds().ifPresent(seconds -> facts("Seconds taken", seconds));
        return out.append("</details></body></html>\n").toString();
    }

    private void facts(String heading, Map<String, ?> facts) {
        heading(heading);
        open("ul", "facts");
        for (Map.Entry<?, ?> fact : facts.entrySet()) {
            out.append("<li>");
            element("span", "", String.valueOf(fact.getKey()));
            out.append(escape(readable(fact.getValue()))).append("</li>");
        }
        out.append("</ul>\n");
    }

    static String readable(Object value) {
        return value instanceof Double number ? Text.number(number, 6) : value.toString();
    }

    private void list(String tag, String style, List<?> items) {
        open(tag, style);
        for (Object item : items) {
            element("li", "", String.valueOf(item));
        }
        out.append("</").append(tag).append(">\n");
    }

    private void open(String tag, String style) {
        out.append('<').append(tag);
        if (!style.isEmpty()) {
            out.append(" class=\"").append(style).append('"');
        }
        out.append('>');
    }

    private void element(String tag, String style, String text) {
        open(tag, style);
        out.append(escape(text)).append("</").append(tag).append(">\n");
    }
}
