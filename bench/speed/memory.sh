#!/bin/bash
# The peak resident memory of the whole of `eval --summary`, over its million flows.
# shellcheck source=bench/common.bash
source "$(dirname "$0")/../common.bash"
# shellcheck source=bench/flow-files.bash
source "$(dirname "$0")/../flow-files.bash"

# measure FORMAT ARGUMENT...
measure() {
    local format=$1 kib
    shift
    command time -f %M -o "$BENCH_DIR/peak" "$NETDIM" eval "$@" --summary --format json >"$BENCH_DIR/output"
    kib=$(<"$BENCH_DIR/peak")
    agree "the flows in $format" "$(awk '$1 == "\"flows\":" { print $2 + 0; exit }' "$BENCH_DIR/output")" "$FLOW_COUNT" 0
    row "peak memory, a million flows from $format" "$((kib * 1024 / FLOW_COUNT)) B a flow"
}

measure CSV "$FLOWS.graph" --demands "$FLOWS.csv"
[[ -s $FLOWS.json ]] || "$NETDIM" convert "$FLOWS.graph" --demands "$FLOWS.csv" --save "$FLOWS.json" >/dev/null
measure JSON "$FLOWS.json"
