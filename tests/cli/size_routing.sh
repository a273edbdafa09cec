#!/bin/bash
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# triangle LINK_KEYS AMOUNT: three links and three flows.
triangle() {
    cat >net.json <<END
{ "netdim": 1,
  "links": [{"id": "AB", "from": "A", "to": "B", "delay": "1ms", $1},
            {"id": "BC", "from": "B", "to": "C", "delay": "1ms", $1},
            {"id": "AC", "from": "A", "to": "C", "delay": "1ms", $1}],
  "flows": [{"from": "A", "to": "B", $2}, {"from": "B", "to": "C", $2}, {"from": "A", "to": "C", $2}] }
END
}

MODULES='"modules": [{"capacity": "100M", "cost": 5}]'

test_two_links_serve_three_flows_and_eval_confirms_it() {
    triangle "$MODULES" '"rate": "10M"'
    run 0 size net.json --routing optimal --max-utilization 80% --save plan.json --export-lp plan.lp \
        --format json
    holds '.summary | .cost == 10 and .status == "optimal" and .baseline_cost == 15'
    mentions plan.lp 'Subject To'
    run 0 eval plan.json --format json
    holds '.summary.max_utilization <= 0.2'
}

test_a_delay_target_forbids_the_detour() {
    triangle "$MODULES" '"rate": "10M"'
    run 0 size net.json --routing optimal --max-delay 1.5ms --format json
    holds '.summary.cost == 15'
    run 0 size net.json --routing optimal --max-delay 9ms --format json
    holds '.summary.cost == 10'
}

test_calls_share_spans() {
    triangle '"trunk_step": 24' '"erlangs": 3'
    run 0 size net.json --routing optimal --max-blocking 1% --format json
    holds '.summary | .cost == 48 and .max_blocking <= 0.01 and .lower_bound <= 48'
}

test_a_link_that_is_not_built_may_be() {
    triangle "\"capacity\": 0, $MODULES" '"rate": "10M"'
    run 0 size net.json --routing optimal --max-utilization 100% --format json
    holds '.summary | .cost == 10 and .unrouted == 0'
}

test_too_little_capacity_on_any_routes_is_infeasible() {
    triangle "$MODULES" '"rate": "150M"'
    run 1 size net.json --routing optimal --modules one --max-utilization 100% --format json
    holds '.summary.status == "infeasible"'
}

run_tests
