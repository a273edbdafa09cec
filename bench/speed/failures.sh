#!/bin/bash
# Every single link failure, as a whole command: beside one run of igraph for each, and on two cores.
# Then sizing through those failures, and sweeps of calls and buffers, beside the plain sweep.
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

# beside_sweep NAME SECONDS_OF_SWEEP ARGUMENT...
beside_sweep() {
    local own_s
    own_s=$(seconds "$NETDIM" "${@:3}")
    row "$1" "$own_s s" "the plain sweep: $2 s" "$(calculate "$own_s / $2")" 'as long'
}

# compare_models NODES WORK TIME_LIMIT: on the network last generated.
compare_models() {
    local sweep_s size=(size "$links" --demands "$flows" --survive link --max-utilization 70%)
    size+=(--time-limit "$3")
    sweep_s=$(seconds "$NETDIM" whatif "$links" --demands "$flows" --fail-each link)
    beside_sweep "$2 through each link failure, $1 nodes" "$sweep_s" "${size[@]}"
    beside_sweep "the same in modules" "$sweep_s" "${size[@]}" --catalogue ethernet
    sed '1s/capacity/trunks/' "$links" >"$BENCH_DIR/trunks.csv"
    sed '1s/rate/erlangs/' "$flows" >"$BENCH_DIR/calls.csv"
    beside_sweep "each link failure with calls, $1 nodes" "$sweep_s" \
        whatif "$BENCH_DIR/trunks.csv" --demands "$BENCH_DIR/calls.csv" --fail-each link
    sed '1s/$/,buffer/; 2,$s/$/,50/' "$links" >"$BENCH_DIR/buffers.csv"
    beside_sweep "the same with buffers" "$sweep_s" \
        whatif "$BENCH_DIR/buffers.csv" --demands "$flows" --fail-each link
}

# compare_forwarding NODES: the network last generated, with a metric for each direction, a bundle on
# every link, and flows between every node and each of three groups of six exits.
compare_forwarding() {
    local plain=$BENCH_DIR/plain.json real=$BENCH_DIR/forwarding.json exits=$BENCH_DIR/exits.csv
    local sweep=(--fail-each link --threads 1) plain_s own_s
    "$NETDIM" convert "$links" --save "$plain" >/dev/null
    jq --argjson nodes "$1" '
        .links |= [to_entries[] | .key as $at | .value |
            .reverse_weight = (.weight // 1) + $at % 5 | .members = 2 + $at % 3] |
        .groups = [range(3) as $group | {id: "exits\($group)",
            nodes: [range(6) | "n\((3 * . + $group) * $nodes / 18 | floor)"]}]' "$plain" >"$real"
    awk -v nodes="$1" '1; END {
        for (pair = 0; pair < 3 * nodes; pair++)
            printf "n%d,exits%d,50\nexits%d,n%d,200\n", pair / 3, pair % 3, pair % 3, pair / 3
    }' "$flows" >"$exits"
    plain_s=$(cpu_seconds "$NETDIM" whatif "$plain" --demands "$flows" "${sweep[@]}")
    own_s=$(cpu_seconds "$NETDIM" whatif "$real" --demands "$exits" "${sweep[@]}")
    row "each link failure with two metrics, bundles and exits, $1 nodes" "$own_s s" \
        "the plain sweep: $plain_s s" "$(calculate "$own_s / $plain_s")" 'as long'
}

# cpu_seconds COMMAND...: the least processor time of RUNS (7) runs.
cpu_seconds() {
    local run TIMEFORMAT='%3U %3S' LC_ALL=C
    for ((run = 0; run < ${RUNS:-7}; run++)); do
        { time "$@" >"$BENCH_DIR/output" 2>&3 || (($? == 1)) || return; } 3>&2 2>&1
    done | awk '{ print $1 + $2 }' | sort -g | sed -n 1p
}

build_igraph_driver
generate 120
compare_models 120 "a plan" 60s
generate 300
RUNS=1 compare_models 300 "a first plan, checked," 0.1s
compare_forwarding 300
compare "full matrix" "$links" "$flows"
[[ -z ${NETWORK:-} ]] || compare "$(basename "$NETWORK")" "$NETWORK" "${DEMANDS:-}"
