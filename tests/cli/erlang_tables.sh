#!/bin/bash
# Rosters and trunk reports as they come: stamps, usage, idle intervals, and columns left unused.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

TARGET=(--service-level 80% --within 20s --format json)

table() {
    printf '%s\n' "$@" >t.csv
}

refused() {
    run 2 erlang "$2" --input t.csv "${@:3}"
    mentions stderr "$1"
}

test_half_hours_are_seen_however_they_are_stamped() {
    local stamps
    for stamps in 09:00,09:30,10:00 10:00,09:00,09:30 09:00,09:00,09:30 0900,0930,1000 \
        '09:00-09:30,09:30-10:00,10:00-10:30' '9:00 to 9:30,9:30 to 10:00,10:00 to 10:30' \
        '2026-05-04 23:30,2026-05-05 00:00,2026-05-05 00:30' 1700000000,1700001800,1700003600 \
        1700000000000,1700001800000,1700003600000; do
        table start,calls "${stamps//,/$',100\n'},100"
        refused 'give --period 30min' c --hold 3min "${TARGET[@]}"
        refused 'but --period is 60' c --hold 3min --period 1h "${TARGET[@]}"
        run 0 erlang c --input t.csv --hold 3min --period 0:30 "${TARGET[@]}"
        holds '[.rows[].load_erlangs] == [10, 10, 10] and .warnings == []'
    done
}

test_a_period_shorter_than_the_step() {
    table date,time,calls 2026-05-04,09:00,100 2026-05-04,09:30,100 2026-05-04,10:00,100
    refused 'but --period is 15' c --hold 3min --period 15min "${TARGET[@]}"
    table time,calls,period 09:00,100,15min 09:30,100,15min 10:00,100,15min
    run 0 erlang c --input t.csv --hold 3min "${TARGET[@]}"
    holds '.rows[0].load_erlangs == 20'
    table time,calls 09:00,100 14:00,100
    run 0 erlang c --input t.csv --hold 3min --period 30min "${TARGET[@]}"
    holds '.warnings[0] | contains("300 minutes apart")'
}

test_busy_hours_and_lengths_are_no_stamps() {
    table 'Group,Busy hour,calls' a,10:00,100 b,10:15,100
    run 0 erlang b --input t.csv --hold 3min --blocking 1% --format json
    holds '.rows[0].load_erlangs == 5'
    table 'Interval length,calls' 00:30:00,100 0:30,100
    run 0 erlang b --input t.csv --hold 3min --blocking 1% --format json
    holds '[.rows[].load_erlangs] == [10, 10]'
    table Period,calls 0:30,100 0:30,100
    refused '"Interval length"' b --hold 3min --blocking 1%
}

# One trunk that carries half an erlang is offered one.
test_usage_is_carried_load() {
    local column
    for column in 'Usage (CCS),18' 'Usage CCS,18' CCS,18 'Busy hour [CCS/h],18' MOU,30 \
        'Total usage (call-seconds),1800' 'Minutes of use,30' 'Usage (Erl),0.5'; do
        table "Trunks,${column%,*}" "1,${column#*,}"
        run 1 erlang b --input t.csv --blocking 1% --format json
        holds '.rows[0].load_erlangs | near(1; 1e-9)'
    done
    table 'time,Trunks,Usage (CCS)' 09:00,1,9 09:30,1,9
    refused 'give --period 30min' b
    run 0 erlang b --input t.csv --period 30min --format json
    holds '.rows[0].load_erlangs | near(1; 1e-9)'
    table Trunks,Usage 24,18
    refused '"Usage (CCS)"' b --blocking 1%
}

test_traffic_given_twice_must_agree() {
    table 'Trunks,Attempts,AHT,Usage (CCS)' 1,20,180,18 1,10,180,18 1,10,,18
    run 0 erlang b --input t.csv --format json
    holds 'all(.rows[]; .load_erlangs | near(1; 1e-9))'
    table 'Trunks,Attempts,AHT,Usage (CCS)' 24,100,180,180 24,100,3,180
    refused 't.csv:3: calls times holding time is' b
    table erlangs,calls,AHT 5,100,180 10,100,180
    refused 't.csv:3: calls times holding time is 5 E, but the load is 10 E' b --blocking 1%
}

test_an_interval_without_calls_needs_no_agents() {
    table calls,AHT 0,0 0, 0,- '0,#DIV/0!' 0,0:00 '50,6m 00s'
    run 0 erlang c --input t.csv --patience 1:00 "${TARGET[@]}"
    holds '[.rows[:5][].servers] == [0, 0, 0, 0, 0] and .rows[5].load_erlangs == 5'
    mentions stdout '--patience 1:00 is minutes and seconds'
    table calls,AHT 1,0
    refused 'must be more than 0' c "${TARGET[@]}"
}

test_units_in_a_row_of_their_own() {
    table Group,Trunks,Usage,AHT,Calls '-,-,[CCS],min,count' a,1,18,3,10
    run 0 erlang b --input t.csv --format json
    holds '(.rows | length) == 1 and (.rows[0].load_erlangs | near(1; 1e-9))'
    table Group,load North,- South,1
    refused 't.csv:2: column load' b --servers 1
    table 'calls,AHT (s)' ,min 10,3
    refused 'keep one' b --servers 1
}

test_a_row_without_its_usage_is_pointed_out() {
    table 'Trunks,Usage (CCS)' 24,18 24,
    run 0 erlang b --input t.csv --blocking 1% --format json
    holds '.warnings[0] | contains("is empty")'
}

test_unused_figures_are_named() {
    table 'Queue ID,Team,calls,AHT,Wrap-up' 7,north,100,180,40
    run 0 erlang c --input t.csv "${TARGET[@]}"
    holds '(.warnings | length) == 1 and (.warnings[0] | contains("Wrap-up"))'
}

test_a_period_that_could_be_hours_or_minutes() {
    run 2 erlang b --calls 100 --hold 1:30 --period 15:00 --servers 9
    mentions stderr 'write 15h or 15min'
    run 0 erlang b --calls 100 --hold 1:30 --period 30:00 --servers 9 --format json
    holds '.summary.load_erlangs == 5'
}

# A caller as patient as a call is long leaves at one rate, served or not. The chance of waiting is
# then the regularized gamma function P(agents, load), and P(1/2, 1) is erf(1).
test_fractional_agents() {
    run 0 erlang c --load 1 --servers 0.5 --hold 1min --patience 1min --format json
    holds '.summary.wait_probability | near(0.8427007929497149; 1e-10)'
    run 0 erlang b --load 3 --servers 4.5 --format json
    local b
    b=$(jq .summary.blocking stdout)
    run 0 erlang c --load 3 --servers 4.5 --shrinkage 25% --format json
    holds ".summary | .rostered == 6 and (.wait_probability | near(4.5 * $b / (1.5 + 3 * $b); 1e-12))"
}

run_tests
