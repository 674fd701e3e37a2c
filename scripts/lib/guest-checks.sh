# What scripts/test-nic asks of a dataplane in the guest. The caller sets work, patience, and ports, which holds the
# spec of each port. Ports pair up in order, and port N is NIC N.
# shellcheck shell=bash disable=SC2154

passed() {
  printf 'ok  %4d s  %s\n' "$SECONDS" "$*"
}

# await WHAT COMMAND..
await() {
  local deadline=$((SECONDS + patience)) tries=0
  until "${@:2}"; do
    ((SECONDS < deadline)) || fail "gave up waiting for $1"
    ((++tries % 25)) || guest dataplane_lives || fail "the dataplane ended during the wait for $1"
    sleep 0.2
  done
}

logged() {
  [[ $(tail -n "+$((${old_lines:-0} + 1))" "$work/shared/dataplane.log") == *"$1"* ]]
}

# Waits until all links are up. From then on only later lines of the log count.
settle() {
  await "readiness" is_ready
  old_lines=$(wc -l <"$work/shared/dataplane.log")
}

# The arguments are further flags. The two workers are on the guest's first two CPUs.
start() {
  old_lines=0
  guest start_dataplane 0-1 "${ports[@]/#/--port=}" "$@"
  await "the dataplane to start" logged 'ready: '
}

# expect_mode PORT TEXT
expect_mode() {
  logged "${ports[$1]%%,*} ($2" || fail "port $1 does not say '$2'"
}

# Sums the series that start so, from the last metrics that the guest saved.
metric() {
  awk -v start="bitcuts_$1" 'index($0, start) == 1 { sum += $NF } END { printf "%d", sum }' "$work/shared/metrics.txt"
}

# metric_is START VALUE
metric_is() {
  guest save_metrics && (($(metric "$1") == $2))
}

is_ready() {
  [[ $(guest get /readyz) == 'HTTP/1.1 200'* ]]
}

# far_end FROM FRAMES [lost]
far_end() {
  "$work/far_end" "tap$1" "tap$(($1 ^ 1))" "$2" "$patience" "${@:3}" || fail "${ports[$1]} does not filter rightly"
}

# Frames cross the pair both ways, and both workers get some.
expect_filtering() {
  local worker before=()
  guest save_metrics
  for worker in 0 1; do
    before+=("$(metric "worker_received_packets_total{cpu=\"$worker\"")")
  done
  far_end "$1" 600
  far_end $(($1 + 1)) 600
  guest save_metrics
  for worker in 0 1; do
    (($(metric "worker_received_packets_total{cpu=\"$worker\"") > before[worker] + 200)) ||
      fail "worker $worker got too few of the frames of ${ports[$1]}"
  done
}

# Pulls the cable of each pair's second port. Frames for it are counted, and none leaves when it is back.
expect_pulled_cables() {
  local first dropped='dropped_packets_total{reason="linkDown"}' before
  settle
  guest save_metrics
  before=$(metric "$dropped")
  for first in "$@"; do
    set_cable $((first + 1)) off
  done
  for first in "$@"; do
    await "a line about the lost link" logged "port ${ports[first + 1]} has no link"
    far_end "$first" 60 lost
  done
  await "the frames to be counted" metric_is "$dropped" $((before + 40 * $#))
  [[ $(guest get /readyz) == 'HTTP/1.1 503'* ]] || fail "/readyz passes without a link"
  for first in "$@"; do
    set_cable $((first + 1)) on
  done
  for first in "$@"; do
    await "a line about the returned link" logged "port ${ports[first + 1]} is back"
    far_end "$first" 30
  done
  settle
}

# expect_return PORT [TEXT]: the log says that the port is back, and frames cross its pair both ways.
expect_return() {
  await "${ports[$1]} to come back" logged "port ${ports[$1]} is back"
  [ $# -eq 1 ] || await "'$2' in the log" logged "$2"
  settle
  far_end "$1" 600
  far_end $(($1 ^ 1)) 600
}

# Stops the dataplane, whose totals must add up.
expect_clean_end() {
  guest stop_dataplane TERM || fail "the dataplane ended with an error"
  jq -e '.received == .permitted + .denied and .permitted == .transmitted + ([.dropped[]] | add)' \
    "$work/shared/totals.json" >/dev/null || fail "the totals do not add up"
}
