#!/usr/bin/env bash
# Measures the journal's BitCuts beside its baselines, and prints the tables of docs/algorithms.md. Needs jq.
#
#   scripts/benchmarks/algorithms.sh OUT [RULES...] [-- FLAGS OF COMPARE...]
#
# Each rule file gets a report under OUT. The tables cover every report there, so sets can be measured one at a time.
set -euo pipefail

if (($# == 0)) || [[ $1 == -* ]]; then
  echo "usage: $0 OUT [RULES...] [-- FLAGS OF COMPARE...]" >&2
  exit 2
fi
if ! command -v jq >/dev/null; then
  echo "$0 needs jq" >&2
  exit 3
fi
here=$(dirname "$0")
out=$1
shift
files=()
while (($# > 0)) && [[ $1 != -- ]]; do
  files+=("$1")
  shift
done
flags=("${@:2}")

for rules in "${files[@]}"; do
  name=$(basename "$rules")
  "$here/../bitcuts" compare "$rules" --algorithm bitcuts-paper,hypersplit,hypercuts,efficuts,hicuts,hsm \
    --out "$out/$name" "${flags[@]}" >&2
  "$here/../bitcuts" compare "$rules" --algorithm efficuts --set efficuts.grouping=on \
    --out "$out/$name-grouped" "${flags[@]}" >&2
done

jq --slurp --raw-output --from-file "$here/algorithms.jq" "$out"/*/report.json
