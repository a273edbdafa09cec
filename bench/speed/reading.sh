#!/bin/bash
# Reading a million flows, beside mawk summing their rates. Both are whole processes.
# shellcheck source=bench/common.bash
source "$(dirname "$0")/../common.bash"
# shellcheck source=bench/flow-files.bash
source "$(dirname "$0")/../flow-files.bash"

build_driver read_flows

# compare FORMAT FILE SEPARATOR COLUMN. Headings count as 0 in mawk's sum.
compare() {
    local own own_sum peer
    own=$(seconds "$BENCH_DIR/read_flows" "$FLOWS.graph" "$2")
    own_sum=$(<"$BENCH_DIR/output")
    peer=$(seconds mawk -F "$3" "{ sum += \$$4 } END { printf \"%.0f\\n\", sum }" "$2")
    agree "the sum of the flows in $1" "$own_sum" "$(<"$BENCH_DIR/output")" 0
    row "reading a million flows from $1" "$(printf '%.3g s' "$own")" \
        "$(printf 'mawk: %.3g s' "$peer")" "$(calculate "$own / $peer")" 'as long'
}

compare CSV "$FLOWS.csv" , 3
compare REPETITA "$FLOWS.demands" ' ' 4
