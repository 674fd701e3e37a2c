package io.bitcuts.dataplane.control;

import io.bitcuts.dataplane.http.Request;
import io.bitcuts.dataplane.http.Response;
import io.bitcuts.dataplane.http.Routes;
import io.bitcuts.dataplane.rules.Change;
import io.bitcuts.dataplane.rules.ChangeOptions;
import io.bitcuts.dataplane.rules.RuleControl;
import io.bitcuts.dataplane.rules.RuleStatistics;
import io.bitcuts.dataplane.rules.RuleTraffic;
import io.bitcuts.dataplane.state.SavedState;
import io.bitcuts.dataplane.status.Monitor;
import io.bitcuts.dataplane.status.Status;
import io.bitcuts.dataplane.takeover.TakeOverRoute;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.listing.RulePrinter;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.text.Limits;
import io.bitcuts.rules.text.TextLines;
import io.bitcuts.shim.HostException;
import io.bitcuts.tables.live.Edit;
import io.bitcuts.tables.live.SetEdit;
import io.bitcuts.text.Units;
import java.io.ByteArrayInputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** The control API, which docs/operating.md describes. */
public final class ControlRoutes implements Routes {
    static final String STATUS = "/v1/status";
    static final String RULES = "/v1/rules";
    static final String COUNTERS = "/v1/counters";
    static final String CONNECTIONS = "/v1/connections";
    static final String SET = "/v1/set";
    static final String DRY_RUN = "dry-run";
    static final String DIRECTION = "direction";
    public static final int MAX_BODY_BYTES = 256_000_000;

    private static final Duration LONGEST_WINDOW = Duration.ofMinutes(1);
    private static final long MAX_RULE_BYTES = 4L * Limits.MAX_LINE_CHARACTERS;

    private final RuleControl rules;
    private final Future<Monitor> started;
    private final ReadOnlyRoutes readOnly;
    private final TakeOverRoute takeOver;

    /** All but dry runs wait for {@code started}. */
    public ControlRoutes(RuleControl rules, Future<Monitor> started, ReadOnlyRoutes readOnly, TakeOverRoute takeOver) {
        this.rules = rules;
        this.started = started;
        this.readOnly = readOnly;
        this.takeOver = takeOver;
    }

    @Override
    public Response apply(Request request) {
        try {
            return route(request);
        } catch (ChangeOptions.Conflict conflict) {
            return refusal(request, Response.PRECONDITION_FAILED, conflict);
        } catch (InputException bad) {
            return refusal(request, Response.BAD_REQUEST, bad);
        } catch (HostException lack) {
            return refusal(request, Response.INSUFFICIENT_STORAGE, lack);
        } catch (InterruptedException | ExecutionException ending) {
            return Response.error(Response.UNAVAILABLE, "the dataplane is stopping");
        }
    }

    private Response refusal(Request request, int status, RuntimeException cause) {
        if (!request.method().equals("GET") && !request.query().containsKey(DRY_RUN)) {
            rules.countRefusal();
        }
        return Response.error(status, String.valueOf(cause.getMessage()));
    }

    private Response route(Request request) throws InterruptedException, ExecutionException {
        String path = request.path();
        String method = request.method();
        if (path.startsWith(RULES + "/")) {
            return method.equals("POST") || method.equals("DELETE") ? edit(request) : onlyAllows("POST, DELETE");
        }
        return switch (path) {
            case STATUS -> method.equals("GET") ? status(request) : onlyAllows("GET");
            case CONNECTIONS -> method.equals("GET") ? connections(request) : onlyAllows("GET");
            case COUNTERS -> method.equals("GET") ? counters(request) : onlyAllows("GET");
            case SET ->
                method.equals("POST") || method.equals("DELETE") ? editSet(request) : onlyAllows("POST, DELETE");
            case TakeOverRoute.PATH -> {
                started.get();
                yield method.equals("GET") || method.equals("POST") ? takeOver.apply(request) : onlyAllows("GET, POST");
            }
            case CaptureRoute.PATH ->
                method.equals("GET") ? CaptureRoute.start(request, started.get(), rules) : onlyAllows("GET");
            case RULES ->
                switch (method) {
                    case "GET" -> listing(request);
                    case "PUT" -> load(request);
                    default -> onlyAllows("GET, PUT");
                };
            default ->
                ReadOnlyRoutes.PATHS.contains(path)
                        ? readOnly.apply(request)
                        : Response.error(
                                Response.NOT_FOUND,
                                "no such route; there are "
                                        + String.join(", ", STATUS, RULES, SET, COUNTERS, CONNECTIONS));
        };
    }

    private static Response onlyAllows(String methods) {
        return Response.error(Response.METHOD_NOT_ALLOWED, "this route takes " + methods)
                .withHeader("allow", methods);
    }

    private Response status(Request request) throws InterruptedException, ExecutionException {
        request.allowParameters(List.of());
        Status status = started.get().status();
        return tagged(Response.json(status), status.rules().revision());
    }

    private Response counters(Request request) throws InterruptedException, ExecutionException {
        request.allowParameters(List.of("busiest", "window", DIRECTION));
        String window = request.query().get("window");
        String busiest = request.query().get("busiest");
        if (window != null && Units.duration(window).compareTo(LONGEST_WINDOW) > 0) {
            throw new InputException("a window lasts at most " + LONGEST_WINDOW.toSeconds() + " s");
        }
        RuleStatistics statistics = started.get().ruleStatistics().get(direction(request));
        RuleTraffic traffic = window == null ? statistics.all() : statistics.during(Units.duration(window));
        if (busiest != null) {
            traffic = RuleStatistics.busiest(traffic, Numbers.parseInt(busiest, Integer.MAX_VALUE, "busiest"));
        }
        return tagged(Response.json(traffic), traffic.revision());
    }

    private Response connections(Request request) throws InterruptedException, ExecutionException {
        request.allowParameters(List.of("from"));
        int from = Numbers.parseInt(request.query().getOrDefault("from", "0"), Integer.MAX_VALUE, "from");
        return Response.json(started.get().connections(from));
    }

    private Response listing(Request request) {
        request.allowParameters(List.of(DIRECTION));
        SavedState current = rules.current();
        Direction direction = direction(request);
        RuleSet list = current.lists().get(direction).toRuleSet();
        // Bare lines could load as the rules of both directions, which a listing never does.
        String text = current.directions().shared()
                ? RuleFiles.plainestText(list, rules.settings().read())
                : RulePrinter.listing(list) + "# These are the rules of the " + direction + " direction.\n";
        return tagged(Response.text(Response.OK, text), current.revision());
    }

    private static Direction direction(Request request) {
        return Direction.named(request.query().getOrDefault(DIRECTION, Direction.FORWARD.toString()));
    }

    private Direction directionToChange(Request request) {
        Direction direction = direction(request);
        if (direction == Direction.REVERSE && rules.current().directions().shared()) {
            throw new InputException(
                    "the reverse direction has no rules of its own; leave out --direction to change both, or load a file with --reverse or --reverse-rules");
        }
        return direction;
    }

    private Response edit(Request request) throws InterruptedException, ExecutionException {
        request.allowParameters(List.of(DRY_RUN, DIRECTION));
        int position = Numbers.parseInt(request.path().substring(RULES.length() + 1), Integer.MAX_VALUE, "position");
        Edit edit = request.method().equals("POST")
                ? Edit.insert(position, text(request, "the rule", MAX_RULE_BYTES))
                : Edit.delete(position);
        Change change = rules.edit(directionToChange(request), edit, options(request));
        return tagged(Response.json(change), change.revision());
    }

    private Response editSet(Request request) throws InterruptedException, ExecutionException {
        request.allowParameters(List.of(LoadRequest.NAME, DRY_RUN));
        String name = request.query().getOrDefault(LoadRequest.NAME, "");
        SetEdit edit =
                SetEdit.parse(request.method().equals("POST"), name, text(request, "the members", MAX_BODY_BYTES));
        Change change = rules.edit(edit, options(request));
        return tagged(Response.json(change), change.revision());
    }

    private static String text(Request request, String what, long mostBytes) {
        StringBuilder text = new StringBuilder();
        try (TextLines lines = TextLines.of(what, new ByteArrayInputStream(request.body()), mostBytes)) {
            for (String line = lines.next(); line != null; line = lines.next()) {
                text.append(line).append('\n');
            }
        }
        return text.toString().strip();
    }

    private Response load(Request request) throws InterruptedException, ExecutionException {
        List<String> known = new ArrayList<>(LoadRequest.PARAMETERS);
        known.addAll(List.of(DIRECTION, DRY_RUN));
        request.allowParameters(known);
        Direction only = request.query().containsKey(DIRECTION) ? directionToChange(request) : null;
        boolean shared = rules.current().directions().shared();
        Change change = rules.load(new LoadRequest(request, rules.settings()).read(only, shared), options(request));
        return tagged(Response.json(change), change.revision());
    }

    private ChangeOptions options(Request request) throws InterruptedException, ExecutionException {
        boolean dryRun = request.flag(DRY_RUN);
        if (!dryRun) {
            started.get();
        }
        return new ChangeOptions(expected(request.ifMatch()), dryRun);
    }

    private static @Nullable String expected(@Nullable String ifMatch) {
        return ifMatch == null || ifMatch.equals("*") ? null : ifMatch.replace("\"", "");
    }

    private static Response tagged(Response response, long revision) {
        return response.withHeader("etag", "\"" + revision + "\"");
    }
}
