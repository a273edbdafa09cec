#!/bin/bash
# Sizing through failures and on what is installed, with whatif as the judge of the saved plan.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

triangle() {
    cat >net.json <<'END'
{"netdim": 1,
 "links": [{"id": "AB", "from": "A", "to": "B", "capacity": "100M", "trunks": 3, "srlg": ["duct"]},
           {"id": "AC", "from": "A", "to": "C", "capacity": "100M", "trunks": 3, "srlg": ["duct"]},
           {"id": "BC", "from": "B", "to": "C"}],
 "flows": [{"from": "A", "to": "B", "rate": "60M"}, {"from": "A", "to": "C", "rate": "50M"},
           {"from": "A", "to": "B", "erlangs": 10}]}
END
}

test_both_layers_of_a_saved_plan_survive() {
    triangle
    run 0 size net.json --max-utilization 100% --max-blocking 1% --survive link,node \
        --keep-installed --save plan.json --format json
    holds '[.plan[].added_capacity_bps] == [10e6, 10e6, 60e6]'
    holds '[.plan[] | .trunks - .added_trunks] == [3, 3, 0]'
    holds '.summary.scenarios == 7 and .summary.max_utilization == 1'
    run 0 whatif plan.json --fail-each link,node
}

# Alone, AB and AC carry 60 and 50. Through a cut each carries both, and BC the larger.
test_a_saved_plan_keeps_the_failures_that_it_survives() {
    triangle
    run 0 size net.json --max-utilization 100% --survive link --save plan.json
    run 0 size plan.json --scale 2 --format json
    holds '.summary.cost == 2 * (110 + 110 + 60) and any(.assumptions[]; contains("--survive link"))'
    run 0 size plan.json --survive none --save bare.json --format json
    holds '.summary.cost == 60 + 50'
    [[ $(jq .targets.survive bare.json) == null ]] || fail "the target was kept"
    run 0 size plan.json --survive link --survive none --format json
    holds '.summary.cost == 60 + 50'
    run 1 eval plan.json --max-utilization 1% --format json
    holds 'any(.assumptions[]; contains("whatif --fail-each link"))'
    run 0 convert plan.json --save plan.graphml
    mentions stdout '"survive"'
}

test_a_list_of_kinds_is_read_whole_or_refused() {
    triangle
    run 2 whatif net.json --fail-each none
    mentions stderr 'link, node, srlg'
    run 2 size net.json --max-utilization 100% --survive "link$(printf '%100s' ''),node"
    mentions stderr 'too long'
}

test_a_group_that_cuts_a_node_off_is_named() {
    triangle
    run 1 size net.json --max-utilization 100% --survive link,srlg --format json
    holds '.summary.cost == 280 and .summary.worst_scenario == "srlg duct"'
    holds '.warnings | any(test("failure of srlg duct"))'
}

run_tests
