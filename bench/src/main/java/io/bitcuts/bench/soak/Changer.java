package io.bitcuts.bench.soak;

import io.bitcuts.dataplane.control.ControlClient;
import io.bitcuts.rules.files.DirectionOptions;
import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.format.line.RuleLine;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.text.ByteSources;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;

/** Changes a dataplane's rules where its traffic will notice, and says beforehand what each change will mean. */
final class Changer {
    private final SplittableRandom random = new SplittableRandom(1);
    private final ControlClient client;
    private final Path file;
    private final List<Key> keys;
    private final RuleModel model;
    private RuleRevision asked;
    private volatile RuleRevision acknowledged;
    private long edits;
    private int reloads;
    private long flippedVerdicts;

    Changer(ControlClient client, Path file, List<Key> keys, RuleModel model) {
        this.client = client;
        this.file = file;
        this.keys = keys;
        this.model = model;
        asked = new RuleRevision(model.passes());
        acknowledged = asked;
    }

    /** No frame sent from now on may be classified by anything older. Any thread may ask. */
    RuleRevision acknowledged() {
        return acknowledged;
    }

    void edit() {
        int key = random.nextInt(keys.size());
        int deciding = model.positionOfMatch(key);
        if (deciding <= model.size() && random.nextBoolean()) {
            model.delete(deciding);
            request(() -> client.delete(deciding));
            return;
        }
        int position = 1 + random.nextInt(deciding);
        String rule = (model.passes(key) ? "deny" : "permit") + " ip " + around(key, Family.IPV4.sourceField()) + " "
                + around(key, Family.IPV4.destinationField());
        model.insert(position, RuleLine.parse("soak", rule, Format.ACL));
        request(() -> client.insert(position, rule));
    }

    private String around(int key, int addressField) {
        int length = random.nextInt(16, 33);
        return Network.prefix(Address.of(keys.get(key), addressField), length).value() + "/" + length;
    }

    private void request(Runnable edit) {
        announce();
        edit.run();
        acknowledged = asked;
        edits++;
    }

    void reload() throws IOException {
        model.reload();
        announce();
        try (InputStream bytes = ByteSources.open(file)) {
            client.load(file.toString(), bytes, ReadOptions.DEFAULTS, DirectionOptions.DEFAULTS);
        }
        acknowledged = asked;
        reloads++;
    }

    private void announce() {
        boolean[] passes = model.passes();
        for (int key = 0; key < passes.length; key++) {
            flippedVerdicts += passes[key] == asked.passes(key) ? 0 : 1;
        }
        asked = asked.followedBy(passes);
    }

    SoakResult.Changes result() {
        return new SoakResult.Changes(edits, reloads, flippedVerdicts);
    }
}
