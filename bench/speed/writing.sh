#!/bin/bash
# `eval` with a row for each of a million flows, beside the same with --summary, on one thread. At
# twice the time, making and writing the rows costs as much as all the rest.
# shellcheck source=bench/common.bash
source "$(dirname "$0")/../common.bash"
# shellcheck source=bench/flow-files.bash
source "$(dirname "$0")/../flow-files.bash"

evaluate() {
    "$NETDIM" eval "$FLOWS.graph" --demands "$FLOWS.csv" --threads 1 "$@"
}

# So that the disk is not what is timed.
discard() {
    "$@" >/dev/null
}

summary=$(seconds evaluate --summary --format json)
offered_bps=$(awk '$1 == "\"offered_bps\":" { sub(/,/, ""); print $2 }' "$BENCH_DIR/output")

# compare FORMAT SEPARATOR COLUMN: the last two find a flow's rate in its row.
compare() {
    local own sum
    sum=$(evaluate --format "$1" --table flows | mawk -F "$2" "{ sum += \$$3 } END { printf \"%.0f\", sum }")
    agree "the sum of the rates in $1" "$sum" "$offered_bps" 0
    own=$(seconds discard evaluate --format "$1" --table flows)
    row "eval, writing a million flows as ${1^^}" "$(printf '%.3g s' "$own")" \
        "$(printf 'with --summary: %.3g s' "$summary")" "$(calculate "$own / $summary")" 'as long'
}

compare csv , 5
compare json '"rate_bps": ' 2
