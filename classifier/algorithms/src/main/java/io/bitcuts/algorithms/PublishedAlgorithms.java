package io.bitcuts.algorithms;

import io.bitcuts.algorithms.dbs.DbsBuilder;
import io.bitcuts.algorithms.efficuts.EffiCutsBuilder;
import io.bitcuts.algorithms.groups.GroupsBuilder;
import io.bitcuts.algorithms.hicuts.HiCutsBuilder;
import io.bitcuts.algorithms.hsm.HsmBuilder;
import io.bitcuts.algorithms.hypercuts.HyperCutsBuilder;
import io.bitcuts.algorithms.hypersplit.HyperSplitBuilder;
import io.bitcuts.algorithms.multibit.MultibitBuilder;
import io.bitcuts.algorithms.paper.PaperBuilder;
import io.bitcuts.algorithms.precuts.PreCutsBuilder;
import io.bitcuts.algorithms.tss.TssBuilder;
import io.bitcuts.tables.policy.Algorithm;
import java.util.List;

/** The papers' algorithms and their baselines. */
public final class PublishedAlgorithms implements Algorithm.Provider {
    private static final List<Algorithm> ALL = List.of(
            new Algorithm("bitcuts-paper", PaperBuilder::new),
            new Algorithm("bitcuts-groups", GroupsBuilder::new),
            new Algorithm("precuts", PreCutsBuilder::new),
            new Algorithm("dbs", DbsBuilder::new),
            new Algorithm("multibit-rl", MultibitBuilder::new),
            new Algorithm("hicuts", HiCutsBuilder::new),
            new Algorithm("hypercuts", HyperCutsBuilder::new),
            new Algorithm("hypersplit", HyperSplitBuilder::new),
            new Algorithm("efficuts", EffiCutsBuilder::new),
            new Algorithm("hsm", HsmBuilder::new),
            new Algorithm("tss", TssBuilder::new));

    @Override
    public List<Algorithm> algorithms() {
        return ALL;
    }
}
