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

test_calls_may_be_a_rate() {
    local rate
    for rate in 200/h 100/30min 4800/day; do
        run 0 erlang b --calls "$rate" --hold 3min --servers 1 --format json
        holds '.summary.blocking | near(10 / 11; 1e-12)'
    done
    run 0 erlang b --calls 200/h --period 15min --hold 3min --servers 1 --format json
    holds '.summary.blocking | near(10 / 11; 1e-12)'
    printf '%s\n' time,calls,aht 09:00,200/h,180 09:30,100/30min,180 >rates.csv
    run 0 erlang b --input rates.csv --servers 1 --format csv
    [ "$(grep -c ',180,10,' stdout)" = 2 ]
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
    refused 'whole number' c --load 1 --servers 2.5 --lines 5
    refused 'too large' b --load 1e20 --blocking 1%
}

test_counts_that_round_alike_are_not_compared() {
    run 0 erlang b --load 1e7 --blocking 1%
    tr '\n' ' ' <stdout >verdict
    mentions verdict 'narrowly missed'
}

# One trunk that is offered a carries a / (1 + a).
test_carried_load_and_retries() {
    run 0 erlang b --carried 0.75 --servers 1 --format json
    holds '.summary.load_erlangs | near(3; 1e-12)'
    run 0 erlang b --carried 0.75 --servers 1 --retry 100% --format json
    holds '.summary | .load_erlangs == 0.75 and (.attempted_erlangs | near(3; 1e-12))'
    run 0 erlang b --carried 0.8 --blocking 20% --format json
    holds '.summary | .servers == 2 and (.load_erlangs | near(1; 1e-12))'
    run 0 erlang b --servers 1 --blocking 75% --retry 50% --format json
    holds '.summary.load_erlangs | near(3 * (1 - 0.375); 1e-12)'
    run 1 erlang b --load 2 --servers 2 --retry 100%
    mentions stdout 'retries grow'
    refused 'less than --servers' b --carried 24 --servers 24
}

test_voice_bandwidth() {
    run 0 erlang b --load 1 --servers 10 --codec G.729 --format json
    holds '.summary.bandwidth_bps == 10 * (20 + 58) * 8 * 50'
    refused 'choose from: g711' b --load 1 --servers 10 --codec g7
}

test_engset_in_each_direction() {
    run 0 erlang engset --sources 2 --servers 1 --blocking 20% --format json
    holds '.summary | (.idle_load_erlangs | near(0.25; 1e-12)) and (.load_erlangs | near(5 / 12; 1e-12))'
    run 0 erlang engset --sources 5 --idle-load 0.5 --blocking 34% --format json
    holds '.summary | .servers == 2 and (.blocking | near(1 / 3; 1e-12))'
    run 0 erlang engset --sources 4 --servers 4 --blocking 1% --format json
    holds '.summary | .load_erlangs == 4 and .blocking == 0'
    refused 'needs --sources' engset --load 1 --servers 2
    refused 'less than --sources' engset --sources 3 --load 3 --servers 2
}

test_multirate() {
    run 1 erlang multirate --class 1:1 --class 1:2 --servers 2 --blocking 50% --format json
    holds '.classes | (.[0].blocking | near(3 / 7; 1e-14)) and (.[1].blocking | near(5 / 7; 1e-14))'
    run 0 erlang multirate --class 6:2 --blocking 1% --step 24 --format json
    holds '.summary.servers == 48'
    refused 'LOAD:WIDTH' multirate --class 6 --servers 2
    refused 'width must be' multirate --class 6:0 --servers 2
}

test_call_centres() {
    # With patience as long as a call, the number present is Poisson.
    run 0 erlang c --load 1 --servers 1 --hold 1min --patience 1min --format json
    holds '.summary.abandonment | near(-1 | exp; 1e-12)'
    run 0 erlang c --servers 1 --hold 1min --patience 1min --mean-wait 2min --format json
    holds '.summary | .load_erlangs == null and (.mean_wait_s | near(60; 1e-9))'
    run 0 erlang c --load 1 --servers 1 --lines 3 --hold 1min --format json
    holds '.summary | .blocking == 0.25 and (.mean_wait_s | near(60; 1e-12))'
    run 0 erlang c --load 17 --max-occupancy 85% --shrinkage 20% --format json
    holds '.summary | .servers == 20 and .rostered == 25'
    run 1 erlang c --load 10 --lines 5 --blocking 1%
    mentions stdout 'add lines'
    refused 'at least --servers' c --load 1 --servers 3 --lines 2
    refused 'needs --lines' c --load 1 --blocking 1%
    refused 'no model covers' c --load 1 --blocking 1% --lines 9 --hold 2min --patience 1min
}

test_a_table_of_groups() {
    printf 'id;Load (CCS);blocking;servers\n007;216;;\nb;36;20%%;\nc;54,0;;1\n' >groups.csv
    run 1 erlang b --input groups.csv --blocking 1% --format json
    holds '[.rows[] | [.id, .load_erlangs, .servers, .status]] ==
           [["007", 6, 13, "ok"], ["b", 1, 2, "ok"], ["c", 1.5, 1, "missed"]]'
    holds '.rows[1].blocking_given == "20%" and .summary.failing == 1'
    printf 'start,calls,hold,shrinkge\n09:00,100,3:00,30%%\n' >day.csv
    run 0 erlang c --input day.csv --period 30min --service-level 80% --within 20s --format json
    holds '.rows[0].servers == 14 and .rows[0].start == "09:00" and (.warnings[0] | contains("shrinkage"))'
}

test_a_planners_table() {
    local target=(--service-level 80% --within 20s --format json)
    printf '%s\n' 'Forecast for week 12' 'Period,Calls Offered,AHT (mm:ss),Agents' 09:00,100,3:00,13 \
        09:30,100,3:00, Total,200,, >day.csv
    refused 'give --period 30min' c --input day.csv "${target[@]}"
    run 1 erlang c --input day.csv --period 30min --hold 1min "${target[@]}"
    holds '[.rows[] | [.Period, .load_erlangs, .servers, .required_servers]] ==
           [["09:00", 10, 13, 14], ["09:30", 10, 14, 14]]'
    mentions stdout 'day.csv:5: a row of totals' '--hold is not used'
    printf '%s\n' 'Site,BHCA,Holding time (min),Lines,GoS' A,120,3,24,1% >sites.csv
    run 0 erlang b --input sites.csv --period 15min --format json
    holds '.rows[0] | .load_erlangs == 6 and .servers == 24 and .required_servers == 13'
    refused 'leave out --sheet' b --input sites.csv --sheet Sites
    printf 'erlangs,trunks,lines\n1,2,3\n' >twice.csv
    refused '"trunks" and "lines" both give --servers' b --input twice.csv
}

test_likely_minutes_are_pointed_out() {
    run 0 erlang b --calls 1200 --hold 3 --period 60 --servers 1 --format json
    holds '.summary.load_erlangs == 60 and (.warnings | length == 2)'
    mentions stdout 'meant 3min' 'meant 60min'
    run 0 erlang b --calls 1200 --hold 3s --period 3600 --servers 1 --format json
    holds '.warnings == []'
    printf 'calls,AHT\n100,3\n100,4.5\n' >day.csv
    run 0 erlang b --input day.csv --servers 1 --format json
    holds '.warnings[0] | contains("AHT") and contains("(min)")'
    echo 100,180 >>day.csv
    run 0 erlang b --input day.csv --servers 1 --format json
    holds '.warnings == []'
}

test_tiny_values_keep_their_digits_for_programs_alone() {
    run 0 erlang c --load 1 --servers 50 --hold 3min
    mentions stdout 'almost 0'
    ! grep 'e-[0-9]' stdout || fail "the text has an exponent"
    run 0 erlang b --load 10 --servers 100 --format json
    holds '.summary.blocking | near(4.8646491820676e-63; 1e-12)'
}

test_a_bad_row_is_placed() {
    printf 'name,load\na,1\nb,lots\n' >cell.csv
    refused 'cell.csv:3: column load' b --input cell.csv --blocking 1%
    printf 'name,load\na,1\nb,\n' >empty.csv
    refused 'empty.csv:3: give two of' b --input empty.csv --blocking 1%
    printf 'name,load\na,1,5\n' >wide.csv
    refused 'wide.csv:2: 3 cells' b --input wide.csv --blocking 1%
    printf 'a,1\nb,2\n' >bare.csv
    refused 'no column is named' b --input bare.csv --blocking 1%
}

test_the_printed_table() {
    run 0 erlang table --servers 1-2,24 --blocking 1%,20% --format json
    holds '.loads[3] | .servers == 2 and .blocking == 0.2 and (.load_erlangs | near(1; 1e-12))'
    holds '.loads[4].load_erlangs | near(15.3; 1e-3)'
    run 0 erlang table --servers 1 --wait-probability 30% --format json
    holds '.loads[0] | .wait_probability == 0.3 and (.load_erlangs | near(0.3; 1e-12))'
    refused 'needs a range' table --servers 5,10 --step 3
    run 0 erlang table
    mentions stdout 37.9
    refused 'must rise' table --servers 9-3
}

run_tests
