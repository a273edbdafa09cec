#!/bin/bash
# Placing 5,000 tunnels, beside pyNTM's method on NetworkX. pyNTM itself is not in Debian.
# shellcheck source=bench/common.bash
. "$(dirname "$0")/../common.bash"
need python3-networkx

network=$BENCH_DIR/tunnels.json
read -r peer_s unplaced checksum < <(/usr/bin/python3 "$(dirname "$0")/../peers/networkx_tunnels.py" "$network")

"$NETDIM" eval "$network" --format json >"$BENCH_DIR/output" || (($? == 1)) || die "netdim eval failed"
agree "unplaced tunnels" "$(jq .summary.unplaced_tunnels "$BENCH_DIR/output")" "$unplaced" 0
agree "the weights of the paths" \
    "$(jq '[.tunnels | to_entries[] | (.key + 1) * (.value.weight // 0)] | add' "$BENCH_DIR/output")" "$checksum" 0

# The whole command, ten times over, since one run is too short for the shell's clock.
TIMEFORMAT='%3U + %3S'
cpu=$({ time for _ in {1..10}; do
    "$NETDIM" eval "$network" --threads 1 --summary >/dev/null || true
done; } 2>&1)
own_s=$(calculate "(${cpu//,/.}) / 10")
row "5,000 tunnels on 200 nodes, whole command" "$own_s s" "pyNTM's method, placement only: $peer_s s" \
    "$(calculate "$peer_s / $own_s")" faster
