#!/usr/bin/env bash
# Two-way TCP between two veth pairs under one stateful firewall: through one worker, and through a Linux bridge with
# the kernel's tracker. The generator opens the connections, and rates count the frames that come back.
# Needs root: connections-veth.sh configs/firewall.iptables [SECONDS [ROUNDS]]    CONNECTIONS defaults to 10000.
set -euo pipefail
if [ "${1:-}" != --inside ]; then
  exec unshare --net "$0" --inside "$@"
fi
shift
# shellcheck source=scripts/benchmarks/wire-common.sh
. "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/wire-common.sh"
connections=${CONNECTIONS:-10000}

# outside - wan0 | lan0 - inside
ip link add name outside type veth peer name wan0
ip link add name inside type veth peer name lan0
for name in outside wan0 lan0 inside; do
  ip link set dev $name addrgenmode none
  ip link set dev $name up
done

converse() {
  generate --port af-xdp:outside --port af-xdp:inside --interfaces wan0,lan0 --traffic rules --connections "$connections"
  record_generator "$1" received
  record "$1-opening" "$(json_number "$work/generator.json" perSecond)" 1e6
}

through_bitcuts() {
  start_dataplane --rules "$rules" --interfaces wan0,lan0 --port af-xdp:wan0 --port af-xdp:lan0
  converse bitcuts
  stop_dataplane bitcuts
}

# The bridge runs inside the sender's system call, and so on its core. To iptables, both its ports are the bridge itself,
# so the rules on interfaces match nothing; the generator opens its connections from outside, which needs none of them.
through_kernel() {
  ip link add name switch type bridge mcast_snooping 0 nf_call_iptables 1
  ip link set dev switch addrgenmode none
  for name in wan0 lan0; do
    ip link set dev $name master switch
    bridge link set dev $name learning off
  done
  ip link set dev switch up
  iptables-nft-restore "$rules"
  sysctl -qw net.netfilter.nf_conntrack_checksum=0
  converse kernel
  nft flush ruleset
  ip link delete switch
}

for ((round = 0; round < rounds; round++)); do
  through_bitcuts
  through_kernel
done

echo "veth in copy mode, $connections TCP connections, $(basename "$rules"); medians of $rounds; not a wire rate"
row "Linux bridge and tracker (on the sender's core)" kernel
row "bitcuts, one worker" bitcuts kernel
row "handshakes, Linux (millions a second)" kernel-opening
row "handshakes, bitcuts (millions a second)" bitcuts-opening kernel-opening
