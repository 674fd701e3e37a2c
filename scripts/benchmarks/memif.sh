#!/usr/bin/env bash
# One worker filtering on memif, beside dpdk-testpmd merely receiving there: memif.sh RULES [SECONDS [ROUNDS]]
set -euo pipefail
# shellcheck source=scripts/benchmarks/wire-common.sh
. "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/wire-common.sh"
link=net_memif0,socket=bitcuts-benchmark-$$

# start_testpmd ROLE MODE CPU
start_testpmd() {
  : >"$work/$1.log"
  timeout -s KILL $((seconds + 120)) stdbuf -oL dpdk-testpmd "--lcores=(0,1)@$3" --no-huge -m 128 --no-pci --no-shconf \
    --no-telemetry "--vdev=$link,role=$1" -- --total-num-mbufs=8192 --forward-mode="$2" --txpkts=60 --stats-period=1 \
    --disable-link-check >"$work/$1.log" 2>&1 &
  testpmd=$!
  await "$work/$1.log" RX-packets $testpmd
}

# The median of the whole seconds in which testpmd received.
record_testpmd() {
  awk '$1 == "Rx-pps:" && $2 > 0 { print $2 }' "$work/server.log" | sed '1d;$d' >"$work/seconds.figures"
  record "$1" "$(median seconds)" 1e6
}

# Either testpmd may crash when its peer goes, which no longer matters.
stop() {
  kill "$@" 2>/dev/null || true
  wait "$@" 2>/dev/null || true
}

for ((round = 0; round < rounds; round++)); do
  start_testpmd server rxonly "$receiver_cpu"
  receiver=$testpmd
  start_testpmd client txonly "$sender_cpu"
  sleep $((seconds + 1)).2
  record_testpmd testpmd-own
  stop $receiver $testpmd

  start_testpmd server rxonly "$receiver_cpu"
  generate --port "dpdk:$link,role=client"
  record_testpmd testpmd
  stop $testpmd

  start_dataplane --rules "$rules" --port "dpdk:$link,role=server" --no-forward
  generate --port "dpdk:$link,role=client"
  record_dataplane filter

  start_dataplane --rules "$rules" --port "dpdk:$link,role=server"
  generate --port "dpdk:$link,role=client"
  record_dataplane forward
done

record line 14.88
echo "memif, 64-byte frames, one core each side, $(basename "$rules"); medians of $rounds; not a wire rate"
row "testpmd receives from testpmd" testpmd-own
row "testpmd receives bad-case frames" testpmd
row "bitcuts receives and filters them" filter testpmd
row "  against testpmd fed by testpmd" filter testpmd-own
row "  against 10 GbE, 14.88 Mpps" filter line
row "bitcuts filters them and sends them back" forward testpmd
