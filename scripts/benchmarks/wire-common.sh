# What the benchmarks of real ports share. Each takes a rule file and, optionally, seconds and rounds.
# shellcheck shell=bash disable=SC2034

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../.." && pwd)
bitcuts=$root/scripts/bitcuts
rules=${1:?usage: $0 RULES [SECONDS [ROUNDS]]}
seconds=${2:-3}
rounds=${3:-3}
sender_cpu=${SENDER_CPU:-0}
receiver_cpu=${RECEIVER_CPU:-1}
export PATH=$PATH:/usr/sbin:/sbin LC_ALL=C
work=$(mktemp -d)
trap 'jobs -p | xargs -r kill 2>/dev/null; wait; rm -rf "$work"' EXIT

# await FILE TEXT PID: waits until that process has written the text there.
await() {
  until grep -q "$2" "$1"; do
    kill -0 "$3" 2>/dev/null || { cat "$1" >&2; exit 3; }
    sleep 0.1
  done
}

# The first number under a key in a JSON file.
json_number() {
  sed -n "s/.*\"$2\" *: *\([0-9.eE+-]*\).*/\1/p" "$1" | sed -n 1p
}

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

# record NAME VALUE [DIVISOR]: notes one round's figure.
record() {
  awk -v value="$2" -v divisor="${3:-1}" 'BEGIN { print value / divisor }' >>"$work/$1.figures"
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

median() {
  sort -g "$work/$1.figures" | awk '{ values[NR] = $1 } END { print values[int((NR + 1) / 2)] }'
}

# row TEXT NAME [BASE-NAME]: a median in Mpps, its ratio to another, and the bytes allocated for each frame.
row() {
  printf '%-52s %7.3f Mpps' "$1" "$(median "$2")"
  [ -z "${3:-}" ] || awk -v own="$(median "$2")" -v base="$(median "$3")" 'BEGIN { printf "  ratio %.2f", own / base }'
  [ ! -e "$work/$2-bytes.figures" ] || printf '  %.4f B/frame' "$(median "$2-bytes")"
  echo
}
