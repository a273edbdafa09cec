#!/bin/bash
# netdim beside the slow router of tests/forwarding, on networks that mix every way of forwarding.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

compare() {
    python3 -B "$SOURCE_DIR/tests/forwarding/compare.py" "$@"
}

test_loads_are_those_of_the_slow_router() {
    compare loads 0 30
}

test_both_kinds_of_sweep_agree_with_it_in_every_failure() {
    compare failures 0 24
}

test_both_kinds_of_sweep_give_one_availability() {
    compare availability 0 10
}

test_saving_changes_no_result_and_plans_hold() {
    compare commands 0 6
}

run_tests
