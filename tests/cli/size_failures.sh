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

test_a_group_that_cuts_a_node_off_is_named() {
    triangle
    run 1 size net.json --max-utilization 100% --survive link,srlg --format json
    holds '.summary.cost == 280 and .summary.worst_scenario == "srlg duct"'
    holds '.warnings | any(test("failure of srlg duct"))'
}

run_tests
