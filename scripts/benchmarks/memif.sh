#!/usr/bin/env bash
# One worker on memif beside dpdk-testpmd, under the same generator: memif.sh RULES [SECONDS [ROUNDS]]
# Filtering is set against testpmd's rxonly, and forwarding against its io. The generator sends only permitted frames to
# the two that forward, so both have the same work. A worker that is seldom busy was held back by the generator.
set -euo pipefail
# shellcheck source=scripts/benchmarks/wire-common.sh
. "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/wire-common.sh"
link=net_memif0,socket=bitcuts-benchmark-$$

# start_testpmd MODE
start_testpmd() {
  : >"$work/testpmd.log"
  XDG_RUNTIME_DIR=$work timeout -s KILL $((seconds + 120)) stdbuf -oL dpdk-testpmd "--lcores=(0,1)@$receiver_cpu" \
    --no-huge -m 128 --no-pci --no-shconf --no-telemetry "--vdev=$link,role=server" -- --total-num-mbufs=8192 \
    --forward-mode="$1" --burst=64 --stats-period=1 --disable-link-check >"$work/testpmd.log" 2>&1 &
  testpmd=$!
  await "$work/testpmd.log" RX-packets $testpmd
}

# testpmd may crash when its peer goes, which no longer matters.
stop_testpmd() {
  kill "$testpmd" 2>/dev/null || true
  wait "$testpmd" 2>/dev/null || true
}

# Ends the dataplane, and notes its worker's busy share under load and the share of frames that found no room to leave.
stop_worker() {
  stop_dataplane "$1"
  local totals=$work/dataplane.json
  record "$1-busy" "$(json_number "$totals" busySeconds)" "$(json_number "$totals" activeSeconds)"
  record "$1-drops" "$(json_number "$totals" queueFull)" "$(json_number "$totals" received)"
}

worker_row() {
  awk -v busy="$(median "$1-busy")" -v drops="$(median "$1-drops")" \
    'BEGIN { printf "  its worker was %.0f%% busy, and dropped %.2f%% at a full ring\n", 100 * busy, 100 * drops }'
}

# The bad-case headers that the rules permit.
"$bitcuts" compile "$rules" --leaves "$work/leaves" >/dev/null
grep -v '^#' "$work/leaves" >"$work/headers"
"$bitcuts" classify "$rules" "$work/headers" 2>/dev/null |
  awk 'NR == FNR { permitted[NR] = /permit/; next } permitted[FNR]' - "$work/headers" >"$work/permitted.trace"
client=(--port "dpdk:$link,role=client")

# A full memif ring holds the sender back, so what it sent is what the other side received.
for ((round = 0; round < rounds; round++)); do
  start_testpmd rxonly
  generate "${client[@]}"
  record_generator rxonly sent
  stop_testpmd

  start_dataplane --rules "$rules" --port "dpdk:$link,role=server" --no-forward
  generate "${client[@]}"
  record_generator filter sent
  stop_worker filter

  start_testpmd io
  generate "${client[@]}" --traffic "$work/permitted.trace"
  record_generator io received
  stop_testpmd

  start_dataplane --rules "$rules" --port "dpdk:$link,role=server"
  generate "${client[@]}" --traffic "$work/permitted.trace"
  record_generator forward received
  stop_worker forward
done

echo "memif, 64-byte frames, one core each side, $(basename "$rules"); medians of $rounds; not a wire rate"
row "testpmd receives bad-case frames" rxonly
row "bitcuts receives and filters them" filter rxonly
worker_row filter
row "testpmd sends the permitted ones back" io
row "bitcuts filters them and sends them back" forward io
worker_row forward
