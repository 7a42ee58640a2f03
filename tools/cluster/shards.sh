# shellcheck shell=bash
# Shared by the scripts for GNU parallel and Slurm. The shards of OUTPUT live in .OUTPUT.shards
# beside it, which check does not search, until they have been merged.

# prepare_shards OUTPUT SHARDS ARGUMENT...: writes shard.sh and merge.sh, and prints their folder.
prepare_shards() {
    local output=$1 shards=$2 knotwise=${KNOTWISE:-knotwise} folder script
    shift 2
    folder=$(dirname -- "$output")/.$(basename -- "$output").shards
    # A shard's job has succeeded once its results are there, whatever they say.
    script="#!/usr/bin/env bash
shard=\${1:-\$SLURM_ARRAY_TASK_ID}
results=$(printf %q "$folder")/\$shard.jsonl
$(printf %q "$knotwise") check --shard \"\$shard/$shards\" --resume --quiet -o \"\$results\" \\
    \"\${@:2}\" $(printf '%q ' "$@")
[ -e \"\$results\" ]"
    if [ -e "$folder/shard.sh" ] && [ "$(cat "$folder/shard.sh")" != "$script" ] &&
        [ -n "$(find "$folder" -name '*.jsonl*' -print -quit)" ]; then
        echo "knotwise: $folder holds shards of a run with other arguments; remove it" >&2
        return 2
    fi
    mkdir -p -- "$folder" || return 3
    printf '%s\n' "$script" >"$folder/shard.sh" || return 3
    # A file that is an error gives exit 3 as a missing shard does, so the output tells them apart.
    cat >"$folder/merge.sh" <<END || return 3
#!/usr/bin/env bash
$(printf 'folder=%q output=%q' "$folder" "$output")
$(printf %q "$knotwise") merge -o "\$output" "\$folder"/*.jsonl
status=\$?
if [ "\$output" -nt "\$folder/merge.sh" ]; then rm -r -- "\$folder"; fi
exit \$status
END
    printf '%s\n' "$folder"
}

# unfinished_shards FOLDER SHARDS: prints their numbers. Results appear only when they are whole.
unfinished_shards() {
    local shard
    for ((shard = 1; shard <= $2; shard++)); do
        [ -e "$1/$shard.jsonl" ] || echo "$shard"
    done
}
