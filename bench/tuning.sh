#!/bin/bash
# usage: bench/tuning.sh NETDIM FOLDER [TIME_LIMIT_OF_WEIGHTS [TIME_LIMIT_OF_WAYPOINTS]]
# Tunes each pair of REPETITA's NAME.graph and NAME.demands in the folder, and prints a Markdown
# table. Networks of more than 50,000 demands get the longer limit for waypoints too.
set -euo pipefail
netdim=$1 folder=$2 long=${3:-30s} short=${4:-10s}

# tune NAME WHAT LIMIT OPTION...
tune() {
    local name=$1 what=$2 limit=$3 start=$EPOCHREALTIME result status=0
    shift 3
    result=$("$netdim" tune "$folder/$name.graph" --demands "$folder/$name.demands" "$@" \
        --time-limit "$limit" --summary --format json) || status=$?
    ((status <= 1))
    jq -r --arg row "| $name | $what | $limit" --argjson start "${start/,/.}" '
        def to($scale): . * $scale | round / $scale;
        .summary | "\($row) | \(now - $start | to(10)) s | \(.max_utilization_before | to(1e4)) "
            + "| \(.lower_bound | to(1e4)) | \(.max_utilization | to(1e4)) "
            + "| \(.gap * 100 | to(100))% | \(.changes) | \(.moves) |"' <<<"$result"
}

echo '| network | method | limit | took | as given | bound | tuned | gap | changes | moves |'
echo '|---|---|---|---|---|---|---|---|---|---|'
for graph in "$folder"/*.graph; do
    name=$(basename "$graph" .graph)
    limit=$short
    (($(wc -l <"$folder/$name.demands") <= 50000)) || limit=$long
    tune "$name" weights "$long"
    tune "$name" 'ten weights' "$long" --max-changes 10
    tune "$name" waypoints "$limit" --method waypoints
done
