#!/bin/bash
# The named models of netdim queue. Expected values are closed forms.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

test_priority_above_an_overloaded_class() {
    run 1 queue priority --class 0.5:1 --class 9:2:0 --format json
    holds '.classes[0].mean_time_s == 3 and .classes[1].mean_time_s == null'
    holds '.summary.mean_time_s == null and .summary.utilization == 18.5'
    run 1 queue priority --class 0.7:1 --class 0.2:1 --class 0.1:1
    mentions stdout 'from class 3 down'
}

test_speed_for_priority_targets() {
    run 1 queue priority --class 1:0.5 --class 1:0.1 --preempt resume \
        --mean-time 0.2 --mean-time 1h --format json
    holds '.summary.required_speed_factor | near(3; 1e-12)'
}

test_bad_classes() {
    run 2 queue priority --class 1
    mentions stderr '--class 1: write it as RATE:TIME[:CV2]'
    run 2 queue priority --class 1:0
    run 2 queue priority --class 1:1 --mean-time 1 --mean-time 2
    run 2 queue polling --class 1:1
    run 2 queue shared-buffer --buffer 3 --class 1:1:0
    run 2 queue shared-buffer --buffer 3
}

test_buffer_for_a_loss() {
    run 0 queue shared-buffer --class 1:1 --blocking 1% --format json
    holds '.summary.buffer == 99'
    run 1 queue shared-buffer --class 1:1 --blocking 1% --buffer 98
    run 1 queue shared-buffer --class 2:1 --blocking 1% --format json
    holds '.summary.buffer == null and .summary.blocking == 0.5'
}

test_polling_at_full_load() {
    run 1 queue polling --class 0.5:1:1 --class 0.25:2:1 --format json
    holds '.summary.cycle_s == null'
}

test_arq_and_its_inverse() {
    # The tries are geometric: a mean of 2 and a mean square of 6.
    run 0 queue arq --arrival-rate 0.25 --error 50% --frame-time 1 --format json
    holds '.summary.mean_time_s | near(3.5; 1e-14)'
    run 0 queue arq --mean-time 3.5 --error 50% --frame-time 1 --format json
    holds '.summary.arrival_rate_per_s | near(0.25; 1e-14)'
    run 1 queue arq --mean-time 1.5 --error 50% --frame-time 1
    run 1 queue arq --arrival-rate 0.5 --error 50% --frame-time 1
    run 2 queue arq --arrival-rate 0.5 --error 100% --frame-time 1
}

test_windows() {
    # Without propagation the throughput is W / (W + hops - 1).
    run 0 queue window --hops 4 --service-time 1 --throughput 0.9 --format json
    holds '.summary.window == 27 and (.summary.mean_round_trip_s | near(30; 1e-13))'
    run 0 queue window --hops 4 --service-time 1 --format json
    holds '.summary.window == 3'
    run 0 queue window --service-time 1ms --service-cv2 0 --propagation 40ms --format json
    holds '.summary.window == 41 and (.summary.utilization | near(1; 1e-13))'
    run 1 queue window --hops 2 --service-time 1 --throughput 1 --format json
    holds '.summary.window == null'
    run 2 queue window --service-time 1 --service-cv2 2
}

test_multiplexing() {
    run 0 queue multiplexing --arrival-rate 0.5 --service-time 1 --channels 2 --format json
    holds '[.schemes[].mean_time_s * 3 | round] == [6, 8, 12, 9]'
    # Two copies, of which the first counts.
    run 0 queue multiplexing --arrival-rate 0.25 --service-time 1 --channels 2 --needed 1 --format json
    holds '.schemes[3].mean_time_s | near(2; 1e-14)'
    run 1 queue multiplexing --arrival-rate 0.5 --service-time 1 --channels 2 --needed 1
    run 1 queue multiplexing --arrival-rate 1 --service-time 1 --channels 2
}

write_loop() {
    cat >loop.json <<'EOF'
{"netdim": 1, "stations": [
  {"id": "a", "arrival_rate": "60/min", "service_rate": 4, "next": {"b": "50%"}},
  {"id": "b", "servers": "inf", "service_time": 3, "next": {"a": 1}}
]}
EOF
}

test_open_network() {
    write_loop
    run 0 queue network loop.json --format json
    holds '(.summary.mean_time_s | near(4; 1e-14)) and .summary.saturation_rate_per_s == 2'
    sed 's,60/min,3,' loop.json >full.json
    run 1 queue network full.json --format json
    holds '.summary.mean_time_s == null and .summary.throughput_per_s == 2'
    holds '.summary.bottleneck == "a" and .stations[1].mean_in_system == 6'
}

test_closed_network() {
    echo '{"netdim": 1, "population": 9, "stations": [
        {"id": "think", "servers": "inf", "service_time": 2, "next": {"cpu": 1}},
        {"id": "cpu", "service_time": 1, "next": {"think": 1}}]}' >users.json
    run 0 queue network users.json --population 2 --format json
    holds '.summary | (.throughput_per_s | near(0.6; 1e-14)) and (.mean_response_s | near(4 / 3; 1e-14))'
    holds '.summary | .saturation_population == 3 and .min_throughput_per_s == 0.5'
    run 2 queue network users.json --population 1e12
    sed -i 's/"cpu", /&"service_cv2": 0, /' users.json
    run 2 queue network users.json
    mentions stderr 'users.json:3: station "cpu": no model covers'
}

# spoiled SED_SCRIPT MESSAGE
spoiled() {
    sed "$1" loop.json >bad.json
    run 2 queue network bad.json
    mentions stderr "$2"
}

test_bad_networks_are_placed_by_line() {
    write_loop
    spoiled 's/{"a": 1}/{"c": 1}/' 'bad.json:3: unknown station "c"'
    spoiled 's/{"a": 1}/{"a": 1, "b": 0.1}/' 'bad.json:3: station "b": next: the probabilities add up to 1.1'
    spoiled 's/"id": "b"/"id": "a"/' 'bad.json:3: station "a": line 2 has this id'
    spoiled 's/50%/100%/' 'bad.json:2: station "a": its customers never leave'
    spoiled 's/"servers"/"server"/' 'did you mean "servers"'
    spoiled 's/"stations"/"population": 2, &/' 'bad.json:2: station "a": a closed network has no arrivals'
    spoiled 's,60/min,0,' 'there are no customers'
}

# same_keys WORDS ANSWERED UNANSWERED: the last two are each an option.
same_keys() {
    local words keys='[keys, (.summary | keys)]'
    read -ra words <<<"$1"
    run 0 queue "${words[@]}" "$2" --format json
    jq "$keys" stdout >answered
    run 1 queue "${words[@]}" "$3" --format json
    jq "$keys" stdout | diff answered -
}

test_a_question_without_an_answer_has_the_same_keys() {
    same_keys 'M/M/1 --service-time 1s --percentile 99% --count 1' --mean-time=2s --mean-time=0.5s
    same_keys 'window --service-time 1s' --throughput=0.5 --throughput=2
    same_keys 'shared-buffer --class 2:1' --blocking=60% --blocking=1%
}

run_tests
