package dev.mailrig.mime.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.select.NodeFilter;

/** Renders HTML as plain text that keeps its paragraphs, lists and link targets. */
public final class HtmlText implements NodeFilter {
    private static final Pattern HIDING =
            Pattern.compile("(^|;)(display:none|visibility:hidden|(opacity|max-height):0(px)?)($|[;!])");
    private static final Set<String> PARAGRAPHS =
            Set.of("p", "h1", "h2", "h3", "h4", "h5", "h6", "blockquote", "pre", "table", "hr", "dl");
    private static final Set<String> UNSEEN = Set.of("script", "style", "template", "title");
    private static final int DEEPEST_INDENT = 10;

    private final StringBuilder out = new StringBuilder();
    /** For each open list, the number of its next item, or 0 if it is unordered. */
    private final Deque<Integer> lists = new ArrayDeque<>();

    private int owedLineEnds;
    private boolean owedSpace;
    private boolean afterBullet;
    private int preformatted;
    private int linkStart;

    private HtmlText() {}

    public static String of(String html) {
        HtmlText text = new HtmlText();
        Jsoup.parse(html).body().filter(text);
        return text.out.toString().stripTrailing() + '\n';
    }

    /** Whether the element's own attributes keep it from being shown. */
    public static boolean isHidden(Element element) {
        return UNSEEN.contains(element.normalName())
                || element.hasAttr("hidden")
                || HIDING.matcher(String.join("", Ascii.split(Ascii.lower(element.attr("style")), " \t\r\n")))
                        .find();
    }

    @Override
    public FilterResult head(Node node, int depth) {
        if (node instanceof TextNode text) {
            text(text.getWholeText());
        } else if (node instanceof Element element) {
            if (isHidden(element)) {
                return FilterResult.SKIP_ENTIRELY;
            }
            open(element);
        }
        return FilterResult.CONTINUE;
    }

    private void open(Element element) {
        separate(element);
        switch (element.normalName()) {
            case "br" -> owedLineEnds++;
            case "pre" -> preformatted++;
            case "ul" -> lists.push(0);
            case "ol" -> lists.push((int) Math.max(1, Math.min(1_000_000, Ascii.number(element.attr("start")))));
            case "li" -> bullet();
            case "img" -> text(element.attr("alt"));
            case "a" -> linkStart = out.length();
            default -> {}
        }
    }

    @Override
    public FilterResult tail(Node node, int depth) {
        if (node instanceof Element element) {
            switch (element.normalName()) {
                case "pre" -> preformatted--;
                case "ul", "ol" -> lists.pop();
                case "li" -> afterBullet = false;
                case "a" -> target(element.attr("href").trim());
                default -> {}
            }
            separate(element);
        }
        return FilterResult.CONTINUE;
    }

    private void separate(Element element) {
        String name = element.normalName();
        if (name.equals("td") || name.equals("th")) {
            owedSpace = true;
        } else if (!afterBullet && !name.equals("br") && (element.isBlock() || PARAGRAPHS.contains(name))) {
            boolean paragraph =
                    lists.isEmpty() && (PARAGRAPHS.contains(name) || name.equals("ul") || name.equals("ol"));
            owedLineEnds = Math.max(owedLineEnds, paragraph ? 2 : 1);
        }
    }

    private void bullet() {
        int number = lists.isEmpty() ? 0 : lists.peek();
        if (number > 0) {
            lists.push(lists.pop() + 1);
        }
        write("  ".repeat(Math.max(0, Math.min(DEEPEST_INDENT, lists.size() - 1))) + (number > 0 ? number + "." : "-"));
        owedSpace = true;
        afterBullet = true;
    }

    private void target(String href) {
        String label = out.substring(linkStart).trim();
        if (!href.isEmpty() && !href.startsWith("#") && !href.equals(label) && !href.equals("mailto:" + label)) {
            owedSpace = true;
            write('<' + href + '>');
        }
    }

    private void text(String text) {
        if (preformatted > 0) {
            write(text);
            return;
        }
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (Ascii.isWhiteSpace(c) || c == '\u00A0') {
                owedSpace = true;
            } else {
                write(String.valueOf(c));
            }
        }
    }

    private void write(String text) {
        if (!out.isEmpty()) {
            out.append(owedLineEnds > 0 ? "\n".repeat(owedLineEnds) : owedSpace ? " " : "");
        }
        out.append(text);
        owedLineEnds = 0;
        owedSpace = false;
        afterBullet = false;
    }
}
