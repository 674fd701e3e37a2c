# How each back end is compiled; shared by the build, the linter and the sanitizer test.
# shellcheck shell=bash

packages_of() {
  case $1 in
    xdp) echo libxdp libbpf ;;
    dpdk) echo libdpdk ;;
  esac
}

# Prints one flag a line. The libraries' headers count as system headers, so that only our code must be free of
# warnings. The CPU is the baseline that those libraries name, since packages go to other hosts.
compile_flags() {
  printf '%s\n' -std=c11 -D_GNU_SOURCE -Wall -Wextra -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes
  # shellcheck disable=SC2046
  pkg-config --cflags $(packages_of "$1") | xargs -r -n 1 | sed 's/^-I/-isystem/'
}

# For our own checks. Another compiler or another release of a library may warn, and that must not stop a user's build.
strict_flags() {
  compile_flags "$1"
  echo -Werror
}

link_flags() {
  # shellcheck disable=SC2046
  pkg-config --libs $(packages_of "$1") | xargs -n 1
}
