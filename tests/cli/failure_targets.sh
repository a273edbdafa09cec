#!/bin/bash
# Targets for failures, and plans for named failures and for several at once.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# Alone, AB and AC carry 60 and 30. Through a cut the other carries 90, and BC what was cut.
triangle() {
    cat >net.json <<'END'
{"netdim": 1,
 "links": [{"id": "AB", "from": "A", "to": "B", "capacity": "100M", "delay": "1ms"},
           {"id": "AC", "from": "A", "to": "C", "capacity": "100M", "delay": "1ms"},
           {"id": "BC", "from": "B", "to": "C", "capacity": "100M", "delay": "5ms"}],
 "flows": [{"id": "ab", "from": "A", "to": "B", "rate": "60M"},
           {"id": "ac", "from": "A", "to": "C", "rate": "30M"}]}
END
}

# Three links from A to B share the traffic.
parallel() {
    cat >net.json <<END
{"netdim": 1,
 "links": [{"id": "x", "from": "A", "to": "B"}, {"id": "y", "from": "A", "to": "B"},
           {"id": "z", "from": "A", "to": "B"}],
 "flows": [{"from": "A", "to": "B", $1}]}
END
}

failing() {
    holds "[.scenarios[] | select(.status != \"ok\") | .name] | sort == $1"
}

test_a_link_can_miss_at_a_lower_load_than_its_highest() {
    triangle
    run 0 whatif net.json --fail-each link --max-utilization 60% --failure-max-utilization 90%
    run 1 whatif net.json --fail-each link --max-utilization 50% --failure-max-utilization 90% \
        --format json
    failing '["base"]'
    holds '[.links[] | select(.status == "missed") | .id] == ["AB"]'
    holds '.summary.worst_scenario == "base"'
    run 1 whatif net.json --fail-each link --failure-max-utilization 80% --format json
    failing '["link AB", "link AC"]'
}

test_delay_has_a_target_for_failures() {
    triangle
    run 0 whatif net.json --fail-each link --max-delay 2ms --failure-max-delay 8ms --format json
    holds '[.flows[].target_delay_s] == [0.008, 0.008]'
    run 1 whatif net.json --fail-each link --max-delay 1ms --failure-max-delay 8ms --format json
    failing '["base"]'
    holds '[.flows[] | .status, .target_delay_s] == ["missed", 0.001, "missed", 0.001]'
    run 1 whatif net.json --fail-each link --max-delay 8ms --failure-max-delay 2ms --format json
    failing '["link AB", "link AC"]'
}

test_a_target_of_its_own_holds_in_failures_too() {
    triangle
    jq '.links[1].max_utilization = 0.5' net.json >own.json
    run 1 whatif own.json --fail-each link --failure-max-utilization 95% --format json
    failing '["link AB"]'
    mentions stdout "a target of their own keep it"
}

test_headroom_and_years_go_by_the_target_that_holds() {
    triangle
    local targets=(--fail-each link --scale 0.5 --max-utilization 50% --format json)
    run 0 whatif net.json "${targets[@]}" --failure-max-utilization 90% --headroom
    holds '.summary.headroom | near(50 / 30; 1e-6)'
    run 0 whatif net.json "${targets[@]}" --failure-max-utilization 54% --headroom
    holds '.summary.headroom | near(54 / 45; 1e-6)'
    run 1 whatif net.json "${targets[@]}" --failure-max-utilization 100% --growth 20% --years 6
    holds '[.links[] | select(.id == "AB")][0].exhausted_year == 3'
}

test_each_case_is_sized_by_its_own_target() {
    triangle
    jq '.links[].buffer = 100000' net.json >buffers.json
    local file
    for file in buffers.json net.json; do
        run 0 size "$file" --max-utilization 50% --failure-max-utilization 100% --survive link \
            --save plan.json --format json
        holds '.summary.cost | near(120 + 90 + 60; 1e-3)'
    done
    holds '.summary.lower_bound | near(270; 1e-6)'
    run 0 whatif plan.json --fail-each link
    run 0 size net.json --failure-max-utilization 50% --survive link --format json
    holds '.summary.cost | near(180 + 180 + 120; 1e-6)'
}

# One M/M/1 queue of 1000 B packets needs its load and 8000 b over the delay.
test_capacity_for_a_delay_in_failures() {
    parallel '"rate": "60M"'
    run 0 size net.json --max-delay 1ms --failure-max-delay 2ms --survive link --format json
    holds '.summary.cost | near(3 * (30 + 4); 1e-6)'
    run 0 size net.json --max-delay 0.5ms --failure-max-delay 2ms --survive link --format json
    holds '.summary.cost | near(3 * (20 + 16); 1e-6)'
}

# Erlang B: 10 E need 18 trunks for 1%, and 13 for 10%.
test_trunks_for_a_blocking_in_failures() {
    cat >net.json <<'END'
{"netdim": 1,
 "links": [{"id": "main", "from": "A", "to": "B"}, {"id": "spare", "from": "A", "to": "B", "weight": 2}],
 "flows": [{"from": "A", "to": "B", "erlangs": 10}]}
END
    run 0 size net.json --max-blocking 1% --failure-max-blocking 10% --survive link \
        --save plan.json --format json
    holds '[.plan[].trunks] == [18, 13]'
    run 0 whatif plan.json --fail-each link
    run 0 size net.json --failure-max-blocking 10% --survive link --format json
    holds '[.plan[].trunks] == [13, 13]'
}

# BC takes 60. AB and AC share the other 360 as their loads, 60 and 30.
test_a_budget_is_for_the_usual_target() {
    triangle
    run 0 size net.json --budget 420 --minimize max-utilization --failure-max-utilization 100% \
        --survive link --format json
    holds '.summary.target_utilization | near(90 / 360; 1e-3)'
}

test_a_plan_for_named_failures_is_saved_with_them() {
    parallel '"rate": "60M"'
    run 0 size net.json --max-utilization 100% --fail x+y --fail z --save plan.json --format json
    holds '[.plan[].capacity_bps] == [30e6, 30e6, 60e6] and .summary.scenarios == 3'
    run 0 size plan.json --format json
    holds '.summary.cost == 120'
    run 0 eval plan.json
    mentions stdout "--fail x+y --fail z"
    run 0 size plan.json --fail x --format json
    holds '.summary.cost == 80'
    run 0 size plan.json --survive none --format json
    holds '.summary.cost == 60'
    run 0 size plan.json --routing optimal --growth 100% --years 1
}

test_a_plan_for_two_failures_at_once() {
    parallel '"rate": "60M"'
    run 0 size net.json --max-utilization 100% --survive link --depth 2 --save plan.json --format json
    holds '.summary.cost == 180 and .summary.scenarios == 7'
    run 0 whatif plan.json --fail-each link --depth 2
    run 0 size plan.json --tradeoff max-utilization=100%,50% --format json
    holds '[.tradeoff[].cost] | sort == [180, 360]'
    run 1 size plan.json --depth 3 --format json
    holds '.summary.unprotected == 1'
    mentions stdout "link x + link y + link z"
}

test_mistakes() {
    parallel '"rate": "60M"'
    run 2 size net.json --max-utilization 100% --depth 2
    mentions stderr "--depth needs --survive or --fail"
    run 2 size net.json --max-utilization 100% --fail w
    mentions stderr '"w"'
    run 2 size net.json --max-utilization 100% --fail link
    mentions stderr "--survive link"
    run 2 size net.json --failure-max-utilization 100%
    mentions stderr "give --survive or --fail"
    jq '.targets.fail = ["w"]' net.json >stale.json
    run 2 size stale.json --max-utilization 100%
    mentions stderr 'target "fail"'
    jq '.links = [range(200) | {from: "A", to: "B"}]' net.json >many.json
    run 2 size many.json --max-utilization 100% --survive link --depth 4
    mentions stderr "66,018,451 scenarios" "lower --depth"
}

run_tests
