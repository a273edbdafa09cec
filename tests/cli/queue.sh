#!/bin/bash
# Queues in Kendall's notation, and the laws. Expected values are closed forms, or come from mpmath.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# gives KEY VALUE ARGUMENT...
gives() {
    run 0 queue "${@:3}" --format json
    holds ".summary.$1 | near($2; 1e-12)"
}

# refuses TEXT ARGUMENT...
refuses() {
    run 2 queue "${@:2}"
    mentions stderr "$1"
}

LOAD=(--arrival-rate 8 --service-rate 10)

test_means() {
    gives mean_in_queue 3.2 M/M/1 "${LOAD[@]}"
    gives mean_time_s '16 / 7' m/m/c --servers 2 --arrival-rate 1.5 --service-time 1
    gives blocking '1 / 6' M/M/1/K --buffer 5 --arrival-rate 1 --service-rate 1
    gives blocking '4 / 19' M/G/3/3 --arrival-rate 2 --service-rate 1 --service-cv2 9
    gives empty_probability '-0.8 | exp' M/D/inf "${LOAD[@]}"
    gives mean_wait_s 0.2 M/D/1 "${LOAD[@]}"
    gives mean_wait_s 0.3 M/E2/1 "${LOAD[@]}"
    gives mean_wait_s '0.9 * (-0.1 | exp)' G/G/1 "${LOAD[@]}" --arrival-cv2 4 --service-cv2 0.5
    gives mean_time_s 0.1 M/M/2/5 --arrival-rate 0 --service-rate 10
}

test_a_mix_of_packet_sizes() {
    # Services of 1 ms and 5 ms, three to one: E[S] = 2 ms and E[S^2] = 7 ms^2, at 250 a second.
    gives mean_wait_s 0.00175 M/G/1 --rate 400k --capacity 800k --packet-size 100:75%,500B:25%
    gives capacity_bps 800000 M/G/1 --rate 400k --mean-wait 1.75ms --packet-size 100:3,500:1
    refuses 'write G' M/M/1 --rate 1M --capacity 2M --packet-size 100:3,500:1
    refuses SIZE:SHARE M/G/1 --rate 1M --capacity 2M --packet-size 1,500
}

test_distributions() {
    gives percentile_wait_s '(80 | log) / 2' M/M/1 "${LOAD[@]}" --percentile 99%
    gives service_level '1 - 0.8 * (-2 | exp)' M/M/1 "${LOAD[@]}" --within 1s
    gives tail_probability 0.512 M/M/1 "${LOAD[@]}" --count 2 --states
    holds '[.states[].probability] | add | near(1; 1e-9)'
    run 0 queue M/M/1/1000000 --arrival-rate 1 --service-rate 1 --states --format json
    holds '(.states | length) <= 1000 and (.warnings | length) == 1'
}

test_an_unstable_queue_has_no_means() {
    local model
    for model in M/M/1 M/D/1 G/G/1; do
        run 1 queue "$model" --arrival-rate 49 --service-rate 49 --format json
        holds '.summary | .mean_time_s == null and .mean_in_system == null'
    done
    run 1 queue M/M/2 --arrival-rate 3 --service-rate 1 --percentile 50% --format json
    holds '.summary | .utilization == 1.5 and .percentile_wait_s == null'
}

test_what_is_left_out_is_found() {
    gives service_rate_per_s 10 M/M/1 --arrival-rate 8 --mean-time 0.5s
    gives arrival_rate_per_s 8 M/D/1 --service-rate 10 --mean-wait 0.2s
    gives arrival_rate_per_s 7 M/D/1 --service-rate 10 --mean-wait 0.2s --max-utilization 70%
    gives servers 990099 M/M/m/m --arrival-rate 1e6 --service-time 1 --blocking 1%
    gives servers 14 M/M/m --arrival-rate 200/h --service-time 3min --service-level 80% --within 20s
    gives buffer 999999 M/M/1/K --arrival-rate 1 --service-rate 1 --blocking 1e-6
}

test_targets_that_are_not_met() {
    run 1 queue M/M/1 "${LOAD[@]}" --mean-time 0.4s
    mentions stdout 'Mean time 500 ms misses'
    run 1 queue M/M/2/K --arrival-rate 3 --service-rate 1 --blocking 1%
    mentions stdout 'at least 33.33% is lost'
    run 1 queue M/M/m "${LOAD[@]}" --mean-time 50ms --format json
    holds '.summary.servers == null and (.warnings[0] | test("service alone takes 100 ms"))'
    run 0 queue M/M/inf --service-rate 1 --mean-wait 1s
    mentions stdout 'Any arrival rate'
}

test_laws() {
    gives mean_in_system '9 / 7' birth-death --births 3,2,1 --deaths 2,2,4
    holds '.states[1].tail_probability | near(3 / 7; 1e-14)'
    gives mean_time_s 1800 little --mean-in-system 20 --arrival-rate 40/h
    gives arrival_rate_per_s 4 little --mean-in-system 20 --mean-time 5
    gives probability 0.015330242320598 poisson --arrival-rate 11/min --period 15min --count 180
}

test_bad_questions_are_refused() {
    refuses 'did you mean "little"' litle
    refuses 'no distribution' M/X/1 "${LOAD[@]}"
    refuses 'such as M/M/1' M/M "${LOAD[@]}"
    refuses 'whole number' M/M/0 "${LOAD[@]}"
    refuses 'cannot be fewer' M/M/3/2 "${LOAD[@]}"
    refuses 'no model covers M/D/1/5' M/D/1/5 "${LOAD[@]}"
    refuses 'contradicts M/D/1' M/D/1 "${LOAD[@]}" --service-cv2 2
    refuses 'gives only means' M/G/1 "${LOAD[@]}" --percentile 99%
    refuses 'loses nobody' M/M/1 "${LOAD[@]}" --blocking 1%
    refuses '--servers and --buffer' M/M/m/n "${LOAD[@]}" --blocking 1%
    refuses 'give --service-rate' M/M/1 --arrival-rate 8
    refuses 'one of each' birth-death --births 1,2 --deaths 1
    refuses 'rate 1: must be more than 0' birth-death --births 1,2 --deaths 0,1
    refuses 'unbounded' little --arrival-rate 0 --mean-in-system 1
}

run_tests
