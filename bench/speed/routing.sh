#!/bin/bash
# Routing, loads and delays of a matrix on one thread, beside igraph's distances alone.
# shellcheck source=bench/common.bash
. "$(dirname "$0")/../common.bash"
# shellcheck source=bench/routing.bash
. "$(dirname "$0")/../routing.bash"

# compare NAME RUNS NETWORK [DEMANDS]
compare() {
    race_igraph "${@:2}"
    row "routing, loads and delays: $1, $nodes nodes" "$own_s s" "igraph, distances only: $igraph_s s" \
        "$(calculate "$igraph_s / $own_s")" faster
}

build_igraph_driver
generate 300
compare "full matrix" 30 "$links" "$flows"
generate 2000
compare "full matrix" "${RUNS:-3}" "$links" "$flows"
[[ -z ${NETWORK:-} ]] || compare "$(basename "$NETWORK")" 10 "$NETWORK" "${DEMANDS:-}"
