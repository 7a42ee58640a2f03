#!/usr/bin/env bash
# Checks files in shards under GNU parallel, and merges the results.
#
#     check-parallel.sh SHARDS OUTPUT ARGUMENT...
#
# The arguments are those of knotwise check. Options for parallel, such as --sshloginfile, go in
# $PARALLEL; every machine must then see this folder at the same path. $KNOTWISE names the command.
# Run the same line again to finish after an interruption. The exit status is that of the merge.
set -euo pipefail
if [ $# -lt 3 ] || ! [[ $1 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: ${0##*/} SHARDS OUTPUT ARGUMENT..." >&2
    exit 2
fi
shards=$1 output=$2
shift 2
# shellcheck source=tools/cluster/shards.sh
. "$(dirname "${BASH_SOURCE[0]}")/shards.sh"

folder=$(prepare_shards "$output" "$shards" "$@")
# parallel starts a job for each processor, so each job takes one.
unfinished_shards "$folder" "$shards" |
    parallel --workdir "$PWD" --quote bash "$folder/shard.sh" {} --jobs 1 || true
exec bash "$folder/merge.sh"
