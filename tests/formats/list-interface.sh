#!/bin/bash
# Prints the program's interface, a name a line: each command's options and their choices, from
# --help, and the keys of its results, from runs that between them fill every table.
# NETDIM is the program, and SOURCE_DIR the top of the source tree.
set -euo pipefail

# shellcheck source=tests/cli/help.bash
. "$SOURCE_DIR/tests/cli/help.bash"

# list_options COMMAND...
list_options() {
    local model
    "$NETDIM" "$@" --help | awk -v command="${*:-netdim}" '
        function finish(    count, at, choices) {
            if (match(text, /\[[^][]*\]/)) {
                count = split(substr(text, RSTART + 1, RLENGTH - 2), choices, /, */)
                for (at = 1; at <= count; at++) print command ": " option " " choices[at]
            }
            if (match(text, /[(]also --[a-z-]*/)) print command ": " substr(text, RSTART + 6, RLENGTH - 6)
            text = ""
        }
        /^   / && text != "" { $1 = $1; text = text " " $0; next }
        { finish() }
        /^  -[^-], / { print command ": " substr($1, 1, 2); sub(/-., /, "") }
        /^  --/ { option = $1; text = $0; print command ": " option }'
    for model in $(words_after "$@"); do
        list_options "$@" "$model"
    done
}

# keys COMMAND ARGUMENT...
keys() {
    local command status=0
    read -ra command <<<"$1"
    shift
    "$NETDIM" "${command[@]}" "$@" --format json >result.json || status=$?
    ((status <= 1))
    jq -r --arg command "${command[*]}" \
        '[paths | map(strings)] | unique[] | "\($command): \(join("."))"' result.json
}

network_keys() {
    keys eval network.json --paths
    keys eval typed.json --routing optimal
    keys size plan.json --keep-installed --scale 2 --paths
    keys size routed-plan.json --routing optimal
    keys size network.json --survive link
    keys size traffic.json --budget 12
    keys size traffic.json --budget 1
    keys size routed-plan.json --budget 30
    keys size traffic.json --tradeoff max-blocking=1%,2%
    keys size routed-plan.json --tradeoff mean-delay=1ms,2ms
    keys size plan.json --growth 50% --years 2
    jq -n '{netdim: 1, flows: [{from: "A", to: "B", rate: "2M"}],
        links: [["A", "B", 1], ["A", "C", 9], ["C", "B", 9], ["A", "D", 9], ["D", "B", 9]] |
            map({from: .[0], to: .[1], capacity: (.[2] * 1e6)})}' >narrow.json
    keys tune narrow.json --survive link
    keys tune narrow.json --method waypoints
    keys size narrow.json --routing weights --keep-installed --max-utilization 50%
    keys whatif network.json --fail-each link,node --growth 10% --years 1 --headroom \
        --set AB.capacity=20M
    keys whatif plan.json --set A-B.trunks=24 --out parts
    keys whatif plan.json --out parts --shard 1/2
    keys simulate network.json --precision 50%
    jq '.links[0].id = "A B"' plan.json >spaced.json
    keys convert spaced.json --save spaced.xml
    jq '.nodes += [{id: "segment", lan: true}]' plan.json >lan.json
    keys eval lan.json
    keys size lan.json
    keys whatif lan.json --fail-each link
    keys convert lan.json --save lan.graphml
    jq '.currency = "EUR" | .flows[].class = "gold"' network.json >classes.json
    keys eval classes.json --scale 100
    keys size classes.json
    keys whatif classes.json --scale 100
    keys simulate classes.json --precision 50%
    jq '.tunnels = [.links[0] | {from, to}]' routed-plan.json >tunnels.json
    jq '.links[0] += {codec: "g729", trunks: 1}' routed-plan.json >voice.json
    keys eval voice.json
    keys eval tunnels.json
    keys size tunnels.json
    keys whatif tunnels.json --growth 10% --years 1 --scale 2 --add-link from=A,to=B,capacity=1M
    jq -r '"from,to,load", (.links[0] | "\(.from),\(.to),1")' routed-plan.json >loads.csv
    keys estimate routed-plan.json --loads loads.csv --bounds
    keys batch study.json
    keys traffic "$SOURCE_DIR/topologies/calls.csv" --group-by office --blocking 1%
    printf '%s\n' prefix,site Chicago,Illinois >prefixes.csv
    keys traffic "$SOURCE_DIR/topologies/calls.csv" --group-by office --map prefixes.csv
}

erlang_keys() {
    printf 'load\n2\n' >loads.csv
    keys 'erlang b' --load 2 --hold 3min --blocking 1% --retry 50% --codec g711
    keys 'erlang b' --input loads.csv --blocking 1%
    keys 'erlang c' --load 2 --hold 3min --service-level 80% --within 20s --shrinkage 30% \
        --patience 1min
    keys 'erlang c' --input loads.csv --hold 3min --servers 4
    keys 'erlang engset' --sources 10 --load 2 --blocking 1%
    keys 'erlang engset' --sources 10 --input loads.csv --blocking 1%
    keys 'erlang multirate' --class 15:1 --class 2.5:6 --blocking 1%
    keys 'erlang table' --servers 1-2 --blocking 1%
    keys 'erlang table' --servers 1-2 --wait-probability 1%
}

queue_keys() {
    keys queue M/M/1 --arrival-rate 8 --service-rate 10 --within 1s --percentile 99% --count 2 --states
    keys queue M/G/1 --rate 80M --packet-size 64:7,1500:1 --mean-time 1ms
    keys 'queue birth-death' --births 3,2,1 --deaths 2,2,4
    keys 'queue little' --mean-in-system 20 --arrival-rate 40/h
    keys 'queue poisson' --arrival-rate 11/min --period 15min --count 180
    keys 'queue priority' --class 300:1ms:0 --class 50:10ms --mean-time 1s
    keys 'queue shared-buffer' --class 500:1ms --class 800:1ms --blocking 0.1%
    keys 'queue polling' --class 20:10ms:1ms --class 10:30ms:4ms
    keys 'queue arq' --arrival-rate 400 --error 1% --frame-time 1ms
    keys 'queue window' --hops 4 --service-time 1ms --throughput 900
    keys 'queue multiplexing' --arrival-rate 600 --service-time 1ms --channels 4 --needed 3
    keys 'queue network' stations-open.json
    keys 'queue network' stations-closed.json
}

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cp "$SOURCE_DIR"/tests/formats/1/*.json "$folder"
cd "$folder"
{
    list_options
    network_keys
    erlang_keys
    queue_keys
} | LC_ALL=C sort -u
