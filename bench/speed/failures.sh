#!/bin/bash
# Every single link failure, as a whole command: beside one run of igraph for each, and on two cores.
# shellcheck source=bench/common.bash
. "$(dirname "$0")/../common.bash"
# shellcheck source=bench/routing.bash
. "$(dirname "$0")/../routing.bash"

# compare NAME NETWORK [DEMANDS]
compare() {
    local sweep=("$NETDIM" whatif "$2" ${3:+--demands "$3"} --fail-each link)
    local failures one_s two_s peer_s threads
    race_igraph 10 "$2" "${3:-}"
    for threads in 1 2; do
        RUNS=1 seconds "${sweep[@]}" --threads "$threads" --format json >/dev/null
        mv "$BENCH_DIR/output" "$BENCH_DIR/sweep-$threads.json"
    done
    cmp -s "$BENCH_DIR"/sweep-{1,2}.json || die "$1: two threads give other bytes than one"
    # The first scenario is the intact network.
    failures=$(jq '(.scenarios | length) - 1' "$BENCH_DIR/sweep-1.json")
    one_s=$(RUNS=${RUNS:-7} seconds "${sweep[@]}" --threads 1)
    two_s=$(RUNS=${RUNS:-7} seconds "${sweep[@]}" --threads 2)
    peer_s=$(calculate "$igraph_s * $failures")
    row "$failures link failures: $1, $nodes nodes" "$one_s s" "igraph for each: $peer_s s" \
        "$(calculate "$peer_s / $one_s")" faster
    row "the same on two cores" "$two_s s" "one thread: $one_s s" "$(calculate "$one_s / $two_s")" faster
}

build_igraph_driver
generate 300
compare "full matrix" "$links" "$flows"
[[ -z ${NETWORK:-} ]] || compare "$(basename "$NETWORK")" "$NETWORK" "${DEMANDS:-}"
