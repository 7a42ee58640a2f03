#!/usr/bin/env bash
# Builds the command if need be, and runs it: tools/run.sh audit model.stp
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=tools/packages.sh
. "$root/tools/packages.sh"

build() {
    [ -f "$root/build/cmake_install.cmake" ] || cmake -S "$root" -B "$root/build" || return
    cmake --build "$root/build" --target knotwise_command --parallel "$(getconf _NPROCESSORS_ONLN)"
}

need_to_build
[ -x "$root/build/knotwise" ] || echo "Building into $root/build" >&2
if ! log=$(build 2>&1 </dev/null); then
    echo "$log" >&2
    exit 3
fi
exec "$root/build/knotwise" "$@"
