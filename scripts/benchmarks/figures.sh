# A scratch folder for a benchmark, and the figures of its rounds.
# shellcheck shell=bash disable=SC2034

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../.." && pwd)
bitcuts=$root/scripts/bitcuts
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

# record NAME VALUE [DIVISOR]: notes one round's figure.
record() {
  awk -v value="$2" -v divisor="${3:-1}" 'BEGIN { print value / divisor }' >>"$work/$1.figures"
}

median() {
  sort -g "$work/$1.figures" | awk '{ values[NR] = $1 } END { print values[int((NR + 1) / 2)] }'
}
