#!/bin/bash
# usage: bench/call-accuracy.sh NETDIM [TIME_LIMIT]
# Holds each model of calls against simulation, and prints the table of docs/call-accuracy.md.
set -euo pipefail
netdim=$1 limit=${2:-1s}
topologies=$(dirname "$0")/../topologies
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Exit status 1, a missed target, is an answer too.
answer() {
    "$netdim" "$@" --format json || (($? == 1))
}

# compare TITLE LOADS [MODEL...]: sizes the network on standard input, and prints a row for each
# multiple of the design load and each model.
compare() {
    local title=$1 scales scale model
    read -ra scales <<<"$2"
    shift 2
    cat >"$work/network.json"
    answer size "$work/network.json" --time-limit 5s --save "$work/plan.json" >/dev/null
    for scale in "${scales[@]}"; do
        answer simulate "$work/plan.json" --scale "$scale" --seed 1 --precision 0.1% \
            --time-limit "$limit" --threads 1 >"$work/simulated.json"
        for model in "${@:-fixed-point}"; do
            answer eval "$work/plan.json" --scale "$scale" --loss-model "$model" |
                jq -r --slurpfile run "$work/simulated.json" --arg start "| $title | $scale | $model" '
                def percent: pow(10; 2 - (. * 100 | log10 | floor)) as $f | "\(. * 100 * $f | round / $f)%";
                def error($true): (. / $true - 1) * 100 | round + 0 | if . > 0 then "+\(.)%" else "\(.)%" end;
                ($run[0].flows | INDEX(.id)) as $simulated
                | [.flows[] | {erlangs: .offered_erlangs, model: .blocking, true: ($simulated[.id].blocking // 0),
                    high: $simulated[.id].blocking_high}] as $flows
                | ($flows | (map(.erlangs * .true) | add) / (map(.erlangs) | add)) as $mean
                | ($flows | max_by(.model)) as $worst
                | "\($start) | \($mean | percent) | \(.summary.mean_blocking | error($mean)) "
                + "| \($worst.true | percent) | \($worst.high | error($worst.true)) | \($worst.model | error($worst.true)) "
                + "| \(if any(.warnings[]; test("overstated")) then "yes" else "" end) |"'
        done
    done
}

# Each of four cities calls each other. The filter adds to that; `path` makes an overflow path.
four_cities() {
    jq -n 'def path(nodes): {nodes: [nodes]};
        ["A", "B", "C", "D"] as $cities
        | [$cities[] as $from | $cities[] | select(. > $from) | {from: $from, to: .}] as $pairs
        | {netdim: 1, targets: {max_blocking: "1%"}, links: $pairs, flows: ($pairs | map(.erlangs = 22))}
        | '"$1"
}

# hub: 20 direct trunks a pair overflow through a hub, which has calls of its own.
hub() {
    four_cities '.links |= map(.trunks = 20 | .fixed = true)
        | .flows |= map(.overflow = [path(.from, "hub", .to)])
        | .links += [("A", "B", "C", "D") | {from: ., to: "hub"}]
        | .flows += [("A", "B", "C", "D") | {from: ., to: "hub", erlangs: 10}]'
}

echo '| network | load | model | mean blocking | error | worst flow | noise | error | warns |'
echo '|---|---|---|---|---|---|---|---|---|'
compare offices 1 <"$topologies/offices.json"
compare national-trunks 1 <"$topologies/national-trunks.json"
compare national-trunks 1.3 fixed-point thinned independent <"$topologies/national-trunks.json"
jq '.flows += [{id: "video", from: "Madison", to: "Detroit", erlangs: 1, width: 6}]' \
    "$topologies/offices.json" | compare 'offices, wide calls' 1
four_cities '.links |= map(select(.from + .to | IN("AB", "BC", "CD"))) | .flows |= map(select(.from + .to == "AD"))' |
    compare 'one flow, three links' 1
hub | compare hub 1
