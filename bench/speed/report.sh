#!/bin/bash
# How long Chromium takes to open the report of 750 nodes that have no coordinates, from the start of
# loading to the first drawing of the whole page.
# shellcheck source=bench/common.bash
. "$(dirname "$0")/../common.bash"
bench=$(dirname "$0")/..
need chromium
[[ -d $bench/../node_modules ]] || die "the report's benchmark needs ./bootstrap --ci first"

# opens NODES [FLOWS]
opens() {
    local prefix=$BENCH_DIR/report time nodes
    awk -v nodes="$1" -v flows="${2-}" -v prefix="$prefix" -f "$bench/generate.awk"
    "$NETDIM" eval "$prefix-links.csv" --demands "$prefix-flows.csv" -o "$prefix.html" || (($? == 1))
    read -r time nodes < <(node "$bench/peers/open_page.js" "$prefix.html")
    agree "nodes on the map" "$nodes" "$1" 0
    echo "$time"
}

small=$(opens 10)
for flows in 10000 ''; do
    large=$(opens 750 "$flows")
    row "opening the report of 750 nodes and ${flows:-561750} flows" \
        "$large s" "10 nodes: $small s" "$(calculate "$large / $small")" 'as long'
done
