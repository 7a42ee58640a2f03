#!/usr/bin/env bash
# Has meshio and the Khronos glTF validator read the meshes that the built command writes.
# Usage: tests/readers/run.sh [COMMAND]
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=tools/packages.sh
. tools/packages.sh
knotwise=${1:-build/knotwise}

need python3-meshio
need_node_modules
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

convert() {
    "$knotwise" convert testdata/riveted-plate.stp "$scratch/$1" --tolerance 0.01 "${@:2}" >/dev/null
}
for ending in stl obj ply vtu glb; do
    convert "plate.$ending"
done
convert text.stl --ascii
convert text.ply --ascii
"$knotwise" convert testdata/fairing.igs "$scratch/fairing.glb" >/dev/null

# Debian's packages are for its own interpreter, whichever comes first in PATH.
/usr/bin/python3 tests/readers/read_meshes.py "$scratch"
node tests/readers/validate_gltf.mjs "$scratch/plate.glb" "$scratch/fairing.glb"
