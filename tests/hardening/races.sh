#!/usr/bin/env bash
# Runs the tests that use several threads under ThreadSanitizer.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=tools/packages.sh
. tools/packages.sh

# Every stage on small models, and the two readers on files large enough to be shared out.
tests=(hardening_same_bits io_step_faults io_iges_assembly)
jobs=$(getconf _NPROCESSORS_ONLN)

need_to_test
cmake -S . -B build-races -DKNOTWISE_TESTS=ON -DKNOTWISE_SANITIZE=thread \
    -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS='-Og -g1'
cmake --build build-races --parallel "$jobs" --target "${tests[@]}"
cd build-races
ctest --parallel "$jobs" --output-on-failure --tests-regex "^($(IFS='|' && echo "${tests[*]}"))\$"
