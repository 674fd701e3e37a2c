package io.bitcuts.classifier.internal.algorithm;

import io.bitcuts.classifier.BadInputException;
import io.bitcuts.classifier.internal.algorithm.bitcuts.BitCutsBuilder;
import io.bitcuts.classifier.internal.algorithm.dbs.DbsBuilder;
import io.bitcuts.classifier.internal.algorithm.efficuts.EffiCutsBuilder;
import io.bitcuts.classifier.internal.algorithm.groups.GroupsBuilder;
import io.bitcuts.classifier.internal.algorithm.hicuts.HiCutsBuilder;
import io.bitcuts.classifier.internal.algorithm.hsm.HsmBuilder;
import io.bitcuts.classifier.internal.algorithm.hypercuts.HyperCutsBuilder;
import io.bitcuts.classifier.internal.algorithm.hypersplit.HyperSplitBuilder;
import io.bitcuts.classifier.internal.algorithm.linear.LinearTable;
import io.bitcuts.classifier.internal.algorithm.multibit.MultibitBuilder;
import io.bitcuts.classifier.internal.algorithm.paper.PaperBuilder;
import io.bitcuts.classifier.internal.algorithm.precuts.PreCutsBuilder;
import io.bitcuts.classifier.internal.algorithm.tss.TssBuilder;
import io.bitcuts.classifier.internal.table.TableBuilder;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Every algorithm, under the name that users give it. */
public enum Algorithm {
    BITCUTS("bitcuts"),
    BITCUTS_PAPER("bitcuts-paper"),
    BITCUTS_GROUPS("bitcuts-groups"),
    PRECUTS("precuts"),
    DBS("dbs"),
    MULTIBIT_RL("multibit-rl"),
    HICUTS("hicuts"),
    HYPERCUTS("hypercuts"),
    HYPERSPLIT("hypersplit"),
    EFFICUTS("efficuts"),
    HSM("hsm"),
    TSS("tss"),
    LINEAR("linear");

    private final String label;

    Algorithm(String label) {
        this.label = label;
    }

    public static Algorithm named(String name) {
        return Arrays.stream(values())
                .filter(algorithm -> algorithm.label.equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("unknown algorithm '" + name + "'; choose from "
                        + Arrays.stream(values()).map(Algorithm::toString).collect(Collectors.joining(", "))));
    }

    public TableBuilder builder() {
        return switch (this) {
            case BITCUTS -> new BitCutsBuilder();
            case BITCUTS_PAPER -> new PaperBuilder();
            case BITCUTS_GROUPS -> new GroupsBuilder();
            case PRECUTS -> new PreCutsBuilder();
            case DBS -> new DbsBuilder();
            case MULTIBIT_RL -> new MultibitBuilder();
            case HICUTS -> new HiCutsBuilder();
            case HYPERCUTS -> new HyperCutsBuilder();
            case HYPERSPLIT -> new HyperSplitBuilder();
            case EFFICUTS -> new EffiCutsBuilder();
            case HSM -> new HsmBuilder();
            case TSS -> new TssBuilder();
            case LINEAR -> LinearTable::new;
        };
    }

    @Override
    public String toString() {
        return label;
    }
}
