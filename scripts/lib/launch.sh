# Chooses the JVM's flags for a command and becomes that JVM.
# The caller sets java, classpath, options, native and launcher.
# shellcheck shell=bash disable=SC2154

command=
for word in "$@"; do
  [[ $word == -* ]] || { command=$word && break; }
done
# These would end a JVM that has no handlers yet. A dataplane installs them before it first reads its rules.
[ "$command" != dataplane ] || trap '' HUP USR1

launch() {
  local flags=("@$options" "-Dbitcuts.native.dir=$native" "-Dbitcuts.launcher=$launcher") extra
  case $command in
    # Workers and senders must not wait for a collection.
    dataplane | trafficgen | bench | soak) flags+=(-XX:+UseZGC) ;;
    compare | compile) flags+=(-XX:+UseParallelGC) ;;
    # Vector code is slow until compiled, and these commands end before that pays.
    *) flags+=(-XX:+UseSerialGC "-Dbitcuts.kernel=${BITCUTS_KERNEL:-scalar}") ;;
  esac
  read -ra extra <<<"${BITCUTS_JAVA_OPTS:-}"
  exec "$java" "${flags[@]}" "${extra[@]}" -cp "$classpath" io.bitcuts.cli.Main "$@"
}
