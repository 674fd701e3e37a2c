# The commands that scripts/test-nic gives its guest. They run in a folder that the host shares.
# shellcheck shell=bash

# The devices lie behind one root port each, so that of number N has bus N + 1.
address_of() {
  printf '0000:%02x:00.0' $(($1 + 1))
}

bind_driver() {
  local address device
  address=$(address_of "$1")
  device=/sys/bus/pci/devices/$address
  [ "$(basename "$(readlink "$device/driver")")" != "$2" ] || return 0
  [ ! -e "$device/driver" ] || echo "$address" >"$device/driver/unbind"
  echo "$2" >"$device/driver_override"
  echo "$address" >/sys/bus/pci/drivers_probe
}

give_to_vfio() {
  bind_driver "$1" vfio-pci
}

# Prepares device N as docs/nic.md advises, under the name nicN.
give_to_kernel() {
  local name=nic$1 found
  bind_driver "$1" "$2"
  found=$(find "/sys/bus/pci/devices/$(address_of "$1")/" -path '*/net/*' -printf %f -quit)
  [ "$found" = "$name" ] || ip link set dev "$found" name "$name"
  ethtool -L "$name" combined 2
  ethtool -K "$name" rxvlan off gro off >/dev/null 2>&1
  ip link set dev "$name" up
}

# DPDK loads every driver in its folder, which is over a hundred, so the guest sees only those that it needs.
hide_other_dpdk_drivers() {
  local folder
  mkdir /run/drivers
  for folder in /usr/lib/x86_64-linux-gnu/dpdk/pmds-*; do
    cp -P "$folder"/librte_{bus_pci,bus_vdev,mempool_ring,net_e1000,net_virtio}.so.* /run/drivers
    mount --bind /run/drivers "$folder"
  done
}

# The host waits for it to be ready, which costs the guest nothing.
start_dataplane() {
  : >dataplane.log
  "$BITCUTS" dataplane --rules wire.acl --cores "$1" --idle backoff --metrics 9100 --duration 30m --json "${@:2}" \
    >totals.json 2>>dataplane.log &
  dataplane=$!
}

dataplane_lives() {
  kill -0 "$dataplane"
}

stop_dataplane() {
  kill -s "$1" "$dataplane"
  wait "$dataplane" 2>/dev/null || [ "$1" = KILL ]
}

# The arguments are the device's two ports and the generator's two.
sweep() {
  "$BITCUTS" bench wire.acl --device-port "$1" --device-port "$2" --generator-port "$3" --generator-port "$4" \
    --workers 1,2 --rounds 1 --traffic wire.trace --duration 2s --device-flag=--idle=backoff \
    --generator-flag=--rate=500pps --out sweep --json >sweep.json 2>sweep.log
}

# Bash's own client starts far sooner than curl does under emulation.
get() {
  local socket
  exec {socket}<>/dev/tcp/127.0.0.1/9100
  printf 'GET %s HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n' "$1" >&"$socket"
  cat <&"$socket"
  exec {socket}>&-
}

# Leaves the answer in a file, since the serial port is slow.
save_metrics() {
  get /metrics >metrics.txt
}

# Each line from the second serial port is a command. Its output goes back on that port, and then "@status N".
serve() {
  local line
  ip link set dev lo up
  echo 256 >/sys/kernel/mm/hugepages/hugepages-2048kB/nr_hugepages
  exec <>/dev/ttyS1 >&0 2>&0
  stty raw -echo
  echo "@status 0"
  while read -r line; do
    eval "$line" </dev/null
    printf '\n@status %d\n' $?
  done
}
