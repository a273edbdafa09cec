#!/bin/bash
# Runs a study or a sweep in shards under GNU Parallel, then gathers it here. See netdim-batch(1).
#
#   netdim-parallel.sh 8 batch study.json --out results
#   netdim-parallel.sh 8 whatif network.json --fail-each link --depth 2 --out parts
#
# NETDIM names the program. PARALLEL holds options for GNU Parallel, such as --sshloginfile hosts;
# every machine must see the working folder at the same path.
set -eu

if (($# < 3)) || [[ ! $1 =~ ^[1-9][0-9]*$ || " $* " != *" --out"[\ =]* ]]; then
    echo "Usage: ${0##*/} SHARDS batch|whatif FILE --out DIR [OPTION...]" >&2
    exit 2
fi
if ! command -v parallel >/dev/null; then
    echo "${0##*/}: GNU Parallel is not installed" >&2
    exit 3
fi
shards=$1
shift
netdim=("${NETDIM:-netdim}" "$@")

# GNU Parallel starts a shard on each core.
threads='--threads 1'
[[ " $* " != *" --threads"[\ =]* ]] || threads=

# A shard that fails loses nothing: the last run does what is missing, and reports what is wrong.
for ((shard = 1; shard <= shards; shard++)); do
    printf '%s\0' "cd ${PWD@Q} && ${netdim[*]@Q} $threads --shard $shard/$shards >/dev/null"
done | parallel --null || true
exec "${netdim[@]}"
