package dev.mailrig.assertions;

import dev.mailrig.mime.Email;
import dev.mailrig.mime.internal.HtmlText;
import dev.mailrig.mime.internal.Text;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Attribute;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;

/** Reads a message's HTML, and fetches nothing. */
final class Html {
    private static final Pattern CID = Pattern.compile("(?i)(?:^|[(\"'\\s,])(cid:[^\\s\"'()]+)");

    /** A link, and the words on it. */
    record Link(String label, String url) {
        @Override
        public String toString() {
            return label.equals(url) ? url : Text.quote(label) + " -> " + url;
        }
    }

    private Html() {}

    private static Document visible(String html) {
        Document document = Jsoup.parse(html);
        document.getAllElements().stream().filter(HtmlText::isHidden).toList().forEach(Element::remove);
        return document;
    }

    static String visibleText(String html) {
        return collapse(visible(html).text());
    }

    /** Collapses white space, and drops soft hyphens and zero-width spaces. */
    static String collapse(String text) {
        return text.replaceAll("[\\u00AD\\u200B]", "")
                .replaceAll("[\\s\\h]+", " ")
                .strip();
    }

    static List<Link> links(String html) {
        return visible(html).select("a[href], area[href]").stream()
                .map(anchor -> new Link(
                        label(anchor),
                        anchor.attr("href").replaceAll("[\\t\\r\\n]", "").strip()))
                .filter(link -> !link.url().isEmpty())
                .toList();
    }

    private static String label(Element anchor) {
        return Stream.of(
                        anchor.text(),
                        anchor.attr("aria-label"),
                        anchor.select("[alt]").attr("alt"))
                .map(Html::collapse)
                .filter(label -> !label.isEmpty())
                .findFirst()
                .orElse("");
    }

    /** The text of each element that a CSS selector finds. */
    static List<String> select(Email email, String selector) {
        String html = email.html().orElseThrow(() -> Mismatch.of("an HTML body", "", "there is none", ""));
        return Jsoup.parse(html).select(selector).stream()
                .map(Element::text)
                .map(Html::collapse)
                .toList();
    }

    /** Every cid: URL in an attribute or a style sheet. */
    static List<String> contentIds(Email email) {
        return email.parts("text/html").stream()
                .filter(part -> !part.disposition().orElse("").equals("attachment"))
                .flatMap(part -> Jsoup.parse(part.text()).getAllElements().stream())
                .flatMap(element -> Stream.concat(
                        element.attributes().asList().stream()
                                .filter(attribute -> !Set.of("alt", "title").contains(attribute.getKey()))
                                .map(Attribute::getValue),
                        Stream.of(element.nameIs("style") ? element.data() : "")))
                .flatMap(value -> CID.matcher(value).results())
                .map(match -> match.group(1))
                .distinct()
                .toList();
    }

    /** All text, comments and attribute values, decoded, but no script or style sheet, whose braces mean something else. */
    static List<String> texts(String html) {
        Document document = Jsoup.parse(html);
        return Stream.of(
                        Stream.of(document.text()),
                        document.nodeStream(org.jsoup.nodes.Comment.class)
                                .map(comment -> comment.getData().replaceAll("(?is)<style.*", "")),
                        document.getAllElements().stream()
                                .flatMap(element -> element.attributes().asList().stream())
                                .map(Attribute::getValue))
                .flatMap(Function.identity())
                .toList();
    }
}
