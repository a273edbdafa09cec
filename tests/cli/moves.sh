#!/bin/bash
# A flow's paths and delay in a failure, and which flows it moves.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# square FLOWS [SECTIONS]: A reaches D by B or by C, and E hangs on D.
square() {
    local pair links=
    for pair in AB BD AC CD DE; do
        links+="{\"id\": \"$pair\", \"from\": \"${pair:0:1}\", \"to\": \"${pair:1}\", \"trunks\": 1,
                 \"capacity\": \"8M\", \"delay\": \"1ms\"},"
    done
    printf '{"netdim": 1, %s "links": [%s], "flows": [%s]}' "${2:-}" "${links%,}" "$1" >net.json
}

test_paths_and_delays_beside_the_intact_ones() {
    square '{"from": "A", "to": "D", "rate": "4M"}, {"from": "D", "to": "E", "rate": "4M"}'
    run 0 whatif net.json --fail AB --paths --format json
    holds '.summary.moved == 1 and .summary.shown_failure == "link AB"'
    holds '[.flows[].moved] == [true, false]'
    holds '.flows[0] | [.paths[].links] == [["AC", "CD"]] and .intact_path_count == 2'
    holds '.flows[0] | [.intact_paths[].share] == [0.5, 0.5]'
    # Each hop takes 1 ms, and 8000 bits over the spare capacity.
    holds '.flows[0].failure_delay_s | near(2 * (0.001 + 8000 / 4e6); 1e-12)'
    holds '.flows[0].intact_delay_s | near(2 * (0.001 + 8000 / 6e6); 1e-12)'
    run 0 whatif net.json --fail AB --format json
    holds '.flows[0] | .moved and (has("paths") | not)'
}

test_a_stranded_flow_has_not_moved() {
    square '{"from": "A", "to": "E", "rate": "1M"}'
    run 1 whatif net.json --fail AB --fail DE --paths --format json
    holds '.summary.moved == 0 and .summary.shown_failure == "link DE"'
    holds '.flows[0] | .failure_status == "unrouted" and .paths == [] and .moved == false'
    run 0 whatif net.json --fail E --format json
    holds '.flows[0] | .failure_status == "down" and .moved == false'
}

test_calls() {
    square '{"from": "A", "to": "B", "erlangs": 1}'
    run 0 whatif net.json --fail AB --paths --format json
    holds '.flows[0] | .moved and .intact_blocking == 0.5 and .failure_blocking > 0.5'
    holds '.flows[0].paths[0].nodes == ["A", "C", "D", "B"]'
}

test_waypoints() {
    square '{"from": "A", "to": "D", "rate": "1M", "via": ["B"]},
            {"from": "A", "to": "D", "rate": "1M", "via": ["C"]}'
    run 0 whatif net.json --fail AB --paths --format json
    holds '[.flows[].moved] == [true, false]'
    holds '.flows[0].paths[0].nodes == ["A", "C", "D", "B", "D"]'
}

test_exits() {
    square '{"from": "A", "to": "out", "rate": "1M"}, {"from": "E", "to": "out", "rate": "1M"}' \
        '"groups": [{"id": "out", "nodes": ["B", "D"]}],'
    run 0 whatif net.json --fail B --paths --format json
    holds '[.flows[].moved] == [true, false]'
    holds '.flows[0] | .intact_paths[0].nodes == ["A", "B"] and .paths[0].nodes == ["A", "C", "D"]'
}

test_a_tunnel_moves_only_if_its_own_path_is_cut() {
    square '{"from": "A", "to": "D", "rate": "1M"}' '"tunnels": [{"from": "A", "to": "D"}],'
    local link moved=0
    for link in AB AC; do
        run 0 whatif net.json --fail "$link" --paths --format json
        holds ".flows[0] | .moved == (.intact_paths[0].links[0] == \"$link\")"
        moved=$((moved + $(jq .summary.moved stdout)))
    done
    ((moved == 1))
}

test_paths_need_a_failure() {
    square '{"from": "A", "to": "E", "rate": "1M"}'
    run 2 whatif net.json --paths
    mentions stderr --fail
}

run_tests
