#!/bin/bash
# usage: bench/packet-accuracy.sh NETDIM [TIME_LIMIT [PATTERN]]
# Holds each model of packets against the simulator, and prints a Markdown table. The time limit is
# for one cell; the pattern picks rows by name. docs/packet-accuracy.md explains the cells.
set -euo pipefail
netdim=$1 limit=${2:-2s} pattern=${3:-}
backbone=$(dirname "$0")/../topologies/backbone.json
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

# Networks, and what varies them. Rates are numbers of b/s.
cat >"$folder/networks.jq" <<'JQ'
def line($hops): {
    links: [range($hops) | {from: "n\(.)", to: "n\(. + 1)", capacity: 1e7}],
    flows: [{from: "n0", to: "n\($hops)", rate: 1e6}]};
def scaled: split(" ") | (.[0] | tonumber) * {"Mb/s": 1e2, "Gb/s": 1e5}[.[1]];
def backbone: {
    links: [.links[] | {from, to, weight, capacity: (.capacity | scaled)}],
    flows: [.flows[] | {from, to, rate: (.rate | scaled)}]};
def with_voice($data_priority): .flows |= map(
    (.rate *= 0.1) + {packet_size: "200 B", size_cv2: 0},
    (.rate *= 0.9) + {packet_size: "1000 B", size_cv2: 0.5, priority: $data_priority});
def crossed($share): .flows |= map(
    (.rate *= 1 - $share), (.rate *= $share | .to = "n1"), (.rate *= $share | .from = "n1"));
def fixed_sizes: .flows[].size_cv2 = 0;
def buffers($places): .links[].buffer = $places;
def qna($cv2): .flows[].arrival_cv2 = $cv2 | .models.delay = "qna";
JQ

# The error of the flows' mean, or of the total loss; for several flows also that of the worst.
cat >"$folder/cell.jq" <<'JQ'
def percent: (. * 100 | round + 0) | if . > 0 then "+\(.)%" else "\(.)%" end;
[[$model[0].flows, $real[0].flows] | transpose[]
    | {weight: .[0].rate_bps, model: .[0][$key], real: (.[1][$key] // if $key == "loss" then 0 else null end)}] as $flows
| ($flows | map(.weight * .real) | add) as $sum
| if $key == "loss" and $sum < 1e-4 * ($flows | map(.weight) | add) then "rare" else
    (($flows | map(.weight * .model) | add) / $sum - 1 | percent)
    + if ($flows | length) == 1 or $key == "loss" then "" else
        " (\($flows | map(.model / .real - 1) | max_by(fabs) | percent))" end
  end
+ if any($model[0].warnings[]; test("netdim simulate")) then " !" else "" end
JQ

# Status 1 is a missed target or an overload, which is an answer too.
answer() {
    "$netdim" "$@" --format json || [ $? -eq 1 ]
}

row() {
    local name=$1 key=$2 network=$3 cells='' busiest load
    shift 3
    [[ $name =~ $pattern ]] || return 0
    jq -L "$folder" "include \"networks\"; {netdim: 1} + ($network)" "$backbone" >"$folder/base.json"
    busiest=$(jq 'del(.links[].buffer)' "$folder/base.json" >"$folder/network.json" &&
        answer eval "$folder/network.json" | jq .summary.max_utilization)
    for load in 0.3 0.7 0.9; do
        jq ".flows[].rate *= $load / $busiest" "$folder/base.json" >"$folder/network.json"
        answer eval "$folder/network.json" "$@" >"$folder/model.json"
        answer simulate "$folder/network.json" "$@" --precision 1% --time-limit "$limit" \
            >"$folder/real.json"
        cells+=" $(jq -nr --arg key "$key" --slurpfile model "$folder/model.json" \
            --slurpfile real "$folder/real.json" -f "$folder/cell.jq") |"
    done
    echo "| $name |$cells"
}

echo '| model and network | light, 30% | design, 70% | heavy, 90% |'
echo '|---|---|---|---|'
row 'Kleinrock, backbone' delay_s 'backbone'
row 'Kleinrock, 5 links in line' delay_s 'line(5)'
row 'Kleinrock, 2 links, 50% in common' delay_s 'line(2) | crossed(0.5)'
row 'Fixed sizes, backbone' delay_s 'backbone | fixed_sizes'
row 'Fixed sizes, 2 links in line' delay_s 'line(2) | fixed_sizes'
row 'Mixed sizes, backbone' delay_s 'backbone | with_voice(1)'
row 'Priorities, backbone' delay_s 'backbone | with_voice(2)'
row 'Buffers of 10, loss, backbone' loss 'backbone | buffers(10)'
row 'Buffers of 10, loss, 2 links in line' loss 'line(2) | buffers(10)'
row 'QNA, arrival cv2 4, backbone' delay_s 'backbone | qna(4)'
row 'QNA, arrival cv2 0.25, backbone' delay_s 'backbone | qna(0.25)'
row '99th percentile, backbone' percentile_delay_s 'backbone' --percentile 99%
row '99th percentile, 2 links in line' percentile_delay_s 'line(2)' --percentile 99%
