#!/usr/bin/env bash
# Builds everything into build/ and runs the tests. Arguments go to CMake.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=tools/packages.sh
. "$root/tools/packages.sh"

need_to_test
jobs=$(getconf _NPROCESSORS_ONLN)
cmake -S "$root" -B "$root/build" -DKNOTWISE_TESTS=ON "$@"
cmake --build "$root/build" --parallel "$jobs"
cd "$root/build"
ctest --parallel "$jobs" --output-on-failure
