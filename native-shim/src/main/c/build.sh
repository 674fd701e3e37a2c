#!/usr/bin/env bash
# Builds the shim's shared objects: build.sh OUTDIR [xdp|dpdk]
#
# A named back end is built afresh, and its failure is the script's. Without a name, each back end whose libraries are
# installed is brought up to date, and one that fails costs only its own port. Either way the compiler's words about a
# failure stay in OUTDIR/libbitcuts-NAME.failed, where `bitcuts doctor` finds them.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=native-shim/src/main/c/flags.sh
. "$here/flags.sh"
out=${1:?usage: build.sh OUTDIR [xdp|dpdk]}
compiler=${CC:-$(command -v cc || echo gcc)}
umask 022
mkdir -p "$out"

# Prints the versions of a back end's libraries, or says what to install.
installed_versions() {
  local packages
  read -ra packages <<<"$(packages_of "$1")"
  command -v "$compiler" >/dev/null && pkg-config --modversion "${packages[@]}" 2>/dev/null && return
  echo "note: no $1 port in this build; it needs gcc, pkgconf and ${packages[*]/%/-dev}" >&2
  return 1
}

# up_to_date BACK_END VERSIONS
up_to_date() {
  local stem=$out/libbitcuts-$1
  [ -e "$stem.so" ] && [ "$(cat "$stem.versions" 2>/dev/null)" = "$2" ] &&
    [ -z "$(find "$here" -newer "$stem.so" -print -quit)" ]
}

# build BACK_END VERSIONS
build() {
  local stem=$out/libbitcuts-$1 compile link words
  mapfile -t compile < <(compile_flags "$1")
  mapfile -t link < <(link_flags "$1")
  # Written aside and renamed, since a running dataplane may have the old file mapped.
  if words=$("$compiler" "${compile[@]}" -O3 -fPIC -fvisibility=hidden -fstack-protector-strong -shared \
    -Wl,-Bsymbolic,-z,defs,-z,relro,-z,now -o "$stem.new" "$here/shim.c" "$here/$1"/*.c "${link[@]}" 2>&1); then
    [ -z "$words" ] || echo "$words" >&2
    mv "$stem.new" "$stem.so" && echo "$2" >"$stem.versions" && rm -f "$stem.failed"
  else
    # What an earlier build left no longer fits the Java side, or the libraries.
    rm -f "$stem".{so,versions}
    echo "$words" | tee "$stem.failed" >&2
    echo "warning: the $1 back end failed to build" >&2
    return 1
  fi
}

case ${2:-} in
  xdp | dpdk)
    versions=$(installed_versions "$2")
    build "$2" "$versions"
    ;;
  '')
    for back_end in xdp dpdk; do
      if versions=$(installed_versions $back_end) && ! up_to_date $back_end "$versions"; then
        build $back_end "$versions" || true
      fi
    done
    ;;
  *) echo "build.sh: there is no back end '$2'; choose xdp or dpdk" >&2 && exit 2 ;;
esac
