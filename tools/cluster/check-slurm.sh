#!/usr/bin/env bash
# Checks files as a Slurm job array, with a second job that merges the results when it ends.
#
#     check-slurm.sh SHARDS OUTPUT ARGUMENT...
#
# The arguments are those of knotwise check. Options for sbatch go in its own variables, such as
# SBATCH_PARTITION and SBATCH_TIMELIMIT. Every node must see this folder at the same path.
# $KNOTWISE names the command. Prints the id of the merge job; with WAIT=1 it waits, and the exit
# status is that of the merge. Run the same line again to finish shards that ran out of time.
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
merge=(--parsable --job-name knotwise-merge --output "$output.log")
if [ "${WAIT:-0}" = 1 ]; then merge+=(--wait); fi
left=$(unfinished_shards "$folder" "$shards" | paste -sd,)
if [ -n "$left" ]; then
    array=$(sbatch --parsable --job-name knotwise-check --array "$left" \
        --output "$folder/%a.log" "$folder/shard.sh")
    # After any end, so that a shard that failed is reported as missing.
    merge+=(--dependency "afterany:${array%%;*}")
fi
exec sbatch "${merge[@]}" "$folder/merge.sh"
