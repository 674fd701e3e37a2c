# Gets QEMU and a guest kernel from Debian's archive, and makes the guest's first file system.
# Packages are unpacked into the folder $cache and never installed. The caller sets root and cache.
# shellcheck shell=bash disable=SC2154

# The folders and files of the kernel's package that hold the guest's drivers and what those need.
guest_modules=(drivers/{dca,i2c/algos,iommu,pps,ptp,vfio,virtio} drivers/net/{virtio_net,net_failover}.ko.xz
  drivers/net/ethernet/intel/igb fs/{9p,netfs} net/{9p,core} virt)

private_apt() {
  local program=$1
  shift
  "$program" -q -o "Dir::Etc::SourceList=$cache/apt/sources.list" -o Dir::Etc::SourceParts=- \
    -o "Dir::State::Lists=$cache/apt/lists" -o "Dir::Cache=$cache/apt" -o APT::Sandbox::User=root \
    -o Debug::NoLocking=true -o Acquire::Languages=none -o Acquire::Retries=3 "$@"
}

# Only backports has a QEMU with igb for Debian 12, and a kernel with zero-copy on igb and virtio_net.
list_packages() {
  local suite
  mkdir -p "$cache"/apt/{lists,archives}/partial
  for suite in $(printf '%s\n' "$1" "$1-backports" trixie-backports | sort -u); do
    echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] http://deb.debian.org/debian $suite main"
  done >"$cache/apt/sources.list"
  private_apt apt-get update --error-on=any
}

# Also takes the libraries that this host lacks.
unpack_qemu() {
  local release=$1 package
  [ "$release" != bookworm ] || release=bookworm-backports
  private_apt apt-get install -y --download-only --reinstall --no-install-recommends -t "$release" \
    qemu-system-x86 qemu-system-common qemu-system-data seabios
  (cd "$cache/apt/archives" && private_apt apt-get download busybox-static)
  for package in "$cache"/apt/archives/*.deb; do
    dpkg-deb -x "$package" "$cache/tools"
  done
}

unpack_kernel() {
  local version
  version=$(private_apt apt-cache depends linux-image-amd64/trixie-backports | sed -n 's/.*Depends: linux-image-//p')
  mkdir -p "$cache/kernel"
  (
    cd "$cache/kernel" || exit
    private_apt apt-get download "linux-binary-$version" "linux-modules-$version"
    dpkg-deb -x linux-binary-*.deb .
    find . -name 'vmlinuz*' -type f -exec cp {} "$cache/vmlinuz" \; -quit
    dpkg-deb -x linux-modules-*.deb .
  )
  mkdir -p "$cache/initramfs/lib/modules/$version"
  (
    cd "$cache/kernel/usr/lib/modules/$version/kernel" || exit
    # What the kernel has built in is not here.
    for module in "${guest_modules[@]}"; do
      [ ! -e "$module" ] || cp -r --parents "$module" "$cache/initramfs/lib/modules/$version"
    done
  )
  find "$cache/initramfs" -name '*.xz' -exec "$cache/initramfs/bin/busybox" unxz {} +
  "$cache/initramfs/bin/busybox" depmod -b "$cache/initramfs" "$version"
}

download_guest() {
  local release
  release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
  rm -rf "${cache:?}"/{apt,tools,kernel,initramfs}
  list_packages "$release"
  unpack_qemu "$release"
  mkdir -p "$cache/initramfs/bin"
  find "$cache/tools" -name busybox -type f -path '*bin/*' -exec cp {} "$cache/initramfs/bin" \;
  unpack_kernel
  rm -rf "${cache:?}"/{apt,kernel}
  touch "$cache/complete"
}

# The argument is the file to write.
make_initramfs() {
  mkdir -p "$cache"
  (
    flock 9
    if [ ! -e "$cache/complete" ]; then
      echo "test-nic: unpacking QEMU and a kernel into $cache" >&2
      trap 'tail -n 20 "$cache/download.log" >&4' EXIT
      download_guest >"$cache/download.log" 2>&1
      trap - EXIT
    fi
    install -m 755 "$root/build/guest/init" "$cache/initramfs/init"
    cd "$cache/initramfs" || exit
    find . | bin/busybox cpio -o -H newc >"$1" 2>/dev/null
  ) 9>"$cache/lock" 4>&2
}
