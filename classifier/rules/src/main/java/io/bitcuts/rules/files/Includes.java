package io.bitcuts.rules.files;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.nftables.NftablesFile;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.TextLines;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Finds the files that nftables' {@code include} names. A relative name starts at the folder of the user's own file. */
public final class Includes {
    private static final int TOP_LINES = 20;
    static final int MAX_FILES = 1000;

    private final Path folder;

    Includes(Path folder) {
        this.folder = folder;
    }

    public static Includes beside(Path ruleFile) {
        return new Includes(ruleFile.resolveSibling(""));
    }

    static boolean hasWildcard(String pattern) {
        return pattern.chars().anyMatch(each -> "*?[".indexOf(each) >= 0);
    }

    /** The regular files that a pattern names now, in nft's order. A wildcard passes over hidden names. */
    public List<Path> matching(String pattern) {
        try {
            Path whole = Path.of(pattern);
            List<Path> found = List.of(whole.isAbsolute() ? whole.getRoot() : folder);
            for (Path part : whole) {
                found = found.stream()
                        .flatMap(parent -> children(parent, part.toString()).stream())
                        .limit(MAX_FILES + 1)
                        .toList();
            }
            return found.stream().filter(Files::isRegularFile).toList();
        } catch (IllegalArgumentException malformed) {
            throw new InputException(Tokens.quote(pattern) + " is not a file's name or a pattern", malformed);
        }
    }

    private static List<Path> children(Path parent, String name) {
        if (!hasWildcard(name)) {
            return List.of(name.equals(".") ? parent : parent.resolve(name));
        }
        List<Path> children = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(parent, name)) {
            entries.forEach(children::add);
        } catch (NoSuchFileException | NotDirectoryException none) {
            return List.of();
        } catch (IOException failure) {
            throw new InputException(parent + ": cannot be listed: " + failure, failure);
        }
        return children.stream()
                .filter(child -> name.startsWith(".")
                        || !String.valueOf(child.getFileName()).startsWith("."))
                .sorted()
                .toList();
    }

    /** Every pattern that some text includes, or that its included files do. It closes the text, and reads little of another format's. */
    public Set<String> patternsOf(TextLines text) {
        Set<String> patterns = new LinkedHashSet<>();
        Deque<String> unread = new ArrayDeque<>(patternsIn(text, false));
        while (!unread.isEmpty() && patterns.size() < MAX_FILES) {
            String pattern = unread.removeFirst();
            if (patterns.add(pattern)) {
                unread.addAll(patternsInFilesOf(pattern));
            }
        }
        return patterns;
    }

    private List<String> patternsInFilesOf(String pattern) {
        try {
            return matching(pattern).stream()
                    .flatMap(file -> patternsIn(TextLines.open(file), true).stream())
                    .toList();
        } catch (InputException reportedWhenRead) {
            return List.of();
        }
    }

    private static List<String> patternsIn(TextLines text, boolean known) {
        List<String> patterns = new ArrayList<>();
        try (text) {
            int unknownLines = 0;
            boolean nftables = known;
            for (String line = text.next();
                    line != null && (nftables || unknownLines < TOP_LINES);
                    line = text.next()) {
                nftables = nftables || NftablesFile.recognizes(line.strip());
                unknownLines += line.isBlank() || line.strip().startsWith("#") ? 0 : 1;
                patterns.addAll(nftables ? NftablesFile.includes(line) : List.of());
            }
        }
        return patterns;
    }
}
