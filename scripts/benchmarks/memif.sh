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

# The best of testpmd's reports, which come every second or two, once a whole one has been made under load.
record_testpmd() {
  until [ "$(grep -c 'Rx-pps: *[1-9]' "$work/server.log")" -ge 2 ]; do
    kill -0 "$receiver" "$testpmd"
    sleep 0.2
  done
  record "$1" "$(awk '$1 == "Rx-pps:" { print $2 }' "$work/server.log" | sort -n | tail -n 1)" 1e6
}

# Either testpmd may crash when its peer goes, which no longer matters.
stop() {
  kill "$@" 2>/dev/null || true
  wait "$@" 2>/dev/null || true
}

# A full memif ring holds the sender back, so what it sent is what the other side received.
for ((round = 0; round < rounds; round++)); do
  start_testpmd server rxonly "$receiver_cpu"
  receiver=$testpmd
  start_testpmd client txonly "$sender_cpu"
  record_testpmd testpmd-own
  stop $receiver $testpmd

  start_testpmd server rxonly "$receiver_cpu"
  generate --port "dpdk:$link,role=client"
  record_generator testpmd sent
  stop $testpmd

  start_dataplane --rules "$rules" --port "dpdk:$link,role=server" --no-forward
  generate --port "dpdk:$link,role=client"
  record_generator filter sent
  stop_dataplane filter

  start_dataplane --rules "$rules" --port "dpdk:$link,role=server"
  generate --port "dpdk:$link,role=client"
  record_generator forward received
  stop_dataplane forward
done

record line 14.88
echo "memif, 64-byte frames, one core each side, $(basename "$rules"); medians of $rounds; not a wire rate"
row "testpmd receives from testpmd" testpmd-own
row "testpmd receives bad-case frames" testpmd
row "bitcuts receives and filters them" filter testpmd
row "  against testpmd fed by testpmd" filter testpmd-own
row "  against 10 GbE, 14.88 Mpps" filter line
row "bitcuts filters them and sends them back" forward testpmd
