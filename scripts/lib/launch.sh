# Chooses the JVM's flags for a command and becomes that JVM.
# The caller sets java, classpath, options, native and launcher.
# shellcheck shell=bash disable=SC2154

launch() {
  local flags=("@$options" "-Dbitcuts.native.dir=$native" "-Dbitcuts.launcher=$launcher") extra
  case ${1:-} in
    dataplane | trafficgen | bench | soak) flags+=(--add-modules=jdk.incubator.vector -XX:+UseZGC) ;;
    compare | compile) flags+=(--add-modules=jdk.incubator.vector -XX:+UseParallelGC) ;;
    *) flags+=(-XX:+UseSerialGC) ;;
  esac
  read -ra extra <<<"${BITCUTS_JAVA_OPTS:-}"
  exec "$java" "${flags[@]}" "${extra[@]}" -cp "$classpath" io.bitcuts.cli.Main "$@"
}
