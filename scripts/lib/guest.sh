# Boots a guest with emulated NICs, and talks to it. Call these inside a network namespace of its own.
# The caller sets root, cache, work, patience, and models, which holds the model of each NIC. NIC N is cabled to tapN.
# shellcheck shell=bash disable=SC2154

add_nic() {
  local number=$1 model=$2 tap_flags=() queues='' features=''
  if [ "$model" = virtio-net-pci ]; then
    tap_flags=(multi_queue)
    queues=,queues=4
    features=,mq=on,rss=on,vectors=10,iommu_platform=on,disable-legacy=on
  fi
  ip tuntap add dev "tap$number" mode tap "${tap_flags[@]}"
  ip link set dev "tap$number" up
  qemu_flags+=(-device "pcie-root-port,id=slot$number,chassis=$((number + 1))"
    -netdev "tap,id=cable$number,ifname=tap$number,script=no,downscript=no,vhost=off$queues"
    -device "$model,id=nic$number,bus=slot$number,netdev=cable$number,romfile=$features")
}

# Hardening and self-tests take much of an emulated guest's time.
quick_kernel='mitigations=off init_on_alloc=0 rodata=off audit=0 cryptomgr.notests transparent_hugepage=never nowatchdog'

# The guest reads the host's time-stamp counter, but cannot measure its rate on a busy host. It would then fall back to
# an emulated timer, which makes every look at the clock slow.
clock_flags() {
  echo "tsc=reliable tsc_early_khz=$(awk '/^cpu MHz/ { printf "%d", $4 * 1000; exit }' /proc/cpuinfo) no_timer_check"
}

# The arguments are the guest's CPUs and the seconds after which it ends, whatever happens.
boot_guest() {
  local tools=$cache/tools number
  mkfifo "$work"/{serial,monitor}.{in,out}
  qemu_flags=(-nodefaults -display none -no-reboot -L "$tools/usr/share/qemu" -L "$tools/usr/share/seabios"
    -accel 'tcg,thread=multi' -machine 'q35,kernel-irqchip=split' -cpu 'Westmere,+rdtscp,+rdrand' -smp "$1" -m 3G
    -device 'intel-iommu,intremap=on' -kernel "$cache/vmlinuz" -initrd "$work/initramfs"
    -append "console=ttyS0 panic=-1 loglevel=5 intel_iommu=on iommu=pt $quick_kernel $(clock_flags)"
    -serial "file:$work/console.log" -serial "pipe:$work/serial" -monitor "pipe:$work/monitor"
    -virtfs 'local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap'
    -virtfs "local,path=${work//,/,,}/shared,mount_tag=shared,security_model=none")
  for number in "${!models[@]}"; do
    add_nic "$number" "${models[number]}"
  done
  exec {to_guest}<>"$work/serial.in" {from_guest}<>"$work/serial.out" {to_monitor}<>"$work/monitor.in"
  LD_LIBRARY_PATH=$tools/usr/lib/x86_64-linux-gnu:$tools/lib/x86_64-linux-gnu \
    QEMU_MODULE_DIR=$tools/usr/lib/x86_64-linux-gnu/qemu \
    setpriv --pdeathsig TERM timeout "$2" "$tools/usr/bin/qemu-system-x86_64" "${qemu_flags[@]}" &
  qemu=$!
  guest_answer
}

stop_guest() {
  [ -z "${qemu:-}" ] || { kill "$qemu" && wait "$qemu"; } 2>/dev/null || true
}

# Prints what the guest's last command prints, and returns its status.
guest_answer() {
  local line part='' deadline=$((SECONDS + patience + 30))
  while [ -e "/proc/$qemu" ] && ((SECONDS < deadline)); do
    if ! IFS= read -r -t 1 -u "$from_guest" line; then
      part+=$line
      continue
    fi
    line=$part$line part=
    [[ $line != '@status '* ]] || return "${line#@status }"
    [ -z "$line" ] || printf '%s\n' "$line"
  done
  echo "test-nic: the guest does not answer" >&2
  return 1
}

# Runs a command in the guest.
guest() {
  echo "${*@Q}" >&"$to_guest"
  guest_answer
}

# set_cable N on|off
set_cable() {
  echo "set_link nic$1 $2" >&"$to_monitor"
}
