#!/bin/bash
# Submits a study or a sweep to Slurm: a job array of shards, and a job that gathers them. Prints
# the id of the latter, whose log, netdim-ID.out, gets the result. See netdim-batch(1).
#
#   netdim-slurm.sh 100 batch study.json --out results --output jobs.csv
#   netdim-slurm.sh 100 whatif network.json --fail-each link --depth 3 --out parts
#
# NETDIM names the program, and CPUS the cores for each job (1). sbatch takes the rest from its own
# variables, such as SBATCH_PARTITION and SBATCH_TIMELIMIT. Every node must see the working folder.
set -eu

if (($# < 3)) || [[ ! $1 =~ ^[1-9][0-9]*$ || " $* " != *" --out"[\ =]* ]]; then
    echo "Usage: ${0##*/} SHARDS batch|whatif FILE --out DIR [OPTION...]" >&2
    exit 2
fi
shards=$1
shift
netdim=("${NETDIM:-netdim}" "$@")

# An array's highest index is one less than MaxArraySize. Without scontrol, sbatch is the judge.
limit=$(scontrol show config 2>/dev/null | sed -n 's/^MaxArraySize *= *\([0-9]*\).*/\1/p')
if [[ -n $limit ]] && ((shards >= limit)); then
    if ((limit > 1)); then
        advice="give at most $((limit - 1)) shards"
    else
        advice="it takes no job arrays, so use netdim-parallel.sh"
    fi
    echo "${0##*/}: this cluster's MaxArraySize is $limit: $advice" >&2
    exit 2
fi

# submit COMMAND OPTION...: prints the job's id. Exit status 1 is an answer, not a failed job.
submit() {
    local id
    id=$(printf '#!/bin/bash\n%s\n%s\n' "$1" "exit \$((\$? == 1 ? 0 : \$?))" |
        sbatch --parsable --cpus-per-task "${CPUS:-1}" "${@:2}") || return 3
    echo "${id%%;*}"
}

array=$(submit "${netdim[*]@Q} --shard \$SLURM_ARRAY_TASK_ID/$shards >/dev/null" \
    --job-name netdim-shard --array "1-$shards" --output netdim-%A.out --open-mode append)

# Not afterok: the gathering job does what a lost shard left undone.
submit "${netdim[*]@Q}" --job-name netdim-gather --dependency "afterany:$array" \
    --output netdim-%j.out
