package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One line of a router's configuration or terminal.
 *
 * @param prompt the prompt before it, without its last character; empty if there is none
 * @param text the line without prompt and indentation
 * @param written the words before any comment
 * @param words the same in lower case
 */
record ConfigLine(int number, String prompt, String text, int indent, List<String> written, List<String> words) {
    /** A name may start with a digit, as in {@code 2960-core#}, but a number alone may be the wrapped end of a rule. */
    private static final Pattern PROMPT = Pattern.compile(
            "((?:[a-zA-Z][\\w.:/@-]{0,79}|\\d+(?= ?\\(|[#>](?: ?(?:sh|conf|en)|$))|\\d+[a-zA-Z_-][\\w-]{0,79})"
                    + "(?: (?=\\(conf))?(?:\\([\\w.:/#!@ -]{1,120}\\)){0,2})[#>]");

    private static final Pattern PAGER = Pattern.compile("(?i) ?<?-{2,3} ?more ?-{2,3}>?(?:\ufffd\\[\\d*[a-z])*");
    private static final Set<String> VERBS = Set.of("permit", "deny", "remark", "evaluate", "dynamic");

    static ConfigLine of(int number, String line) {
        Matcher pager = line.contains("--") ? PAGER.matcher(line) : null;
        boolean paged = pager != null && pager.lookingAt();
        String text = (pager != null && paged ? line.substring(pager.end()) : line).strip();
        int indent = paged ? 0 : line.length() - line.stripLeading().length();
        String prompt = "";
        if (text.indexOf('#') > 0 || text.indexOf('>') > 0) {
            Matcher matcher = PROMPT.matcher(text);
            if (matcher.lookingAt()) {
                prompt = matcher.group(1);
                text = text.substring(matcher.end()).strip();
            }
        }
        List<String> written = new ArrayList<>();
        List<String> words = new ArrayList<>();
        for (String word : Tokens.split(text, "")) {
            // A comment starts only with a word, since names may hold its marks.
            if (word.charAt(0) == '!' || word.charAt(0) == '#') {
                break;
            }
            written.add(word);
            words.add(Tokens.lower(word));
        }
        return new ConfigLine(number, prompt, text, indent, written, words);
    }

    String word(int index) {
        return index < words.size() ? words.get(index) : "";
    }

    /** Whether the line starts with these words, which are separated by single spaces. */
    boolean startsWith(String phrase) {
        if (words.isEmpty() || !phrase.startsWith(words.getFirst())) {
            return false;
        }
        List<String> start = Tokens.split(phrase, "");
        return words.size() >= start.size() && words.subList(0, start.size()).equals(start);
    }

    Rule asRule() {
        return new Rule(number, text);
    }

    /** What follows the first words. */
    ConfigLine after(int count) {
        if (count == 0) {
            return this;
        }
        List<String> rest = written.subList(count, written.size());
        return new ConfigLine(number, prompt, String.join(" ", rest), indent, rest, words.subList(count, words.size()));
    }

    boolean isEntry() {
        int at = word(0).equals("sequence") || word(0).equals("seq") ? 1 : 0;
        return VERBS.contains(word(Numbers.isDecimal(word(at)) ? at + 1 : at));
    }

    /** The device that the prompt names. */
    String promptedRouter() {
        String name = Tokens.before(prompt, "( ");
        return name.substring(name.lastIndexOf(':') + 1);
    }

    /** Whether the prompt is that of a block, as in {@code (config-ext-nacl)}. */
    boolean promptsInBlock() {
        return Tokens.lower(prompt).matches(".*\\(conf[a-z]*-.*");
    }
}
