#!/usr/bin/env bash
# Builds the tests and the fuzz targets under ASan and UBSan, runs the tests, and then fuzzes.
#
#   run.sh                       a short run of each target, from a fixed seed
#   run.sh MINUTES [TARGET...]   that much processor time for each, going on past faults
#
# Inputs that show a fault go to build-fuzz/fuzz/faults/. Give one to its target to see it again.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=tools/packages.sh
. tools/packages.sh

build='build-fuzz'
work=$PWD/$build/fuzz
targets=(iges step xml archive profile)
jobs=$(getconf _NPROCESSORS_ONLN)

build_and_test() {
    need_to_test
    need clang libclang-rt-dev
    cmake -S . -B $build -DCMAKE_C_COMPILER=clang -DKNOTWISE_TESTS=ON -DKNOTWISE_FUZZ=ON \
        -DKNOTWISE_SANITIZE=address,undefined -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS='-O1 -g1'
    cmake --build $build --parallel "$jobs"
    rm -rf "$work/seeds"
    mkdir -p "${targets[@]/#/$work/seeds/}" "${targets[@]/#/$work/corpus/}" "$work/faults"
    (cd $build && KNOTWISE_SEEDS=$work/seeds ctest --parallel "$jobs" --output-on-failure)
}

# The tests have recorded the other seeds.
add_seeds() {
    cp -r tests/fuzz/seeds/. "$work/seeds"
    cp testdata/riveted-plate.igs "$work/seeds/iges"
    cp testdata/riveted-plate.stp "$work/seeds/step"
    cp testdata/stored/* "$work/seeds/profile"
    $build/knotwise profile class-a >"$work/seeds/profile/class-a.ini"
    cp tests/fuzz/dictionaries/*.dict "$work"
    sed -n 's/^TYPE(\([A-Z0-9_]*\),.*/"\1"/p' io/step/records/types.def >>"$work/step.dict"
    sed -n 's/^\([a-z-]*\) *=.*/"\1"/p' "$work/seeds/profile/class-a.ini" >>"$work/profile.dict"
}

fuzz() {
    local target=$1
    shift
    $build/tests/fuzz/fuzz_"$target" -dict="$work/$target.dict" -max_len=50000 \
        -malloc_limit_mb=512 -entropic_scale_per_exec_time=1 -close_fd_mask=2 \
        -artifact_prefix="$work/faults/$target-" "$@" "$work/seeds/$target"
}

# It starts from a few of the seeds, since all of them would take too long.
fuzz_briefly() {
    local target=$1 few
    few=$(mktemp -d)
    # Not head: sort would at times die of the closed pipe, and fail the run.
    find "$work/seeds/$target" -type f -size -6k | sort | sed -n 1,25p | xargs -r cp -t "$few"
    rm -r "$work/seeds/$target"
    mv "$few" "$work/seeds/$target"
    fuzz "$target" -seed=1 -runs=300 -entropic_scale_per_exec_time=0 -verbosity=0
}

# The clock that libFuzzer goes by runs on while the machine does other work.
fuzz_for() {
    local target=$1 left=$2 used TIMEFORMAT='%0U+%0S'
    while ((left > 0)); do
        used=$({ time fuzz "$target" -fork=1 -ignore_crashes=1 -max_total_time="$left" \
            "$work/corpus/$target" >>"$work/$target.log" 2>&1 || true; } 2>&1)
        left=$((left - (used) - 1))
    done
    echo "$target: $(grep ' cov: .* job: ' "$work/$target.log" | tail -n 1)"
}

build_and_test
add_seeds
if [ $# = 0 ]; then
    for target in "${targets[@]}"; do fuzz_briefly "$target"; done
else
    minutes=$1
    shift
    [ $# = 0 ] || targets=("$@")
    for target in "${targets[@]}"; do fuzz_for "$target" $((60 * minutes)); done
    if find "$work/faults" -type f ! -name '*-slow-unit-*' | grep .; then exit 1; fi
fi
