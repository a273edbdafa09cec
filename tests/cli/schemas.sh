#!/bin/bash
# The JSON Schemas take what netdim takes, and refuse slips that netdim refuses.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# validate SCHEMA FILE...: prints the name of each file that the schema refuses.
validate() {
    local python=/usr/bin/python3 schema=$SOURCE_DIR/data/schemas/$1.schema.json file
    local instances=()
    shift
    "$python" -c 'import jsonschema' 2>/dev/null || python=python3
    for file in "$@"; do
        instances+=(--instance "$file")
    done
    { "$python" -W ignore -m jsonschema --output pretty "${instances[@]}" "$schema" 2>&1 || true; } >verdicts
    for file in "$@"; do
        mentions verdicts "]===($file)==="
        grep -qF "[SUCCESS]===($file)===" verdicts || echo "$file"
    done
}

# all_refused SCHEMA COMMAND FILE FILTER...: each jq filter spoils the file for both.
all_refused() {
    local schema=$1 good=$3 filter count=0 command
    read -ra command <<<"$2"
    shift 3
    run 0 "${command[@]}" "$good"
    for filter in "$@"; do
        count=$((count + 1))
        jq "$filter" "$good" >"bad-$count.json"
        run 2 "${command[@]}" "bad-$count.json"
    done
    validate "$schema" "$good" bad-*.json >refused
    diff <(printf '%s\n' bad-*.json) refused
}

test_the_examples_are_valid() {
    local file networks=() studies=()
    for file in "$SOURCE_DIR"/topologies/*.json; do
        case $(jq -r 'if has("jobs") then "study" elif has("links") then "network" else "" end' "$file") in
        study) studies+=("$file") ;;
        network) networks+=("$file") ;;
        esac
    done
    run 0 convert "${networks[0]}" --max-delay 1s --scale 1.234567 --save saved.json
    validate network "${networks[@]}" saved.json >refused
    validate study "${studies[@]}" >>refused
    diff /dev/null refused
}

test_slips_in_a_network() {
    echo '{"netdim": 1, "links": [{"from": "A", "to": "B", "capacity": "1G", "delay": null}],
           "flows": [{"from": "A", "to": "B", "rate": 5}]}' >good.json
    all_refused network eval good.json '.netdim = 2' 'del(.links)' '.link = []' \
        '.links[0].capacty = 1' '.links[0].capacity = -1' '.links[0].capacity = "fast"' \
        '.links[0].trunks = 1.5' '.links[0].weight = 0' '.links[0].mode = "both"' \
        '.links[0].modules = [{capacity: 1}]' 'del(.links[0].to)' 'del(.flows[0].rate)' \
        '.flows[0].erlangs = 1' '.flows[0].width = 2' '.flows[0].paths = [{share: 1}]' \
        '.nodes = [{id: "A", lat: 91, lon: 0}]' '.nodes = [{id: "A", lat: 1}]' \
        '.targets.max_blocking = 1' '.models.loss = "exact"' '.matrices = [{flows: []}]'
}

test_slips_in_a_study() {
    echo '{"netdim": 1, "jobs": [{"name": "t-{a}", "for": {"a": [6]},
           "run": ["erlang", "b", "--load", "{a}", "--servers", "9"]}]}' >good.json
    all_refused study batch good.json 'del(.netdim)' '.jobs = []' '.job = 1' '.jobs[0].fro = {}' \
        '.jobs[0].name = "a/{a}"' '.jobs[0].run = "erlang b"' '.jobs[0].for.a = []'
}

test_slips_in_a_network_of_queues() {
    echo '{"netdim": 1, "stations": [{"id": "a", "arrival_rate": "3/h", "service_time": 1,
           "servers": "inf", "next": {"a": 0.5}}]}' >good.json
    all_refused stations 'queue network' good.json 'del(.netdim)' '.stations = []' \
        '.population = 0' 'del(.stations[0].id)' 'del(.stations[0].service_time)' \
        '.stations[0].service_rate = 1' '.stations[0].service_time = 0' \
        '.stations[0].servers = "many"' '.stations[0].next.a = 2' '.stations[0].nxt = {}'
}

run_tests
