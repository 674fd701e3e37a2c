#!/usr/bin/env bash
# Times 1,000 single edits at the control API while a worker filters replayed frames, and compares the worker's rate
# afterwards with that on a fresh build of the same rules. Then measures what counting for each rule costs.
#
#   scripts/benchmarks/live-changes.sh [RULES [edits|counting]]
#
# RULES is a ClassBench file (default: 10,000 synthetic rules). EDITS_PER_SECOND (default: 100, at most 1000) paces them.
set -euo pipefail
bitcuts=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../bitcuts
work=$(mktemp -d)
pid=
trap '[ -z "$pid" ] || kill "$pid"; rm -rf "$work"' EXIT
rules=${1:-$work/rules}
part=${2:-all}
# The worker takes the last CPU, and a client that strayed there would time its own wait for a turn.
cpus=$(taskset -cp $$ | sed 's/.*: //')
taskset -cp "${cpus%%[-,]*}" $$ >/dev/null
[ -n "${1:-}" ] || "$bitcuts" synth --kind acl --rules 10000 --seed 1 >"$rules"
"$bitcuts" trafficgen --port "pcap:out=$work/frames.pcap" --rules "$rules" --traffic rules --count 50000 \
  --drain 1ms >/dev/null 2>&1

start() {
  : >"$work/log"
  taskset -c "$cpus" "$bitcuts" dataplane --rules "$rules" --port "replay:$work/frames.pcap" --control "$work/socket" \
    --duration 5m "$@" >/dev/null 2>"$work/log" &
  pid=$!
  until grep -q '^ready' "$work/log"; do
    kill -0 "$pid" || { cat "$work/log" >&2 && pid= && exit 1; }
    sleep 0.1
  done
}

stop() {
  kill "$pid"
  wait "$pid"
  pid=
}

api() { curl -q -sS --fail --noproxy '*' --unix-socket "$work/socket" "${@:2}" "http://localhost/v1/$1"; }

# Prints the first value of each named key of the status.
status() {
  api status | awk -v keys="$*" -F'[ ",:]+' '
    !($2 in value) { value[$2] = $3 }
    END { n = split(keys, key, " "); for (i = 1; i <= n; i++) printf "%s%s", value[key[i]], i < n ? " " : "\n" }'
}

# The median of five half seconds, in Mpps.
rate() {
  for _ in 0 1 2 3 4 5; do
    status received uptimeSeconds
    sleep 0.5
  done | awk 'NR > 1 { printf "%.2f\n", ($1 - frames) / ($2 - time) / 1e6 } { frames = $1; time = $2 }' | sort -n | sed -n 3p
}

# A curl config that deletes a random rule and inserts a random one of the file's, 500 times.
edits() {
  grep '^@' "$rules" | tr '\t\r' '  ' | awk -v socket="$work/socket" '
    function request(method, body) {
      if (sent++) print "next"
      printf "url = \"http://localhost/v1/rules/%d\"\nrequest = %s\n%s", 1 + rand() * (NR - 1), method, body
      printf "unix-socket = \"%s\"\nnoproxy = \"*\"\nfail\noutput = /dev/null\nwrite-out = \"%%{time_total}\\n\"\n", socket
    }
    { rule[NR] = $0 }
    END {
      srand(1)
      for (i = 0; i < 500; i++) {
        request("DELETE", "")
        request("POST", "data-raw = \"" rule[1 + int(rand() * NR)] "\"\n")
      }
    }'
}

if [ "$part" != counting ]; then
  start --state-dir "$work/state"
  edits >"$work/edits"
  before=$(status received uptimeSeconds)
  curl -q -sS --fail-early --rate "${EDITS_PER_SECOND:-100}/s" --config "$work/edits" | sort -n | awk '{ ms[NR] = $1 * 1000 }
    END { printf "%d edits, with a state directory: p50 %.2f ms, p99 %.2f ms, max %.2f ms\n", NR, ms[NR / 2], ms[NR * 0.99], ms[NR] }'
  echo "$before $(status received uptimeSeconds)" | awk '{ printf "during the edits %.2f Mpps\n", ($3 - $1) / ($4 - $2) / 1e6 }'
  until [ "$(status pendingEdits)" = 0 ]; do sleep 0.1; done
  edited=$(rate)
  api rules >"$work/edited"
  api rules --upload-file "$work/edited" >/dev/null
  echo "$edited $(rate)" | awk '{ printf "after the edits %s Mpps, fresh build %s Mpps: ratio %.2f\n", $1, $2, $1 / $2 }'
  stop
fi

if [ "$part" != edits ]; then
  start
  counted=$(rate)
  stop
  start --no-rule-counters
  echo "$counted $(rate)" | awk '{ printf "counting rules %s Mpps, not counting %s Mpps: ratio %.2f\n", $1, $2, $1 / $2 }'
  stop
fi
