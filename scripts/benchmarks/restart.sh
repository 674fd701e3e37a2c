#!/usr/bin/env bash
# How long a wire of AF_XDP ports is dead at a start and at a take-over, by a ping every 11 ms between two namespaces.
# The rules get one in front that permits ICMP. Needs root: restart.sh CLASSBENCH-RULES [SECONDS [ROUNDS]]
set -euo pipefail
if [ "${1:-}" != --inside ]; then
  exec unshare --net --mount "$0" --inside "$@"
fi
shift
# shellcheck source=scripts/benchmarks/wire-common.sh
. "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/wire-common.sh"

# client: near - left | right - near :server
mount -t tmpfs none /run
add_host() {
  ip netns add "$1"
  ip link add name "$2" type veth peer name near address "02:00:00:00:00:0$3" netns "$1"
  ip link set dev "$2" addrgenmode none up
  ip -n "$1" link set dev near addrgenmode none up
  ip -n "$1" addr add "192.0.2.$3/24" dev near
  ip -n "$1" neigh add "192.0.2.$4" lladdr "02:00:00:00:00:0$4" dev near
}
add_host client left 1 2
add_host server right 2 1
{ echo '@0.0.0.0/0 0.0.0.0/0 0 : 65535 0 : 65535 0x01/0xFF' && cat "$rules"; } >"$work/rules"
flags=(--rules "$work/rules" --port af-xdp:left --port af-xdp:right --control "$work/control" --take-over)

# At 10 ms or less ping would spin, and take a CPU from the dataplanes.
start_ping() {
  ip netns exec client ping -D -n -i 0.011 -w 120 192.0.2.2 >"$work/ping" &
  ping=$!
}

for ((round = 0; round < rounds; round++)); do
  start_ping
  started=$EPOCHREALTIME
  start_dataplane "${flags[@]}"
  record ready "$(awk -v from="$started" -v to="$EPOCHREALTIME" 'BEGIN { print to - from }')"
  old=$dataplane
  start_dataplane "${flags[@]}"
  wait "$old"
  sleep "$seconds"
  kill -INT "$ping"
  wait "$ping" || true
  kill "$dataplane"
  wait "$dataplane"
  record first "$(awk -F '[][]' -v from="$started" '/bytes from/ { print $2 - from; exit }' "$work/ping")"
  # The longest silence around a lost answer. One that is merely late is not an outage.
  record gap "$(awk -F '[][= ]' '/bytes from/ {
    if (time && $9 > sequence + 1 && $2 - time > gap) gap = $2 - time
    time = $2; sequence = $9
  } END { print gap * 1000 }' "$work/ping")"
done
printf 'first frame after %.2f s, ready after %.2f s, take-over gap %.0f ms\n' "$(median first)" "$(median ready)" "$(median gap)"
