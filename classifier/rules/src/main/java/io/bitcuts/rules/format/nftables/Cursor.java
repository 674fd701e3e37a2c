package io.bitcuts.rules.format.nftables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.syntax.Tokens;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Walks the tokens of one statement. */
final class Cursor {
    private static final Set<String> VERDICTS = Set.of("accept", "drop", "reject", "return", "jump", "goto");

    private final List<Token> tokens;
    private int at;

    Cursor(List<Token> tokens) {
        this.tokens = tokens;
    }

    /** What is inside braces, where line ends mean nothing. */
    static Cursor inside(List<Statement> block) {
        return new Cursor(
                block.size() == 1
                        ? block.getFirst().tokens()
                        : block.stream().flatMap(each -> each.tokens().stream()).toList());
    }

    boolean hasNext() {
        return at < tokens.size();
    }

    int position() {
        return at;
    }

    /** Another cursor at the same place. */
    Cursor fork() {
        Cursor fork = new Cursor(tokens);
        fork.at = at;
        return fork;
    }

    List<Token> rest() {
        return tokens.subList(at, tokens.size());
    }

    Token token(int ahead) {
        return at + ahead < tokens.size() ? tokens.get(at + ahead) : Token.END;
    }

    /** The next keyword, which stays; empty at the end. */
    String peek() {
        return token(0).keyword();
    }

    boolean accept(String... keywords) {
        boolean found = List.of(keywords).contains(peek());
        at += found ? 1 : 0;
        return found;
    }

    void expect(String keyword) {
        if (!accept(keyword)) {
            throw expected("'" + keyword + "'");
        }
    }

    void expectEnd() {
        if (hasNext()) {
            throw new InputException("unexpected " + Tokens.quote(token(0).text()));
        }
    }

    void skip(int count) {
        at = Math.min(tokens.size(), at + count);
    }

    /** Takes a word or a string as it was written. */
    String text(String what) {
        Token token = token(0);
        if (!hasNext() || token.block() != null) {
            throw expected(what);
        }
        if (!token.quoted() && token.text().startsWith("$")) {
            throw new InputException("variable " + Tokens.quote(token.text()) + " has not been defined");
        }
        at++;
        return token.text();
    }

    /** Refuses a verdict, which a missing value would swallow, leaving a rule that seems to decide nothing. */
    String value() {
        if (VERDICTS.contains(peek())) {
            throw new InputException("a field or a value is missing before " + Tokens.quote(peek()));
        }
        return text("a value");
    }

    /** Passes over a statement that tests nothing, unless a missing semicolon has joined another to it. */
    void skipRest() {
        for (; hasNext(); at++) {
            if (Set.of("chain", "set", "elements").contains(peek())) {
                throw new InputException("a ';' is missing before " + Tokens.quote(peek()));
            }
        }
    }

    String keyword(String what) {
        return Tokens.lower(text(what));
    }

    long number(long max, String what) {
        return Literals.number(text(what), max, what);
    }

    /** Takes braces if they come next. */
    @Nullable
    List<Statement> block() {
        List<Statement> block = token(0).block();
        at += block != null ? 1 : 0;
        return block;
    }

    List<Statement> braces() {
        List<Statement> block = block();
        if (block == null) {
            throw expected("'{'");
        }
        return block;
    }

    private InputException expected(String what) {
        return new InputException(
                hasNext()
                        ? "expected " + what + ", not " + Tokens.quote(token(0).text())
                        : "the statement ends where " + what + " should follow");
    }
}
