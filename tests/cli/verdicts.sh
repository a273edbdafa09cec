#!/bin/bash
# What a result says where a network fails before anything happens to it, or is overloaded.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

make_ring() {
    cat >ring.json <<'END'
{ "netdim": 1,
  "links": [{"id": "AB", "from": "A", "to": "B", "capacity": "100M", "delay": "5ms"},
            {"id": "AC", "from": "A", "to": "C", "capacity": "100M", "delay": "4ms"},
            {"id": "BC", "from": "B", "to": "C", "capacity": "100M", "delay": "6ms"}],
  "flows": [{"id": "b", "from": "A", "to": "B", "rate": "70M"},
            {"id": "c", "from": "A", "to": "C", "rate": "40M"}] }
END
}

test_a_study_says_first_that_the_intact_network_misses() {
    make_ring
    run 1 whatif ring.json --fail-each link --max-utilization 60% --format json
    holds '.verdict | startswith("The intact network already misses a target. 1 link is not within the utilization target: AB is at 70%. 4 of 4")'
    run 1 whatif ring.json --scale 2 --growth 10% --years 1 --format json
    holds '.verdict | startswith("The intact network is already overloaded.")'
    run 1 whatif ring.json --fail-each link --format json
    holds '.verdict | startswith("2 of 4 scenarios fail.")'
}

test_a_plan_says_first_what_no_failure_is_to_blame_for() {
    make_ring
    run 1 size ring.json --survive link --max-delay 4.5ms --format json
    holds '.verdict | startswith("No plan meets the targets, even in the intact network: propagation")'
    jq '.nodes = [{id: "Z"}] | .flows += [{from: "A", to: "Z", rate: "1M"}]' ring.json >apart.json
    run 1 size apart.json --survive link --max-utilization 80% --format json
    holds '.verdict | startswith("The intact network already leaves traffic without a path.") and contains("The plan costs")'
}

test_propagation_stands_beside_an_unbounded_delay() {
    make_ring
    run 1 eval ring.json --scale 2 --format json
    holds '.summary.worst_propagation_s == 0.005 and [.flows[].propagation_s] == [0.005, 0.004]'
    run 1 eval ring.json --scale 2
    grep -Eq '^  b .*unbounded +5 ms' stdout || fail 'no propagation'
    run 1 whatif ring.json --fail AB --format json
    holds '.summary.worst_propagation_s == 0.01 and [.flows[].propagation_s] == [0.01, 0.004]'
    run 0 eval ring.json --format json
    holds '(.summary | has("worst_propagation_s") | not) and (.flows[0] | has("propagation_s") | not)'
}

run_tests
