#!/bin/bash
# Budgets, cost against target and orders by year, on one link, where each has a closed form.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# link_with LINK_KEYS FLOW_KEYS
link_with() {
    echo "{\"netdim\": 1, \"links\": [{\"from\": \"A\", \"to\": \"B\"$1}],
           \"flows\": [{\"from\": \"A\", \"to\": \"B\", $2}]}" >net.json
}

MODULES=', "modules": [{"capacity": "10M", "cost": 10}, {"capacity": "40M", "cost": 25}]'

test_a_budget_is_spent_on_the_best_modules() {
    link_with "$MODULES" '"rate": "8M"'
    run 0 size net.json --budget 44 --save plan.json --format json
    holds '.summary | .cost == 35 and .status == "optimal" and (.target_mean_delay_s | near(8000 / 42e6; 1e-9))'
    run 0 eval plan.json
    run 1 eval plan.json --scale 1.01
}

test_a_budget_tightens_a_flows_own_target() {
    link_with '' '"erlangs": 1, "max_blocking": "30%"'
    run 0 size net.json --budget 3 --format json
    holds '.summary.target_blocking | near(1 / 16; 1e-9)'
}

test_a_budget_too_small_gives_the_least_cost() {
    link_with '' '"rate": "8M"'
    run 1 size net.json --budget 15 --max-utilization 50% --save plan.json --format json
    holds '.summary | .status == "infeasible" and .cost == null and (.least_cost | near(16; 1e-6))'
    [[ ! -e plan.json ]] || fail "a plan was saved"
}

test_a_budget_serves_the_fastest_links() {
    link_with '' '"rate": "800G"'
    run 0 size net.json --budget 1e6 --format json
    holds '.summary.target_mean_delay_s | near(8000 / 200e9; 1e-5)'
}

# With the short link down, 1 Mb/s of spare capacity on the long one takes 8 ms + 5 ms.
test_a_budget_gives_up_on_no_failure() {
    link_with '}, {"from": "A", "to": "B", "weight": 2, "delay": "5ms"' '"rate": "8M"'
    run 0 size net.json --budget "$(jq -n '17 + 8 / 13')" --survive link --format json
    holds '.summary | .unprotected == 0 and (.target_mean_delay_s | near(0.013; 1e-5))'
    run 0 size net.json --tradeoff mean-delay=13ms,4ms --survive link --format json
    holds '[.tradeoff[].status] == ["optimal", "unprotected"] and .summary.unprotected == 0'
}

test_cost_against_delay() {
    link_with ', "delay": "1ms"' '"rate": "8M"'
    run 0 size net.json --tradeoff mean-delay=3ms,5ms,1ms,2ms --format json
    holds '[.tradeoff[].target_mean_delay_s] == [0.005, 0.003, 0.002, 0.001]'
    holds '(.summary.cost | near(12; 1e-6)) and (.tradeoff[2].marginal_cost | near(4; 1e-5))'
    holds '.tradeoff[3] | .status == "infeasible" and .cost == null'
    run 0 size net.json --tradeoff max-utilization --max-utilization 80% --format json
    holds '.tradeoff | length == 5 and all(.cost * .target_utilization | near(8; 1e-6))'
}

test_orders_come_in_the_year_that_needs_them() {
    link_with "$MODULES"', "capacity": "10M"' '"rate": "6M"'
    run 0 size net.json --max-utilization 100% --growth 50% --years 5 --keep-installed \
        --save plan.json --format json
    holds '[.orders[] | [.year, .added_capacity_bps]] == [[2, 1e7], [3, 1e7], [4, 1e7], [5, 1e7]]'
    holds '[.years[].cumulative_cost] == [0, 0, 10, 20, 30, 40]'
    holds '.summary | .cost == 40 and .lower_bound == 25 and .status == "feasible"'
    holds '.plan[0] | .installed_capacity_bps == 1e7 and .cost == 40 and ([.modules[].count] | add) == 4'
    holds '.plan[0].added_capacity_bps == 4e7'
    run 0 eval plan.json --format json
    holds '.summary.max_utilization | near(6 * 7.59375 / 50; 1e-9)'
}

test_orders_from_scratch_pay_to_set_up_once() {
    link_with ', "capacity": "1G", "setup_cost": 100' '"rate": "8M"'
    run 0 size net.json --max-utilization 50% --growth 100% --years 2 --format json
    holds '[.orders[].added_capacity_bps / 1e6 | round] == [16, 16, 32]'
    holds '.summary | .status == "optimal" and (.cost | near(164; 1e-6))'
}

test_the_year_without_a_plan_is_named() {
    link_with ', "capacity": "10M", "fixed": true' '"rate": "4M"'
    run 1 size net.json --max-utilization 100% --growth 100% --years 5
    mentions stdout 'in year 2'
}

# The link by C is half the price. It is not built, so only chosen routes take it.
detour() {
    echo '{"netdim": 1, "flows": [{"from": "A", "to": "B", "rate": "8M"}],
           "links": [{"from": "A", "to": "B", "cost_per_mbps": 4},
                     {"from": "A", "to": "C", "capacity": 0}, {"from": "C", "to": "B"}]}' >net.json
}

test_a_budget_with_chosen_routes() {
    detour
    run 0 size net.json --routing optimal --budget 40 --minimize max-utilization --save plan.json \
        --format json
    holds '.summary | .cost <= 40.000001 and (.target_utilization | near(8 / 20; 1e-5))'
    holds '.summary.max_utilization_bound <= 0.4 and .plan[1].installed_capacity_bps == 0'
    run 0 eval plan.json --paths --format json
    holds '[.flows[0].paths[].links] == [["A-C", "C-B"]]'
}

test_a_tradeoff_with_chosen_routes() {
    detour
    run 0 size net.json --routing optimal --tradeoff max-utilization=80%,50% --format json
    holds '[.tradeoff[] | [.target_utilization, (.cost | round), .status]] ==
           [[0.8, 20, "optimal"], [0.5, 32, "optimal"]] and .summary.varied == "max-utilization"'
}

test_orders_with_chosen_routes() {
    detour
    run 0 size net.json --routing optimal --max-utilization 50% --growth 100% --years 2 \
        --save plan.json --format json
    holds '[.years[].cost | round] == [32, 32, 64] and ([.orders[].id] | unique) == ["A-C", "C-B"]'
    run 0 eval plan.json --format json
    holds '.summary.max_utilization | near(0.5; 1e-6)'
}

test_unclear_questions_are_refused() {
    link_with '' '"erlangs": 1}, {"from": "A", "to": "B", "rate": "1M"'
    run 2 size net.json --budget 9
    mentions stderr --minimize
    run 2 size net.json --budget 9 --growth 5% --years 2
    run 2 size net.json --tradeoff 5ms,4ms
    mentions stderr mean-delay=
    run 2 size net.json --tradeoff mean-delay
    run 2 size net.json --tradeoff mean-delay=5ms,
    run 2 size net.json --tradeoff max-blocking=1,2
}

run_tests
