#!/usr/bin/env bash
# Prints one table of docs/algorithms-related.md, in Markdown, for the rule files given. Needs jq.
set -euo pipefail

usage() {
  echo "usage: $0 poster|dbs|precuts|updates|rates|multibit|learning RULES.." >&2
  exit 2
}

[ $# -ge 2 ] || usage
table=$1
shift
bitcuts=$(dirname "$0")/../bitcuts
command -v jq >/dev/null || { echo "$0 needs jq: apt-get install jq" >&2; exit 3; }

# Every row of a comparison. A wrong answer fails the script, as it fails compare.
results() {
  "$bitcuts" compare --json "$@" | jq '.results[]'
}

# The same without real timing, for figures that do not depend on it.
counts() {
  results --trace-only --rounds 1 --duration 1ms "$@"
}

# Takes the column titles and a jq filter that turns all rows into one array of cells per line.
markdown() {
  jq --slurp --raw-output --arg titles "$1" '
    def fixed(places): if . == null then "-" else pow(10; places) as $scale | (. * $scale | round) / $scale end;
    def kilobytes: if . == null then "-" else . / 1000 | round end;
    def percent: . * 100 | fixed(1);
    def by_set: . as $rows | reduce .[].rules as $set ([]; if index([$set]) then . else . + [$set] end)
      | .[] as $set | $rows | map(select(.rules == $set));
    ($titles | split("|")) as $head
    | $head, ($head | map("---")), ('"$2"')
    | "| " + (map(tostring) | join(" | ")) + " |"'
}

case $table in
  poster)
    counts --algorithm bitcuts-groups "$@" |
      markdown 'Set|Groups|Coverage %|Average|Worst|KB|Whole table: average|Whole table: KB' '
        .[] | def both(f): .[:2] | map(f | tostring) | join(", ");
        [.rules] + (.details | [(.groupCoverage | length), (.groupCoverage | both(percent)),
          (.groupAverageAccesses | both(fixed(1))), (.groupWorstAccesses | both(.)), (.groupBytes | both(kilobytes))])
        + [(.accessesAvg | fixed(1)), (.tableBytes | kilobytes)]'
    ;;
  dbs)
    {
      counts --algorithm dbs,hicuts,hsm "$@"
      counts --algorithm dbs --set dbs.selection=incremental "$@"
    } | markdown 'Set|KB: swap|incremental|HiCuts|HSM|Average accesses: swap|incremental|HiCuts|HSM' '
      by_set | [.[0].rules] + ([.[0, 3, 1, 2]] | map(.tableBytes | kilobytes) + map(.accessesAvg | fixed(1)))'
    ;;
  precuts)
    counts --algorithm precuts,efficuts --set efficuts.grouping=on "$@" |
      markdown 'Set|Depth|Leaves of up to 8 rules %|KB|EffiCuts KB|Average accesses|EffiCuts accesses' '
        by_set | [.[0].rules, .[0].details.depth, (.[0].details.shareOfLeavesUpTo8Rules | percent)]
        + map(.tableBytes | kilobytes) + map(.accessesAvg | fixed(1))'
    ;;
  updates)
    results --algorithm precuts,tss "$@" |
      markdown 'Set|PreCuts Mpps|PreCuts M updates/s|Lookups per update|TSS Mpps|TSS M updates/s' '
        by_set | [.[0].rules, (.[0] | .lookupMpps, .updatesPerSecond / 1e6, .lookupMpps * 1e6 / .updatesPerSecond
          | fixed(2)), (.[1] | .lookupMpps, .updatesPerSecond / 1e6 | fixed(2))]'
    ;;
  rates)
    results --trace-only --algorithm precuts,efficuts,bitcuts-groups,dbs --set efficuts.grouping=on "$@" |
      markdown 'Set|Mpps: PreCuts|EffiCuts|groups|DBS|Build seconds: PreCuts|EffiCuts|groups|DBS' '
        by_set | [.[0].rules] + map(.lookupMpps | fixed(1)) + map(.buildSeconds | fixed(2))'
    ;;
  multibit)
    # The long budget leaves the rollout count as the only stop, so that the trees are the same on any machine.
    counts --algorithm multibit-rl --time-budget 600s --set multibit-rl.objective=depth "$@" |
      markdown 'Set|Bytes per rule: tree|trie|Worst depth: tree|trie|Average depth: tree|trie' '
        .[] | [.rules] + (.details | [.treeBytesPerRule, .trieBytesPerRule, .treeWorstDepth, .trieWorstDepth,
          .treeAverageDepth, .trieAverageDepth] | map(fixed(1)))'
    ;;
  learning)
    {
      counts --algorithm multibit-rl --time-budget 600s "$@"
      counts --algorithm multibit-rl --time-budget 600s --set multibit-rl.policy=random "$@"
    } | markdown 'Set|Policy|Mean reward at 8 rollouts|40|80|160|320|640|Best reward|Its depth|Its bytes per rule' '
      by_set | to_entries[] | [.value.rules, ["PPO", "random"][.key]] + (.value.details
        | ([.learningCurve[0, 4, 9, 19, 39, 79], .reward] | map(fixed(2))) + [.treeWorstDepth, (.treeBytesPerRule | fixed(1))])'
    ;;
  *) usage ;;
esac
