package io.bitcuts.reports.page;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.bitcuts.rules.InputException;
import io.bitcuts.text.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/** The folder that takes a report's three files. */
public final class ReportFolder {
    /** Raised when a key changes its meaning. Added keys leave it alone. */
    public static final int VERSION = 1;

    public static final String JSON = "report.json";
    private static final String CSV = "report.csv";
    private static final String HTML = "report.html";

    private final Path folder;

    private ReportFolder(Path folder) {
        this.folder = folder;
    }

    /** Makes the folder and tries it, so that no measurement is spent on a report that cannot be saved. */
    public static ReportFolder prepare(Path folder) {
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Files.delete(Files.createTempFile(folder, ".report", ".tmp"));
        } catch (IOException failure) {
            throw new InputException("cannot write a report in " + folder + ": " + cause(failure), failure);
        }
        for (String name : List.of(JSON, CSV, HTML)) {
            if (Files.isDirectory(folder.resolve(name))) {
                throw new InputException("cannot write " + folder.resolve(name) + ": it is a folder");
            }
        }
        return new ReportFolder(folder);
    }

    private static String cause(IOException failure) {
        return switch (failure) {
            case AccessDeniedException _ -> "permission denied";
            case FileAlreadyExistsException exists -> exists.getFile() + " is not a folder";
            case FileSystemException other when other.getReason() != null -> other.getReason();
            default -> "no file can be made there";
        };
    }

    /** The report as {@code --json} prints it and {@code report.json} holds it. */
    public static String json(Report report) {
        ObjectNode object =
                Json.MAPPER.createObjectNode().put("version", VERSION).put("kind", report.kind());
        object.setAll(Json.MAPPER.<ObjectNode>valueToTree(report));
        return Json.pretty(object);
    }

    /** Writes the files and returns the page's path. */
    public Path write(Report report) throws IOException {
        replace(JSON, json(report) + "\n");
        replace(CSV, report.csv().text());
        replace(HTML, HtmlView.render(report.page()));
        return folder.resolve(HTML);
    }

    /** A full disk or a kill leaves the earlier file whole. */
    private void replace(String name, String text) throws IOException {
        Path draft = folder.resolve("." + name + "." + ProcessHandle.current().pid());
        try {
            Files.write(draft, text.getBytes(StandardCharsets.UTF_8));
            Files.move(draft, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException failure) {
            Files.deleteIfExists(draft);
            throw new IOException("cannot write " + folder.resolve(name) + ": " + failure.getMessage(), failure);
        }
    }
}
