#!/usr/bin/env bash
# Builds one shared object for each back end whose libraries are installed: build.sh OUTDIR
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=native-shim/src/main/c/flags.sh
. "$here/flags.sh"
out=${1:?usage: build.sh OUTDIR}
compiler=${CC:-$(command -v cc || echo gcc)}
mkdir -p "$out"

for back_end in xdp dpdk; do
  library=$out/libbitcuts-$back_end.so
  read -ra packages <<<"$(packages_of $back_end)"
  if ! command -v "$compiler" >/dev/null || ! pkg-config --exists "${packages[@]}" 2>/dev/null; then
    echo "note: no $back_end port in this build; it needs gcc, pkgconf and ${packages[*]/%/-dev}" >&2
    continue
  fi
  if [ -e "$library" ] && [ -z "$(find "$here" -newer "$library" -print -quit)" ]; then
    continue
  fi
  mapfile -t compile < <(compile_flags $back_end)
  mapfile -t link < <(link_flags $back_end)
  # Written aside and renamed, since a running dataplane may have the old file mapped.
  "$compiler" "${compile[@]}" -O3 -fPIC -fvisibility=hidden -fstack-protector-strong -shared \
    -Wl,-Bsymbolic,-z,defs,-z,relro,-z,now -o "$library.new" "$here/shim.c" "$here/$back_end"/*.c "${link[@]}"
  mv "$library.new" "$library"
done
