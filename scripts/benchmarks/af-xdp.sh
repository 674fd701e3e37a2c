#!/usr/bin/env bash
# One worker filtering between two veth pairs, beside the same path with one permit-all rule, and beside a Linux bridge
# with the same rules in nftables. Rates count the frames that come back, so choose rules that end by permitting all.
# Needs root: af-xdp.sh CLASSBENCH-RULES [SECONDS [ROUNDS]]
set -euo pipefail
if [ "${1:-}" != --inside ]; then
  exec unshare --net "$0" --inside "$@"
fi
shift
# shellcheck source=scripts/benchmarks/wire-common.sh
. "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/wire-common.sh"

# send - left | right - return
ip link add name send type veth peer name left
ip link add name return type veth peer name right
for name in send left right return; do
  ip link set dev $name addrgenmode none
  ip link set dev $name up
done
echo '@0.0.0.0/0 0.0.0.0/0 0 : 65535 0 : 65535 0x00/0x00' >"$work/permit-all.rules"

# Rule for rule, in order, as ClassBench means them: each permits, and the rest is dropped.
to_nftables() {
  echo 'table bridge filter { chain forward { type filter hook forward priority 0; policy drop;'
  tr -d '@\r' <"$rules" | awk 'NF >= 9 {
    split($9, protocol, "/")
    rule = "ip saddr " $1 " ip daddr " $2
    if (protocol[2] != "0x00") rule = rule " ip protocol " protocol[1]
    if ($3 != 0 || $5 != 65535) rule = rule " th sport " ($3 == $5 ? $3 : $3 "-" $5)
    if ($6 != 0 || $8 != 65535) rule = rule " th dport " ($6 == $8 ? $6 : $6 "-" $8)
    print rule " accept"
  }'
  printf '}\n}\n'
}

through_bitcuts() {
  start_dataplane --rules "$2" --port af-xdp:left --port af-xdp:right
  generate --port af-xdp:send --port af-xdp:return
  record_generator "$1" received
  stop_dataplane "$1"
}

# The bridge runs inside the sender's system call, so it judges every frame sent, and on the sender's core.
through_kernel() {
  ip link add name switch type bridge mcast_snooping 0
  ip link set dev switch addrgenmode none
  ip link set dev left master switch
  ip link set dev right master switch
  ip link set dev switch up
  [ "$1" != nftables ] || to_nftables | nft -f -
  generate --port af-xdp:send --port af-xdp:return
  record_generator "$1" received
  nft flush ruleset
  ip link delete switch
}

for ((round = 0; round < rounds; round++)); do
  through_bitcuts permit-all "$work/permit-all.rules"
  through_bitcuts filter "$rules"
  through_kernel bridge
  through_kernel nftables
done

echo "veth in copy mode, 64-byte bad-case frames, $(basename "$rules"); medians of $rounds; not a wire rate"
row "bitcuts, one permit-all rule" permit-all
row "bitcuts, the rules" filter permit-all
row "Linux bridge, no rules (on the sender's core)" bridge
row "Linux bridge, the rules in nftables (likewise)" nftables
row "bitcuts against nftables" filter nftables
