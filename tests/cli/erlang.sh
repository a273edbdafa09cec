#!/bin/bash
# Expected values are closed forms, or come from mpmath.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

test_blocking_of_a_group() {
    run 0 erlang b --load 2 --servers 3 --format json
    holds '.ok and (.summary.blocking | near(4 / 19; 1e-14))'
    holds '.summary.carried_erlangs | near(30 / 19; 1e-14)'
    run 0 erlang b --load 10 --servers 12.5 --format json
    holds '.summary.blocking | near(0.10102942320294; 1e-12)'
}

test_trunks_for_a_target() {
    run 0 erlang b --load 6 --blocking 1%
    mentions stdout '6 E needs 13 trunks' 'With 12: blocking 1.136%'
    run 0 erlang b --load 1000000 --blocking 1% --format json
    holds '.summary.servers == 990099'
    run 0 erlang b --load 18 --blocking 1% --step 24 --format json
    holds '.summary.servers == 48'
}

test_load_for_a_target() {
    run 0 erlang b --servers 2 --blocking 20% --hold 100s --format json
    holds '.summary | (.load_erlangs | near(1; 1e-14)) and (.calls_per_s | near(0.01; 1e-14))'
    run 0 erlang c --servers 1 --mean-wait 1min --hold 3min --format json
    holds '.summary.load_erlangs | near(0.25; 1e-14)'
}

test_ways_to_give_the_load() {
    run 0 erlang b --load 720CCS --servers 1 --format json
    holds '.summary.load_erlangs == 20'
    run 0 erlang b --calls 100 --period 15min --hold 3min --servers 1 --format json
    holds '.summary.load_erlangs == 20 and all(.assumptions[]; contains("--period") | not)'
    run 0 erlang b --calls 400 --hold 3min --servers 1 --format json
    holds '.summary.load_erlangs == 20 and any(.assumptions[]; contains("--period"))'
}

test_no_load_and_no_servers() {
    run 0 erlang b --load 0 --blocking 1% --format json
    holds '.summary | .servers == 0 and .blocking == 0'
    run 0 erlang c --load 0 --hold 1min --mean-wait 1s --format json
    holds '.summary | .servers == 0 and .mean_wait_s == 0'
    run 0 erlang b --load 3 --servers 0 --format json
    holds '.summary.blocking == 1'
    run 0 erlang b --servers 0 --blocking 1% --format json
    holds '.summary.load_erlangs == 0'
}

test_all_three_judge_the_target() {
    run 0 erlang b --load 1 --servers 2 --blocking 20%
    mentions stdout 'meets the target'
    run 1 erlang b --load 6 --servers 12 --blocking 1%
    mentions stdout 'misses the target' '13 trunks'
    run 1 erlang c --load 10 --servers 13 --hold 3min --service-level 80% --within 20s
}

test_waits_of_two_agents() {
    run 0 erlang c --load 1 --servers 2 --hold 1min --within 30s --format json
    holds '.summary | (.wait_probability | near(1 / 3; 1e-14)) and .occupancy == 0.5'
    holds '.summary.mean_wait_s | near(20; 1e-14)'
    holds '.summary.service_level | near(1 - (-0.5 | exp) / 3; 1e-14)'
    run 0 erlang c --load 1 --servers 2 --format json
    holds '.summary | has("mean_wait_s") and .mean_wait_s == null'
}

test_the_tightest_target_sets_the_staff() {
    local centre=(erlang c --load 10 --hold 3min --service-level 80% --within 20s --format json)
    run 0 "${centre[@]}" --mean-wait 1min
    holds '.summary.servers == 14'
    run 0 "${centre[@]}" --wait-probability 10%
    holds '.summary.servers == 16'
}

test_an_unstable_queue() {
    run 1 erlang c --load 14 --servers 14 --hold 1min --within 20s --format json
    holds '.ok == false and (.summary | .mean_wait_s == null and .service_level == 0)'
    # 2.9999999999999996 E in doubles.
    run 1 erlang c --calls 3 --period 0.7s --hold 0.7s --servers 3
    mentions stdout unstable '4 agents'
}

# refused TEXT ARGUMENT...
refused() {
    run 2 erlang "${@:2}"
    mentions stderr "$1"
}

test_questions_without_an_answer() {
    refused 'give two of' b --load 5
    refused '--service-level' c --servers 5
    refused 'did you mean 2%' b --load 5 --blocking 2
    refused 'above 0%' b --load 5 --blocking 0
    refused 'below 100%' c --load 5 --hold 1min --service-level 100% --within 20s
    refused 'needs --within' c --load 5 --hold 1min --service-level 80%
    refused 'needs --hold' c --load 5 --mean-wait 20s
    refused 'needs --hold' b --calls 5 --servers 2
    refused 'not both' b --load 5 --calls 5 --hold 1min --servers 2
    refused 'not both' b --load 5 --servers 2 --step 24
    refused 'whole number' c --load 1 --servers 2.5
    refused 'too large' b --load 1e20 --blocking 1%
}

run_tests
