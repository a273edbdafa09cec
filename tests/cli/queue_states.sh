#!/bin/bash
# Expected values are closed forms.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

refused() {
    run 2 queue "${@:2}" --arrival-rate 1 --service-rate 3
    mentions stderr "$1"
}

test_one_place_fills_exponentially() {
    run 0 queue M/M/1/1 --arrival-rate 1 --service-rate 3 --at 0.5s --states --format json
    holds '[.summary.blocking, .states[1].probability] | all(near((1 - (-2 | exp)) / 4; 1e-12))'
    refused 'needs an M/M queue' M/G/1/1 --at 1s
    refused 'the most for M/M/1/4 is 4' M/M/1/4 --initial 5 --at 1s
    refused --mean-time M/M/1 --at 1s --mean-time 1s
    refused --at M/M/1 --initial 5
}

# Two loads of 1 can take n places in n + 1 ways.
test_a_shared_buffer_lists_its_states() {
    run 0 queue shared-buffer --class 1:1s --class 1:1s --buffer 3 --states --count 1 --format json
    holds '[.states[].probability * 1000 | round] == [100, 200, 300, 400]'
    holds '.summary.tail_probability | near(0.7; 1e-14)'
}

run_tests
