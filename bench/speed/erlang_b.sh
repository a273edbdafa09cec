#!/bin/bash
# Erlang B beside R's math library, in CPU time: the worst ratio over sizes, and over loads within
# three standard deviations of the servers.
# shellcheck source=bench/common.bash
. "$(dirname "$0")/../common.bash"
need r-mathlib
build_driver erlang_b -lRmath

"$BENCH_DIR/erlang_b" >"$BENCH_DIR/output"
while read -r servers load _ _ own peer; do
    agree "$load erlangs on $servers servers" "$own" "$peer" 1e-12
done <"$BENCH_DIR/output"
read -r ratio servers load own_ns peer_ns _ < <(awk '{ print $4 / $3, $0 }' "$BENCH_DIR/output" | sort -g)
row "Erlang B, 10 to 10 million servers, at worst ($load erlangs on $servers)" \
    "$own_ns ns" "R: $peer_ns ns" "$ratio" faster
