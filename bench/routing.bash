# What the benchmarks of routing, failures and scale share. Source it after common.bash.
# shellcheck shell=bash disable=SC2034 # the callers read what these functions set
bench_source=$(dirname "${BASH_SOURCE[0]}")

# generate NODES [FLOWS]: sets `links` and `flows` to the files of a seeded network. Without FLOWS
# its matrix is full.
generate() {
    local prefix=$BENCH_DIR/seeded-$1-${2:-full}
    links=$prefix-links.csv flows=$prefix-flows.csv
    [[ $prefix.done -nt $bench_source/generate.awk ]] && return
    awk -v nodes="$1" -v flows="${2:-0}" -v prefix="$prefix" -f "$bench_source/generate.awk"
    touch "$prefix.done"
}

build_igraph_driver() {
    local libraries
    need libigraph-dev
    read -ra libraries <<<"$(pkg-config --libs igraph)"
    build_driver igraph_routing "${libraries[@]}"
}

# race_igraph RUNS NETWORK [DEMANDS]: sets `own_s`, `igraph_s` and `nodes`.
race_igraph() {
    local figures own_sum igraph_sum
    figures=$("$BENCH_DIR/igraph_routing" "$1" "$2" ${3:+"$3"})
    read -r own_s igraph_s own_sum igraph_sum nodes <<<"$figures"
    agree "traffic times path weight" "$own_sum" "$igraph_sum" 1e-9
}
