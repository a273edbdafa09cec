#!/bin/bash
# Sizing under the models beyond Kleinrock and Erlang B, on networks whose optimum has a closed form.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# one_link LINK_KEYS FLOW_KEYS...
one_link() {
    local keys=$1 flows=
    shift
    for flow in "$@"; do
        flows+="${flows:+,}{\"from\": \"A\", \"to\": \"B\", $flow}"
    done
    echo "{\"netdim\": 1, \"links\": [{\"from\": \"A\", \"to\": \"B\"$keys}], \"flows\": [$flows]}" >net.json
}

test_a_buffer_of_one_loses_as_one_trunk_blocks() {
    one_link ', "buffer": 1' '"rate": "1M"'
    run 0 size net.json --max-loss 10% --save plan.json --format json
    holds '(.plan[0].capacity_bps | near(9e6; 1e-3)) and .summary.lower_bound == null'
    run 0 eval plan.json
}

test_a_percentile_of_one_exponential_queue() {
    one_link '' '"rate": "1M"'
    run 0 size net.json --max-percentile-delay 8ms --percentile 99% --format json
    holds '.plan[0].capacity_bps | near(1e6 + 1e6 * (100 | log); 1e-3)'
}

test_calls_that_wait_are_sized_by_erlang_c() {
    one_link ', "waiting": true' '"erlangs": 30, "hold": "3min"'
    run 0 size net.json --max-wait-probability 1% --format json
    holds '.plan[0].trunks == 45 and .summary.status == "optimal"'
}

test_calls_of_two_widths() {
    one_link '' '"erlangs": 15' '"erlangs": 2.5, "width": 6'
    run 0 size net.json --max-blocking 1% --format json
    holds '.plan[0].trunks == 61'
}

test_overflow_and_bursts_get_plans_that_hold() {
    cat >net.json <<'END'
{ "netdim": 1, "models": {"delay": "qna"}, "targets": {"max_blocking": "1%", "max_delay": "5ms"},
  "links": [{"id": "AB", "from": "A", "to": "B"}, {"id": "AC", "from": "A", "to": "C"},
            {"id": "CB", "from": "C", "to": "B"}],
  "flows": [{"from": "A", "to": "B", "erlangs": 10, "overflow": [{"links": ["AC", "CB"]}]},
            {"from": "A", "to": "C", "erlangs": 20}, {"from": "C", "to": "B", "erlangs": 20},
            {"from": "A", "to": "B", "rate": "8M", "arrival_cv2": 4}] }
END
    run 0 size net.json --save plan.json --format json
    holds '.summary.status == "feasible" and .plan[0].trunks < 18 and .plan[0].capacity_bps > 9.6e6'
    run 0 whatif plan.json --headroom --format json
    holds '.summary.headroom | . >= 0.999999 and . < 1.001'
}

test_a_target_that_no_size_meets_says_why() {
    one_link ', "buffer": 5, "delay": "9ms"' '"rate": "1M"'
    run 1 size net.json --max-delay 5ms --format json
    holds '.summary.status == "infeasible" and (.warnings[0] | contains("9 ms against 5 ms"))'
}

run_tests
