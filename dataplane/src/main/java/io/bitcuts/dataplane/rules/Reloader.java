package io.bitcuts.dataplane.rules;

import io.bitcuts.dataplane.watch.FileWatch;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.text.Log;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Loads the rule files again when their {@link FileWatch} says so, on a thread of its own. */
public final class Reloader implements AutoCloseable {
    private static final long POLL_NS = TimeUnit.MILLISECONDS.toNanos(200);

    private final Path file;
    private final FileWatch watch;
    private final Log log;
    private volatile @Nullable Thread thread;
    private volatile boolean closed;

    public Reloader(Path file, RuleSettings settings, Log log) {
        this.file = file;
        this.watch = new FileWatch(new RuleSources(settings), settings.watch(), log::warn);
        this.log = log;
    }

    public void start(RuleControl rules) {
        thread = Thread.ofPlatform().name("bitcuts-reload").daemon().start(() -> {
            try (watch) {
                while (!closed) {
                    watch.poll(System.nanoTime(), (requested, stillWhole) -> reload(rules, requested, stillWhole));
                    LockSupport.parkNanos(POLL_NS);
                }
            }
        });
    }

    private void reload(RuleControl rules, boolean requested, BooleanSupplier stillWhole) {
        try {
            Directions<RuleSet> read = FirstRules.read(file, rules.settings(), log);
            if (stillWhole.getAsBoolean()) {
                rules.loadFiles(read, requested);
            }
        } catch (RuntimeException | OutOfMemoryError refusal) {
            if (!closed && stillWhole.getAsBoolean()) {
                rules.countRefusal();
                log.warn(refusal.getMessage() + "\n" + file + " was not loaded; the running rules stay");
            }
        }
    }

    public void request() {
        watch.request();
        LockSupport.unpark(thread);
    }

    @Override
    public void close() {
        closed = true;
        if (thread == null) {
            watch.close();
        }
    }
}
