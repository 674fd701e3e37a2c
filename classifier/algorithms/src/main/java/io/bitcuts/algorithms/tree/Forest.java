package io.bitcuts.algorithms.tree;

import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.algorithms.common.RuleStore;
import io.bitcuts.algorithms.common.TableBuffer;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** The state of one build of a {@link TreeTable}. */
public final class Forest {
    /** The values of the BitCuts paper's evaluation, for every algorithm in it. */
    private static final int DEFAULT_BINTH = 8;

    private static final double DEFAULT_SPFAC = 4;

    private final Family family;
    private final BuildLimits limits;
    private final TableBuffer buffer;
    private final int binth;
    private final List<TreeTable.Root> roots = new ArrayList<>();
    private final DoubleStream.Builder spreadOut = DoubleStream.builder();
    private final Map<String, Object> parameters = new LinkedHashMap<>();

    public Forest(String algorithm, Family family, List<Box> boxes, BuildOptions options) {
        this.family = family;
        this.limits = new BuildLimits(algorithm, options);
        this.buffer = new TableBuffer(limits);
        this.binth = options.binth().orElse(DEFAULT_BINTH);
        parameters.put("binth", binth);
        RuleStore.write(buffer, family, boxes);
    }

    public Family family() {
        return family;
    }

    public BuildLimits limits() {
        return limits;
    }

    public TableBuffer buffer() {
        return buffer;
    }

    public int binth() {
        return binth;
    }

    /** The space factor, which the table then names among its parameters. */
    public double useSpfac() {
        double spfac = limits.options().spfac().orElse(DEFAULT_SPFAC);
        parameters.put("spfac", spfac);
        return spfac;
    }

    public void noteSwitch(String name, boolean on) {
        parameters.put(name, on ? "on" : "off");
    }

    public void noteCut(int rules, int rulesOfFullestChild) {
        spreadOut.add((double) rulesOfFullestChild / rules);
    }

    public void addTree(int root, int firstPosition) {
        roots.add(new TreeTable.Root(root, firstPosition));
    }

    public Table finish() {
        roots.sort(Comparator.comparingInt(TreeTable.Root::firstPosition));
        return new TreeTable(family, buffer, roots, spreadOut.build().toArray(), parameters);
    }
}
