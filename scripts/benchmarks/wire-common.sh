# What the benchmarks of real ports share. Each takes a rule file and, optionally, seconds and rounds.
# shellcheck shell=bash disable=SC2034

rules=${1:?usage: $0 RULES [SECONDS [ROUNDS]]}
seconds=${2:-3}
rounds=${3:-3}
sender_cpu=${SENDER_CPU:-0}
receiver_cpu=${RECEIVER_CPU:-1}
# shellcheck source=scripts/benchmarks/figures.sh
. "$(dirname "${BASH_SOURCE[0]}")/figures.sh"

start_dataplane() {
  : >"$work/dataplane.err"
  "$bitcuts" dataplane --cores "$receiver_cpu" --duration $((seconds + 120)) --json "$@" \
    >"$work/dataplane.json" 2>"$work/dataplane.err" &
  dataplane=$!
  await "$work/dataplane.err" '^ready' $dataplane
}

# Sends 64-byte bad-case frames as fast as it can. Status 1 only says that the device's verdicts were not the rules'.
generate() {
  "$bitcuts" trafficgen --rules "$rules" --cores "$sender_cpu" --duration "$seconds" --warm-up 500ms --drain 100ms --json \
    "$@" >"$work/generator.json" 2>"$work/generator.err" || [ $? -eq 1 ] || { cat "$work/generator.err" >&2; exit 3; }
}

# record_generator NAME sent|received: notes the rate of one of the generator's counts.
record_generator() {
  record "$1" "$(json_number "$work/generator.json" "$2")" "${seconds}e6"
}

# Ends the dataplane, and notes under a name what its worker allocated for each frame.
stop_dataplane() {
  kill "$dataplane"
  wait "$dataplane"
  record "$1-bytes" "$(json_number "$work/dataplane.json" allocatedBytes)" "$(json_number "$work/dataplane.json" received)"
}

# row TEXT NAME [BASE-NAME]: a median in Mpps, its ratio to another, and the bytes allocated for each frame.
row() {
  printf '%-52s %7.3f Mpps' "$1" "$(median "$2")"
  [ -z "${3:-}" ] || awk -v own="$(median "$2")" -v base="$(median "$3")" 'BEGIN { printf "  ratio %.2f", own / base }'
  [ ! -e "$work/$2-bytes.figures" ] || printf '  %.4f B/frame' "$(median "$2-bytes")"
  echo
}
