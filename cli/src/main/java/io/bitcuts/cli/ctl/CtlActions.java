package io.bitcuts.cli.ctl;

import io.bitcuts.dataplane.control.ControlClient;
import io.bitcuts.dataplane.rules.Change;
import io.bitcuts.dataplane.status.StatusText;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.DirectionOptions;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.text.ByteSources;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Turns an action and its arguments into a call of the control API. */
record CtlActions(
        ControlClient client, CtlPrinter printer, CaptureFlags capture, String action, List<String> arguments) {
    /** The options are for {@code load}. */
    void run(ReadOptions options, DirectionOptions directions) throws IOException {
        if (!action.equalsIgnoreCase("load") && !directions.equals(DirectionOptions.DEFAULTS)) {
            throw new InputException(
                    "--reverse, --reverse-rules and --interfaces are for load; " + action + " takes --direction");
        }
        if (capture.given() && !action.equalsIgnoreCase("capture")) {
            throw new InputException("--denied, --rule and --count are for capture");
        }
        switch (action.toLowerCase(Locale.ROOT)) {
            case "capture" -> capture.capture(taking(0, ""), printer.err());
            case "status" -> printer.print(taking(0, "").status(), StatusText::lines);
            case "counters" -> printer.counters(taking(0, "").counters());
            case "connections" -> ConnectionList.print(taking(0, ""), printer.out(), printer.json());
            case "rules" -> rules();
            case "load" -> load(options, directions);
            case "insert" -> insert();
            case "set" -> editSet();
            case "delete" -> {
                Change change = taking(1, " POSITION").delete(position());
                printer.change("deleted rule " + position(), change);
            }
            default ->
                throw new InputException("unknown action '" + action
                        + "'; choose from status, rules, counters, connections, load, insert, delete, set, capture");
        }
    }

    private ControlClient taking(int count, String usage) {
        if (arguments.size() != count) {
            throw new InputException("write: bitcuts ctl --control SOCKET " + action + usage);
        }
        return client;
    }

    private int position() {
        return Numbers.parseInt(arguments.getFirst(), Integer.MAX_VALUE, "position");
    }

    private void rules() {
        taking(0, "");
        if (printer.json()) {
            printer.counters(client.counters());
        } else {
            printer.out().print(client.rules());
        }
    }

    private void load(ReadOptions options, DirectionOptions directions) throws IOException {
        taking(1, " FILE");
        String file = arguments.getFirst();
        String name = file.equals("-") ? "standard input" : file;
        try (InputStream bytes = file.equals("-") ? System.in : ByteSources.open(Path.of(file))) {
            printer.change("loaded " + name, client.load(name, bytes, options, directions));
        }
    }

    private void editSet() {
        boolean adding = !arguments.isEmpty() && arguments.getFirst().equalsIgnoreCase("add");
        boolean known = adding || (!arguments.isEmpty() && arguments.getFirst().equalsIgnoreCase("delete"));
        taking(known ? Math.max(3, arguments.size()) : -1, " add|delete SET MEMBER..");
        Change change = client.editSet(adding, arguments.get(1), arguments.subList(2, arguments.size()));
        printer.change((adding ? "added to " : "deleted from ") + arguments.get(1), change);
    }

    /** A rule may come as one argument or as many. */
    private void insert() {
        taking(Math.max(2, arguments.size()), " POSITION RULE");
        String rule = String.join(" ", arguments.subList(1, arguments.size()));
        printer.change("inserted rule " + position(), client.insert(position(), rule));
    }
}
