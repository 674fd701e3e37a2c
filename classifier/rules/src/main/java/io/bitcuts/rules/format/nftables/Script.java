package io.bitcuts.rules.format.nftables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.Attachments;
import io.bitcuts.rules.format.chains.Place;
import io.bitcuts.rules.format.chains.ShellSession;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Messages;
import io.bitcuts.rules.text.StoredLines;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Makes statements of a file's lines, following {@code include} and replacing what {@code define} has named. */
final class Script {
    private static final int MAX_NESTING = 32;
    private static final int MAX_INCLUDE_DEPTH = 16;
    private static final int MAX_INCLUDES = 10_000;
    private static final long MAX_TOKENS = 20_000_000;

    /** The file, or braces that are still open. */
    private static final class Scope {
        final List<Statement> statements = new ArrayList<>(1);
        final Map<String, Variable> variables = new HashMap<>(0);
        final List<Token> tokens = new ArrayList<>();
        Place start = Place.at(Messages.NO_LINE);
        int textStart;
        long tokensBefore;
    }

    /** {@code size} counts the tokens inside braces too. */
    private record Variable(List<Token> value, long size) {}

    private final Attachments attachments;
    private final Messages messages;
    private final Deque<Scope> scopes = new ArrayDeque<>(List.of(new Scope()));
    private final StringBuilder source = new StringBuilder();
    private final ShellSession session = new ShellSession();
    private long tokenCount;
    private int includes;
    private int includeDepth;

    private Script(Attachments attachments, Messages messages) {
        this.attachments = attachments;
        this.messages = messages;
    }

    static List<Statement> read(StoredLines lines, Attachments attachments, Messages messages) {
        Script script = new Script(attachments, messages);
        script.add(lines, Place::at);
        messages.throwIfErrors();
        return script.scopes.getFirst().statements;
    }

    private void add(StoredLines lines, IntFunction<Place> places) {
        int depth = scopes.size();
        lines.forEachAsWritten((number, written) -> {
            Place place = places.apply(number);
            String line = written.strip();
            Ruleset.attempt(messages, place, () -> {
                if (!precedesRules(number, line)
                        && !Lexer.split(line, (token, text) -> accept(token, text, place, depth))) {
                    endStatement();
                }
            });
            return true;
        });
        if (scopes.size() > depth) {
            scopes.removeFirst();
            Place open = scopes.getFirst().start;
            throw messages.fatal(
                    open.line(), open.say("a '{' of this statement is never closed; is the file cut short?"));
        }
        Ruleset.attempt(messages, scopes.getFirst().start, this::endStatement);
    }

    /** A prompt, the command that printed the rules, or a title. */
    private boolean precedesRules(int number, String line) {
        if (session.isPrompt(line) || (source.isEmpty() && line.matches("(sudo )?nft .*list .*"))) {
            return true;
        }
        boolean title = source.isEmpty()
                && number == 1
                && !NftablesFile.recognizes(line)
                && line.indexOf('{') < 0
                && Tokens.isTitle(line);
        if (title) {
            messages.warn(number, "skipped as a title: " + Tokens.quote(line));
        }
        return title;
    }

    private void accept(Token token, String written, Place place, int leastDepth) {
        String sign = token.keyword();
        if (sign.equals(";") || sign.equals("}")) {
            endStatement();
            source.append(written);
            if (sign.equals("}")) {
                if (scopes.size() == leastDepth) {
                    throw new InputException("this '}' closes nothing");
                }
                List<Statement> block = scopes.removeFirst().statements;
                scopes.getFirst().tokens.add(new Token("{", false, block));
            }
            return;
        }
        Scope scope = scopes.getFirst();
        if (scope.tokens.isEmpty()) {
            scope.start = place;
            scope.textStart = source.length();
            scope.tokensBefore = tokenCount;
        }
        source.append(written);
        Variable variable = sign.startsWith("$") ? find(token.text().substring(1)) : null;
        tokenCount += variable == null ? 1 : variable.size();
        if (tokenCount > MAX_TOKENS || scopes.size() > MAX_NESTING) {
            throw messages.fatal(
                    place.line(),
                    place.say("the file passes the limit of " + MAX_TOKENS + " words, or of " + MAX_NESTING
                            + " nested braces"));
        }
        if (sign.equals("{")) {
            scopes.addFirst(new Scope());
        } else {
            scope.tokens.addAll(variable == null ? List.of(token) : variable.value());
        }
    }

    private @Nullable Variable find(String name) {
        return scopes.stream()
                .map(scope -> scope.variables.get(name))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private void endStatement() {
        Scope scope = scopes.getFirst();
        List<Token> tokens = List.copyOf(scope.tokens);
        scope.tokens.clear();
        Cursor words = new Cursor(tokens);
        if (words.accept("define", "redefine")) {
            String name = words.text("a name");
            words.expect("=");
            scope.variables.put(name, new Variable(words.rest(), tokenCount - scope.tokensBefore));
        } else if (words.accept("undefine")) {
            String name = words.text("a name");
            scopes.forEach(each -> each.variables.remove(name));
        } else if (words.accept("include")) {
            String pattern = words.text("a file's name");
            words.expectEnd();
            include(pattern, scope.start);
        } else if (!tokens.isEmpty()) {
            scope.statements.add(new Statement(scope.start, tokens, source, scope.textStart, source.length()));
        }
    }

    private void include(String pattern, Place place) {
        for (Attachments.File file : attachments.included(pattern)) {
            if (++includeDepth > MAX_INCLUDE_DEPTH || ++includes > MAX_INCLUDES) {
                throw messages.fatal(
                        place.line(),
                        place.say("includes pass the limit of " + MAX_INCLUDE_DEPTH + " deep or " + MAX_INCLUDES
                                + " in all; does a file include itself?"));
            }
            add(file.lines(), number -> new Place(place.line(), file.name() + ":" + number));
            includeDepth--;
        }
    }
}
