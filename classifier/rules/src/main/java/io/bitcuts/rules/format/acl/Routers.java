package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.syntax.Tokens;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Keeps apart the devices of a file, by their prompts and host names, and the versions of one list. Lists of one name
 * that stay in {@link #lists} are rivals, and cannot be chosen unless they agree.
 */
final class Routers {
    private static final Pattern START_OF_DUMP =
            Pattern.compile("(?i)! ?command: show (running|startup)-config|!rancid-content-type");

    private final Set<AccessList> lists = new LinkedHashSet<>();
    private final Map<String, Router> byPrompt = new HashMap<>();
    private final Set<AccessList> shownByThisCommand = new HashSet<>();
    private Router router = new Router();
    private String prompt = "";
    private boolean hasHostname;
    private boolean showing;
    private boolean filtered;

    Router current() {
        return router;
    }

    List<AccessList> lists() {
        return List.copyOf(lists);
    }

    /** Sees every line outside banners. */
    void follow(ConfigLine line) {
        if (!line.prompt().isEmpty()) {
            followPrompt(line);
        } else if (line.startsWith("current configuration")
                || line.startsWith(": saved")
                || (Keywords.among(line.word(0), "asa pix fwsm")
                        && line.word(1).equals("version")
                        && !router.lists.isEmpty())
                || (line.words().isEmpty() && START_OF_DUMP.matcher(line.text()).lookingAt())) {
            startAnother();
        } else if (Keywords.among(line.word(0), "hostname switchname")
                && line.words().size() == 2) {
            if (hasHostname && !showing) {
                startAnother();
            }
            hasHostname = true;
        }
    }

    private void followPrompt(ConfigLine line) {
        String name = line.promptedRouter();
        if (!prompt.isEmpty() && !name.equals(prompt)) {
            router = byPrompt.getOrDefault(name, new Router());
            hasHostname = false;
        }
        byPrompt.put(name, router);
        // The next prompt will have the new name.
        prompt = line.word(0).matches("host(name)?|switchname") ? "" : name;
        showing = Keywords.among(line.word(line.word(0).equals("do") ? 1 : 0), "sh sho show more");
        filtered = Tokens.lower(line.text()).matches(".*\\| *(i|e|g).*");
        shownByThisCommand.clear();
    }

    private void startAnother() {
        if (!router.lists.isEmpty() || hasHostname) {
            router = new Router();
            byPrompt.put(prompt, router);
        }
        hasHostname = false;
    }

    /** The list that takes the lines under a heading. What a router shows replaces what was typed at it before. */
    AccessList open(Heading heading, int line) {
        Router.ListKey key = new Router.ListKey(heading);
        AccessList list = router.lists.get(key);
        boolean anew = heading.form() == Heading.Form.SHOWN || (showing && !shownByThisCommand.contains(list));
        if (list == null || anew) {
            if (list != null && showing && !filtered && !shownByThisCommand.contains(list)) {
                lists.remove(list);
            }
            list = new AccessList(heading, line, router);
            list.filtered = showing && filtered && heading.form() != Heading.Form.ONE_LINE;
            router.lists.put(key, list);
            lists.add(list);
        }
        if (showing) {
            shownByThisCommand.add(list);
        }
        list.namedAgainBy(heading);
        return list;
    }

    void remove(Router.ListKey key) {
        lists.remove(router.lists.remove(key));
    }
}
