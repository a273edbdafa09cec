#!/bin/bash
# netdim-slurm.sh and the cluster's limit on a job array.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# submit STATUS MAX_ARRAY_SIZE SHARDS: to a cluster that only notes what it is given.
submit() {
    printf '#!/bin/sh\necho "MaxArraySize            = %s"\n' "$2" >scontrol
    printf '#!/bin/sh\ncat >/dev/null\necho "$*" >>submitted\necho 7\n' >sbatch
    chmod +x scontrol sbatch
    local status=0
    PATH=$PWD:$PATH bash "$SOURCE_DIR/data/netdim-slurm.sh" "$3" batch study.json --out results \
        >stdout 2>stderr || status=$?
    [[ $status == "$1" ]] || fail "$3 shards: exit $status, not $1"
}

test_the_highest_index_is_one_less_than_the_limit() {
    submit 2 1001 1001
    mentions stderr MaxArraySize 'at most 1000 shards'
    submit 2 0 1
    mentions stderr 'no job arrays'
    [[ ! -e submitted ]] || fail 'a job was submitted'
    submit 0 1001 1000
    mentions submitted '--array 1-1000 '
}

run_tests
