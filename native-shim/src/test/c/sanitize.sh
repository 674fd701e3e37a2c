#!/usr/bin/env bash
# Builds one back end's check program with AddressSanitizer and UBSan: sanitize.sh xdp|dpdk OUTPUT
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
main=$here/../../main/c
# shellcheck source=native-shim/src/main/c/flags.sh
. "$main/flags.sh"
mapfile -t compile < <(strict_flags "$1")
mapfile -t link < <(link_flags "$1")
# DPDK's inline copy routine reads unaligned words on purpose. A shared object is what the JVM loads, too.
compile+=(-O1 -g '-fsanitize=address,undefined' -fno-sanitize=alignment -fno-sanitize-recover=all)
"${CC:-gcc}" "${compile[@]}" -fPIC -shared -o "$2.so" "$main/shim.c" "$main/$1"/*.c "${link[@]}"
"${CC:-gcc}" "${compile[@]}" -o "$2" "$here/$1_check.c" "$2.so" "${link[@]}"
