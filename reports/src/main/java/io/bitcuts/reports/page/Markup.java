package io.bitcuts.reports.page;

import io.bitcuts.text.Text;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;

/** Writes HTML and SVG elements, escaping all text. Attributes are given as name, value, name, value. */
final class Markup {
    private final StringBuilder text = new StringBuilder();
    private final Deque<String> open = new ArrayDeque<>();

    Markup open(String tag, Object... attributes) {
        start(tag, attributes).append('>');
        open.push(tag);
        return this;
    }

    Markup close() {
        text.append("</").append(open.pop()).append(">\n");
        return this;
    }

    Markup empty(String tag, Object... attributes) {
        start(tag, attributes).append("/>");
        return this;
    }

    Markup leaf(String tag, String content, Object... attributes) {
        open(tag, attributes);
        text.append(Text.markup(content));
        return close();
    }

    /** Only for markup that ships with the program. */
    Markup trusted(String markup) {
        text.append(markup);
        return this;
    }

    private StringBuilder start(String tag, Object... attributes) {
        text.append('<').append(tag);
        for (int at = 0; at < attributes.length; at += 2) {
            String value = attributes[at + 1] instanceof Double number
                    ? coordinate(number)
                    : Text.markup(attributes[at + 1].toString());
            text.append(' ').append(attributes[at]).append("=\"").append(value).append('"');
        }
        return text;
    }

    static String coordinate(double value) {
        return String.format(Locale.ROOT, "%.1f", value);
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
