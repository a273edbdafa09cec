#!/bin/bash
# Links and nodes that are down in every scenario.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# A ring A-B-C-D with the chord AC. With AB down, A reaches B over C.
ring() {
    cat >net.json <<'END'
{"netdim": 1,
 "links": [{"id": "AB", "from": "A", "to": "B", "capacity": "100M", "trunks": 30, "srlg": "duct"},
           {"id": "BC", "from": "B", "to": "C", "capacity": "100M", "trunks": 30},
           {"id": "CD", "from": "C", "to": "D", "capacity": "100M", "trunks": 30},
           {"id": "DA", "from": "D", "to": "A", "capacity": "100M", "trunks": 30, "srlg": "duct"},
           {"id": "AC", "from": "A", "to": "C", "capacity": "100M", "trunks": 30}],
 "flows": [{"id": "ab", "from": "A", "to": "B", "rate": "40M"},
           {"id": "ac", "from": "A", "to": "C", "rate": "20M"},
           {"id": "dc", "from": "D", "to": "C", "rate": "10M"},
           {"id": "calls", "from": "D", "to": "C", "erlangs": 10}]}
END
}

test_trunks_that_are_down_say_so() {
    ring
    for command in eval whatif; do
        run 0 "$command" net.json --down AB --format json
        holds '[.trunks[] | select(.status != "up") | [.id, .status]] == [["AB", "down"]]'
    done
}

test_traffic_goes_round_what_is_down() {
    ring
    run 0 eval net.json --down AB --format json
    holds '[.links[] | select(.id == "AC") | .load_bps] == [60e6, 0]'
    holds '[.links[] | select(.status == "down") | .id] == ["AB", "AB"]'
    mentions stdout "not as a failure: link AB"
    run 0 eval net.json --down duct --format json
    holds '[.links[] | select(.status == "down") | .id] | unique == ["AB", "DA"]'
    run 1 eval net.json --down AB --down BC --format json
    holds '.summary.unrouted == 1'
}

test_the_traffic_of_a_node_that_is_down_is_counted_apart() {
    ring
    run 0 eval net.json --down D --max-blocking 1% --format json
    holds '.summary | .failed_node_bps == 10e6 and .failed_node_erlangs == 10 and .offered_bps == 60e6'
    holds '[.flows[] | select(.status == "down") | .id] | sort == ["calls", "dc"]'
    jq "del(.flows[3])" net.json >packets.json
    run 0 eval packets.json --down D --routing optimal
    run 0 simulate net.json --down D --max-blocking 1% --format json
    holds '.summary.unrouted == 0'
    run 0 whatif net.json --down D --fail-each link --format json
    holds '[.scenarios[].failed_node_bps] == [10e6, 10e6, 10e6, 10e6]'
}

test_what_is_down_is_no_failure() {
    ring
    run 1 whatif net.json --down AB --fail-each link --format json
    holds '[.scenarios[].name] | sort == ["base", "link AC", "link BC", "link CD", "link DA"]'
    run 1 whatif net.json --down AB --max-utilization 50% --failure-max-utilization 90% --format json
    holds '.summary.failing == 1'
}

test_a_link_that_is_down_is_neither_sized_nor_used() {
    ring
    local routing
    for routing in given optimal; do
        run 0 size net.json --down AB --max-utilization 100% --routing "$routing" \
            --save plan.json --format json
        holds '.summary.cost | near(110; 1e-6)'
        cp plan.json stdout
        holds '.links[0] | .down and .capacity == "100 Mb/s" and (has("fixed") | not)'
    done
    run 0 size net.json --down D --max-utilization 100% --max-blocking 1% --survive link \
        --growth 10% --years 2 --save plan.json
    cp plan.json stdout
    holds '[.nodes[] | select(.down?) | .id] == ["D"] and ([.links[] | .down, .fixed] | any | not)'
    holds '.links[2].trunks == 30'
}

# The cut of AB makes the longest path. Flows of a node that has failed or is down have none.
test_flows_that_are_not_offered_do_not_make_a_plans_worst_scenario() {
    ring
    local plan=(size net.json --max-delay 1s --keep-installed --format json --fail AB)
    run 0 "${plan[@]}" --fail D
    holds '.summary.worst_scenario == "link AB"'
    run 0 "${plan[@]}" --down D
    holds '.summary.worst_scenario == "link AB"'
}

test_down_is_kept_by_files() {
    ring
    local file
    run 0 convert net.json --down AB --down D --save net.graphml
    printf 'from,to,capacity,Out of service\nA,B,1G,yes\nB,C,1G,\nA,C,1G,no\nD,A,1G,\n' >links.csv
    printf 'id,down\nA,\nB,no\nC,\nD,true\n' >nodes.csv
    run 0 convert links.csv --nodes nodes.csv --save table.json
    run 0 convert net.graphml --save graph.json
    for file in table.json graph.json; do
        cp "$file" stdout
        holds '[.links[] | select(.down) | .from + .to] == ["AB"]'
        holds '[.nodes[] | select(.down?) | .id] == ["D"]'
    done
    run 0 whatif net.json --down AB --set AB.down=false --format json
    holds '.summary.max_utilization == 0.4'
}

test_a_column_of_rates_headed_down_is_not_the_key() {
    printf 'from,to,capacity,up,down\nA,B,1G,1,1\nB,C,1G,100,200\n' >links.csv
    run 0 eval links.csv --uniform 1M
    mentions stdout "not read"
    printf 'from,to,capacity,down\nA,B,1G,yse\n' >links.csv
    run 2 eval links.csv
    mentions stderr links.csv:2 yse
}

test_mistakes() {
    ring
    run 2 eval net.json --down AX
    mentions stderr --down '"AX"'
    run 2 eval net.json --down link
    mentions stderr "the id of one link"
}

run_tests
