#!/usr/bin/env bash
# Builds the command if need be, and runs it: tools/run.sh audit model.stp
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=tools/packages.sh
. "$root/tools/packages.sh"

# The benchmark depends on the command, so this builds both.
build() {
    [ -f "$root/build/cmake_install.cmake" ] || cmake -S "$root" -B "$root/build" || return
    cmake --build "$root/build" --target knotwise_bench --parallel "$(getconf _NPROCESSORS_ONLN)"
}

need_to_build || exit 3
[ -x "$root/build/knotwise" ] || echo "Building into $root/build; this takes a minute or two, once" >&2
quietly build || exit 3
exec "$root/build/knotwise" "$@"
