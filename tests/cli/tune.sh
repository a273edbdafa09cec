#!/bin/bash
# netdim tune, and size --routing weights.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# kite [FILTER]: 70M from A and 50M from D all take the link AB of 100M, and none the way by C.
kite() {
    jq "${1:-.}" >net.json <<'EOF'
{"netdim": 1,
 "links": [{"id": "AB", "from": "A", "to": "B", "capacity": "100M"},
           {"id": "AC", "from": "A", "to": "C", "capacity": "100M"},
           {"id": "CB", "from": "C", "to": "B", "capacity": "100M"},
           {"id": "DA", "from": "D", "to": "A", "capacity": "400M"}],
 "flows": [{"id": "a", "from": "A", "to": "B", "rate": "70M"},
           {"id": "d", "from": "D", "to": "B", "rate": "50M"}]}
EOF
}

# tuned STATUS ARGUMENT...
tuned() {
    local status=$1
    shift
    run "$status" tune net.json --format json "$@"
}

test_one_metric_splits_the_traffic() {
    kite
    tuned 0 --save tuned.json
    holds '.summary | .max_utilization_before == 1.2 and .max_utilization == 0.6 and
        (.lower_bound | near(0.6; 1e-9)) and .gap == 0 and .changes == 1'
    holds '.changes | map([.step, .link, .from, .weight_before, .weight, .max_utilization]) ==
        [[1, "AB", "A", 1, 2, 0.6]]'
    run 0 eval tuned.json --format json
    holds '.summary.max_utilization == 0.6'
    run 0 tune tuned.json
    mentions stdout 'Nothing is changed' 'stays at 60%'
}

test_a_waypoint_moves_a_whole_flow() {
    kite
    tuned 0 --method waypoints --save tuned.json
    holds '.summary | .max_utilization == 0.7 and .changes == 1'
    holds '.changes[0].via == ["C"]'
    run 0 eval tuned.json --format json
    holds '.summary.max_utilization == 0.7'
}

test_limits_are_kept() {
    kite
    tuned 1 --max-changes 0
    holds '.summary | .changes == 0 and .max_utilization == 1.2 and (.gap | near(0.5; 1e-9))'
    tuned 1 --max-weight 1
    holds '.summary.changes == 0'
    tuned 0 --symmetric
    holds '.summary.changes == 2 and (.changes | map([.step, .weight])) == [[1, 2], [1, 2]]'
    tuned 1 --freeze AB
    holds '.summary.changes == 0'
    tuned 0 --method waypoints --freeze a
    holds '[.changes[].flow] == ["d"]'
    tuned 1 --method waypoints --freeze C
    holds '.summary.changes == 0'
}

test_delay_targets_are_kept_even_for_a_flow_that_is_overloaded() {
    kite '.links[1].delay = "30ms" | .flows[0].max_delay = "20ms"'
    tuned 0 --method waypoints
    holds '[.changes[].flow] == ["d"]'
    tuned 1
    holds '.summary.changes == 0'
}

test_one_setting_holds_over_matrices_and_failures() {
    kite
    printf 'id,from,to,rate\na,A,B,70M\nd,D,B,50M\n' >day.csv
    printf 'id,from,to,rate\na,A,B,20M\nd,D,B,90M\n' >night.csv
    tuned 0 --demands day.csv --demands night.csv --method waypoints
    holds '.summary | .max_utilization == 0.9 and .changes == 1 and .scenarios == 2'
    tuned 1 --fail AC
    holds '.summary | .changes == 0 and (.lower_bound | near(1.2; 1e-9))'
    holds '.verdict | test("capacity must be bought")'
    tuned 1 --fail AC --scale 0.5 --max-utilization 50% --failure-max-utilization 90%
    holds '.verdict | test("must be bought") | not'
}

test_the_bound_follows_the_forwarding() {
    kite '.nodes = [{id: "C", transit: false}]'
    tuned 1 --method waypoints
    holds '.summary | .changes == 0 and (.lower_bound | near(1.2; 1e-9))'
    kite '.nodes = [{id: "C", transit: false}] | .flows[0].via = ["C"]'
    tuned 0 --max-changes 0
    holds '.summary | .max_utilization == 0.7 and (.lower_bound | near(0.6; 1e-9))'
    kite '.nodes = [{id: "C", lan: true}]'
    tuned 0
    holds '.summary | .max_utilization == 0.6 and (.lower_bound | near(0.6; 1e-9))'
    kite '.groups = [{id: "out", nodes: ["B", "C"]}] | .flows[].to = "out" | .links[2].capacity = "1M"'
    tuned 0
    holds '.summary.lower_bound | near(0.6; 1e-9)'
    kite '.groups = [{id: "in", nodes: ["A", "C"]}] | .flows = [{from: "in", to: "B", rate: "80M"}]'
    tuned 0 --down AC
    holds '.summary.lower_bound | near(0.4; 1e-9)'
}

test_metrics_cannot_draw_traffic_out_of_its_area() {
    kite '.links[].area = "0" | .links[0].area = "1" | .nodes = [{id: "B", area: "1"}]'
    tuned 1
    holds '.summary | .changes == 0 and (.lower_bound | near(0.6; 1e-9))'
}

test_the_seed_decides_and_not_the_threads() {
    local method backbone=$SOURCE_DIR/topologies/backbone.json
    for method in weights waypoints; do
        run 1 tune "$backbone" --method $method --scale 1.2 --max-changes 3 --format csv --threads 1
        mv stdout one
        run 1 tune "$backbone" --method $method --scale 1.2 --max-changes 3 --format csv --threads 3
        cmp one stdout || fail "the threads change the $method"
    done
}

test_every_format() {
    kite
    run 0 tune net.json --format csv
    mentions stdout 'step,link,flow,from,to' '1,AB,,A,B'
    run 0 tune net.json -o tuned.html
    mentions tuned.html 'Changing 1 metric'
    run 0 tune net.json -o tuned.xlsx
    [[ -s tuned.xlsx ]] || fail 'there is no workbook'
}

# refused WORDS ARGUMENT...
refused() {
    local words=$1
    shift
    run 2 "$@"
    mentions stderr "$words"
}

test_what_is_not_covered_is_refused_by_name() {
    kite
    refused '--method waypoints' tune net.json --freeze a
    refused '"nowhere"' tune net.json --freeze nowhere
    refused '--symmetric' tune net.json --method waypoints --symmetric
    refused '--max-waypoints' tune net.json --max-waypoints 1
    refused '--routing weights' size net.json --max-changes 1
    refused '--budget' size net.json --routing weights --budget 5
    kite '.tunnels = [{from: "A", to: "B"}]'
    refused tunnels tune net.json
    refused tunnels size net.json --routing weights --max-utilization 50%
    kite '.flows += [{from: "A", to: "B", erlangs: 3}]'
    refused calls tune net.json
    kite 'del(.links[0].capacity)'
    refused 'link "AB" has no capacity' tune net.json
    kite '.links[0].buffer = 10'
    refused buffer tune net.json
}

# bought STATUS ARGUMENT...
bought() {
    local status=$1
    shift
    run "$status" size net.json --routing weights --keep-installed --format json "$@"
}

test_tuning_saves_a_purchase() {
    kite '.links[].modules = [{capacity: "100M", cost: 10}]'
    bought 0 --max-utilization 70% --save plan.json
    holds '.summary | .cost == 0 and .baseline_cost == 10 and .saving == 10 and .changes == 1'
    holds '.verdict | test("over buying alone")'
    run 0 eval plan.json
    bought 0 --max-utilization 70% --max-changes 0
    holds '.summary | .cost == 10 and .saving == 0 and .changes == 0'
    bought 0 --max-utilization 70% --fail AC
    holds '.summary | .cost == 10 and .saving == 0'
}

test_tuning_and_buying_together() {
    kite '.links[1].capacity = "50M"'
    bought 0 --max-utilization 100%
    holds '.summary | (.cost | near(10; 1e-6)) and (.baseline_cost | near(20; 1e-6))'
    kite '.links[0].fixed = true'
    run 1 size net.json --keep-installed --max-utilization 70%
    bought 0 --max-utilization 70%
    holds '.summary | .cost == 0 and .baseline_cost == null'
}

test_from_scratch_metrics_follow_prices() {
    kite '.links[0].cost_per_mbps = 5 | del(.links[].capacity)'
    run 0 size net.json --routing weights --max-utilization 100% --format json
    holds '.summary | (.cost | near(290; 1e-6)) and (.baseline_cost | near(650; 1e-6))'
}

run_tests
