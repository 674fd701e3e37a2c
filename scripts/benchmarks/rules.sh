#!/usr/bin/env bash
# Times the check command, start-up included, on the rule files given, or else on synthetic sets of each kind.
# Usage: scripts/benchmarks/rules.sh [RULES..]    RULE_COUNT sets the size of the synthetic sets (default: 10000).
set -euo pipefail
bitcuts=$(dirname "$0")/../bitcuts
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

if [ $# -eq 0 ]; then
  for kind in acl fw ipc; do
    "$bitcuts" synth --kind "$kind" --rules "${RULE_COUNT:-10000}" >"$work/$kind"
    set -- "$@" "$work/$kind"
  done
fi

TIMEFORMAT='  %R s'
for rules in "$@"; do
  # Status 1 only says that there are findings.
  time { "$bitcuts" check "$rules" || [ $? -eq 1 ]; } | tail -n 1
done
