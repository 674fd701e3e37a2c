# Finds or installs the JDK and Maven, and builds a checkout.
# shellcheck shell=bash

fail() {
  echo "bitcuts: $*" >&2
  exit 3
}

# Installs Debian packages where that needs no password; fails elsewhere.
apt_install() {
  local as_root=()
  command -v apt-get >/dev/null || return 1
  if [ "$(id -u)" -ne 0 ]; then
    sudo -n true 2>/dev/null || return 1
    as_root=(sudo -n)
  fi
  echo "bitcuts: installing $*" >&2
  "${as_root[@]}" apt-get update -qq >&2 || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" >&2
}

# Installs those of the packages that are not there, and leaves their names in the array "missing".
install_missing() {
  local package
  missing=()
  for package in "$@"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
  done
  [ ${#missing[@]} -eq 0 ] || apt_install "${missing[@]}"
}

is_jdk_25() {
  local line
  [ -x "$1/bin/javac" ] && [ -r "$1/release" ] || return 1
  while read -r line; do
    if [[ $line =~ ^JAVA_VERSION=\"([0-9]+) ]]; then
      [ "${BASH_REMATCH[1]}" -ge 25 ]
      return
    fi
  done <"$1/release"
  return 1
}

find_jdk() {
  local home on_path
  on_path=$(readlink -f "$(command -v javac)" 2>/dev/null || true)
  for home in "${JAVA_HOME:-}" "${on_path%/bin/javac}" /usr/lib/jvm/* /opt/java/* /opt/*jdk* \
    "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/*; do
    if is_jdk_25 "$home"; then
      export JAVA_HOME=$home
      return
    fi
  done
  return 1
}

use_jdk() {
  find_jdk || { apt_install openjdk-25-jdk-headless && find_jdk; } ||
    fail "needs JDK 25 or newer. Install openjdk-25-jdk-headless, or unpack Eclipse Temurin 25 and set JAVA_HOME to it."
}

use_maven() {
  command -v mvn >/dev/null || apt_install maven ||
    fail "needs Maven 3.8 or newer to build. Install it, as with: sudo apt-get install maven"
}

sources_changed() {
  local stamp=$1/cli/target/built
  [ ! -e "$stamp" ] ||
    [ -n "$(find "$1/pom.xml" "$1"/{.,classifier}/*/{pom.xml,src/main} -newer "$stamp" -print -quit 2>/dev/null)" ]
}

build_if_changed() {
  local root=$1 log=$1/cli/target/build.log
  [ -z "${BITCUTS_BUILT:-}" ] && sources_changed "$root" || return 0
  use_maven
  if ! mkdir -p "$root/cli/target" 2>/dev/null || [ ! -w "$root/cli/target" ]; then
    fail "cannot build in $root, which is not writable"
  fi
  (
    # Two commands may start at once; the second finds the work done.
    flock 9
    sources_changed "$root" || exit 0
    echo "bitcuts: building; the first time takes a minute or two" >&2
    cd "$root" || exit 3
    touch cli/target/building
    if ! mvn -B -q -Dmaven.test.skip=true -Dquick package </dev/null >"$log" 2>&1; then
      tail -n 30 "$log" >&2
      fail "the build failed; the whole log is $log"
    fi
    if compgen -G 'native-shim/target/native/*.failed' >/dev/null; then
      echo "bitcuts: warning: a part of the C shim failed to build; 'bitcuts doctor' shows which, and why" >&2
    fi
    mv cli/target/building cli/target/built
  ) 9>"$root/cli/target/build.lock"
}
