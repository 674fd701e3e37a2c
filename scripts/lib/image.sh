# Writes the container image that configs/daemonset.yaml runs, as an OCI archive, with umoci.
# It has no base image: the shell and the libraries are the build host's, against which the shim was linked.
# shellcheck shell=bash

# Prints the files that these programs and libraries need at run time.
libraries_of() {
  ldd "$@" 2>/dev/null | sed -nE 's|^\t(.* => )?(/.*) \(0x.*|\2|p' | sort -u
}

# Names the Debian package of each file, with its licence, where vulnerability scanners look.
record_packages() {
  local tree=$1 file package
  shift
  command -v dpkg-query >/dev/null || return 0
  mkdir -p "$tree/var/lib/dpkg/status.d"
  for file in "$@"; do
    # dpkg may know a file under /lib or under /usr/lib.
    package=$(dpkg-query --search "${file#/usr}" "/usr${file#/usr}" 2>/dev/null | sed -nE '/^diversion/d; s|: /.*||p' || true)
    package=${package%%$'\n'*}
    [ -n "$package" ] || continue
    dpkg-query --status "$package" >"$tree/var/lib/dpkg/status.d/${package%%:*}"
    file=/usr/share/doc/${package%%:*}/copyright
    [ ! -e "$file" ] || install -D -m 644 "$file" "$tree$file"
  done
}

lay_out_base() {
  local home=$1 tree=$2 program file files=() libc
  mkdir -p "$tree"/{dev,etc,proc,run,sys,usr/bin,usr/lib,usr/lib64,var/lib}
  mkdir -m 1777 "$tree/tmp"
  ln -s usr/{bin,lib,lib64} "$tree"
  # What the launcher runs, and enough to look around with.
  for program in bash env readlink cat ls mkdir; do
    files+=("$(type -P "$program")")
    install "${files[-1]}" "$tree/usr/bin"
  done
  ln -s bash "$tree/usr/bin/sh"
  libc=$(libraries_of "${files[0]}" | grep '/libc\.so')
  # The C library opens libgcc_s by itself, and Netty's native transports lie in jars, where ldd cannot look.
  while read -r file; do
    if [ -e "$file" ] && [[ $file != "$home"/* ]]; then
      files+=("$file")
      install -D "$file" "$tree$file"
    fi
  done < <(
    libraries_of "${files[@]}" "$home"/runtime/{bin/java,lib/*.so,lib/server/*.so} "$home/lib/native/libbitcuts-xdp.so"
    printf '%s\n' "${libc%/*}"/{libgcc_s.so.1,libdl.so.2,librt.so.1}
  )
  [ ! -d /usr/lib/locale/C.utf8 ] || cp -r --parents /usr/lib/locale/C.utf8 "$tree"
  [ ! -e /etc/os-release ] || cp -L /etc/os-release "$tree/etc"
  echo 'root:x:0:0::/:/bin/sh' >"$tree/etc/passwd"
  record_packages "$tree" "${files[@]}"
}

# Takes the folder that the packages hold, the version, an empty folder to work in, and the archive to write.
build_image() {
  local home=$1 version=$2 scratch=$3 archive=$4
  local image=$scratch/layout:$version own=$scratch/own
  lay_out_base "$home" "$scratch/base"
  mkdir -p "$own/usr/bin" "$own/usr/lib/bitcuts"
  cp -a "$home"/{bin,lib,runtime} "$own/usr/lib/bitcuts"
  # DPDK's libraries and drivers are not in the image.
  rm -rf "$own/usr/lib/bitcuts/lib/native"/{libbitcuts-dpdk.so,src}
  ln -s ../lib/bitcuts/bin/bitcuts "$own/usr/bin/bitcuts"

  umoci init --layout "$scratch/layout"
  umoci new --image "$image"
  umoci insert --rootless --image "$image" --history.created_by 'the shell and libraries' "$scratch/base" /
  umoci insert --rootless --image "$image" --history.created_by "bitcuts $version" "$own" /
  umoci config --image "$image" --no-history --config.entrypoint bitcuts --config.cmd=--help \
    --config.env PATH=/usr/bin --config.env LANG=C.UTF-8 \
    --config.label org.opencontainers.image.title=bitcuts --config.label "org.opencontainers.image.version=$version"
  umoci gc --layout "$scratch/layout"
  tar --owner=0 --group=0 --mode=a+rX --sort=name -C "$scratch/layout" -cf "$archive" blobs index.json oci-layout
  echo "$archive"
}
