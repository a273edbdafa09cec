#!/bin/bash
# 10,000 nodes and a million flows, beside a tenth of the flows on the same network.
# shellcheck source=bench/common.bash
. "$(dirname "$0")/../common.bash"
# shellcheck source=bench/routing.bash
. "$(dirname "$0")/../routing.bash"

# evaluate FLOWS: sets `wall_s` and `peak_mb`.
evaluate() {
    generate 10000 "$1"
    wall_s=$(RUNS=1 seconds /usr/bin/time -q -f %M -o "$BENCH_DIR/peak" \
        "$NETDIM" eval "$links" --demands "$flows" --summary --format json)
    peak_mb=$(($(<"$BENCH_DIR/peak") * 1024 / 1000000))
    agree "traffic offered" "$(jq .summary.offered_bps "$BENCH_DIR/output")" \
        "$(awk -F, '{ sum += $3 } END { printf "%.0f", sum * 1e6 }' "$flows")" 1e-12
    agree "flows unrouted" "$(jq .summary.unrouted "$BENCH_DIR/output")" 0 0
}

need time
evaluate 100000
tenth_s=$wall_s
evaluate 1000000
row "10,000 nodes, a million flows" "$wall_s s" "a tenth of the flows: $tenth_s s" \
    "$(calculate "$wall_s / $tenth_s")" 'as long'
row "its peak memory" "$peak_mb MB"
