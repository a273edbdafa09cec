#!/bin/bash
# Expected values are those of chains small enough to solve by hand.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

refused() {
    run 2 erlang "${@:2}"
    mentions stderr "$1"
}

# One agent at 0.5 E blocks 1 / (2^(lines + 1) - 1), and with 3 lines 3 calls in 7 wait.
test_agents_and_lines_are_sized_for_each_row() {
    printf '%s\n' 'load,wait probability' 0.5,50% 0.5,40% 0,50% >centres.csv
    run 0 erlang c --input centres.csv --blocking 7.5% --format json
    holds '[.rows[] | [.servers, .lines]] == [[1, 3], [2, 3], [0, 0]]'
    run 1 erlang c --load 2 --servers 1 --blocking 1%
    mentions stdout 'no number of lines'
    refused 'a target for the wait' c --load 2 --blocking 1%
}

# 1 E on one trunk overflows 1/2 E with a peakedness of 7/6, of which a second trunk loses 2/5.
test_peakedness_is_given() {
    run 0 erlang b --load 0.5 --peakedness 1.166666666667 --servers 1 --format json
    holds '.summary.blocking | near(0.4; 1e-9)'
    refused engset b --load 1 --servers 1 --peakedness 0.5
    refused --retry b --load 1 --servers 1 --peakedness 2 --retry 50%
}

# Either class enters only the empty group.
test_a_class_leaves_its_reserve_free() {
    run 0 erlang multirate --servers 2 --class 1:1:1 --class 2:2 --format json
    holds '.classes | all(.blocking | near(3 / 4; 1e-14)) and .[0].reserve == 1'
    run 0 erlang multirate --class 5000:1:5 --class 900:6 --blocking 1% --format json
    holds '.warnings | any(contains("Roberts"))'
    refused LOAD:WIDTH multirate --servers 2 --class 1:1:1:1
}

run_tests
