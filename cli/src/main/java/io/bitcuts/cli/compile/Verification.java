package io.bitcuts.cli.compile;

/** Proves each table of a policy, those behind its guards too, and words a failure in terms of the user's rules. */
final class Verification {
    private Verification() {}

    static Optional<String> flaw(CompiledPolicy policy) {
        List<String> flaws = new ArrayList<>();
        for (Space space : Space.values()) {
            List<Entry> entries = policy.rules().entries(space);
            BiConsumer<Table, int[]> prove = (table, positions) -> {
                List<Entry> held = Arrays.stream(positions).mapToObj(entries::get).toList();
                Proof.check((BitCutsTable) table, held.stream().map(Entry::box).toList())
                        .ifPresent(flaw -> flaws.add(Description.title(space) + ": " + subject(policy.rules(), held, flaw) + flaw.reason()));
            };
            prove.accept(policy.table(space), IntStream.range(0, entries.size()).toArray());
            if (policy.fallthrough(space) instanceof Fallthrough guards) {
                guards.forEachTable(prove);
            }
        }
        return flaws.stream().findFirst();
    }

    private static String subject(RuleSet rules, List<Entry> held, Proof.Flaw flaw) {
        if (flaw.position() == Table.NO_MATCH) {
            return "";
        }
        int rule = held.get(flaw.position()).rule();
        return rule == Verdict.NO_RULE
                ? "an implied rule "
                : "rule " + rule + " (line " + rules.rule(rule).line() + ") ";
    }
}
