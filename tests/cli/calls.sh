#!/bin/bash
# Calls that wait, overflow or differ in width, from the command line.
# shellcheck source=tests/cli/harness.bash
source "$SOURCE_DIR/tests/cli/harness.bash"

# network FILTER: 2 E on three trunks beside two more, as changed by a jq filter.
network() {
    jq "$1" >net.json <<<'{"netdim": 1,
        "links": [{"id": "a", "from": "A", "to": "B", "trunks": 3},
                  {"id": "b", "from": "A", "to": "B", "trunks": 2}],
        "flows": [{"id": "f", "from": "A", "to": "B", "erlangs": 2, "hold": 90}]}'
}

test_waiting_follows_erlang_c() {
    network '.links[0].waiting = true'
    run 0 eval net.json --format json
    holds '.flows[0] | .blocking == 0 and (.wait_probability | near(4 / 9; 1e-12))'
    holds '[.flows[0], .trunks[0] | .mean_wait_s | near(40; 1e-12)] | all'
    run 1 eval net.json --format json --scale 1.5
    holds '.flows[0] | .status == "overloaded" and .mean_wait_s == null'
    run 1 whatif net.json --fail a --max-blocking 1% --format json
    holds '.summary.max_blocking | near(0.4; 1e-12)'
}

test_one_more_trunk_is_solved_afresh() {
    network '.flows[0].width = 2'
    run 0 whatif net.json --fail-each link --format json
    holds '.trunk_gains[0] | .implied_cost == null and (.saved_erlangs | near(8 / 15; 1e-9))'
}

test_overflow_paths_are_listed_and_fail() {
    network '.flows[0].overflow = [{links: ["b"]}]'
    run 0 eval net.json --paths --format json
    holds '.flows[0].paths[1] | .overflow and (.share | near(4 / 19; 1e-12))'
    holds '.flows[0] | .bottleneck == "b" and (.blocking | near(4 / 109; 0.05))'
    run 0 whatif net.json --fail a --format json
    holds '.summary.max_blocking | near(0.4; 1e-9)'
}

test_what_no_model_covers_is_refused() {
    network '.flows[0] += {overflow: [{links: ["b"]}], width: 2}'
    run 2 eval net.json
    mentions stderr 'overflow (flow f) together with a width'
    network '.flows[0].overflow = [{links: ["b"]}]'
    run 2 eval net.json --loss-model thinned
    mentions stderr 'thinned does not cover overflow'
    network '.links[0].waiting = true | .links[1] += {from: "C"} | .flows[0].to = "C"'
    run 2 eval net.json
    mentions stderr 'several links' 'waiting link a'
    network '.links[0].waiting = true | del(.flows[0].hold)'
    run 2 eval net.json --max-mean-wait 20s
    mentions stderr 'give flow f a "hold"'
}

run_tests
