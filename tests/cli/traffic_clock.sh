#!/bin/bash
# netdim traffic: zones, summer time, groups that come and go, and the length of an interval.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# hours START...: a call of an hour from each start.
hours() {
    echo start,duration >calls.csv
    printf '%s,3600\n' "$@" >>calls.csv
}

# busy_hour_is START ERLANGS
busy_hour_is() {
    run 0 traffic calls.csv --format json
    holds ".summary | .busy_hour_start == \"$1\" and (.busy_hour_erlangs | near($2; 1e-12))"
}

test_the_same_moment_in_any_zone_is_one_hour() {
    local other
    for other in 14:00Z 14:00+00:00 16:00+0200 '16:00 EET' '09:00 EST' '6:00 AM pst' '14:00 GMT' \
        '19:30 UTC+5:30' '23:00 (JST)' '15:00 MEZ' '08:00 -0600 CST' '22:00+08:00[Asia/Manila]'; do
        hours '2026-01-14 15:00 CET' "2026-01-14 $other"
        busy_hour_is 15:00 2
    done
    hours '2026-01-14 15:00 CET' 'Thu Jan 15 01:00:00 AEDT 2026' 1768399200 1768399200000000
    busy_hour_is 15:00 4
    holds 'any(.warnings[]; contains("CET (+01:00), to which 3 rows are moved"))'
}

test_zones_that_follow_each_other_by_day_are_not_summer_time() {
    hours 2026-03-29T10:00+01:00 2026-03-29T09:30+00:00
    busy_hour_is 10:00 1.5
    hours 2026-03-27T10:00+01:00 2026-03-28T09:00+00:00 2026-03-29T10:00+01:00
    busy_hour_is 10:00 1
}

test_the_hours_move_with_summer_time() {
    hours 2026-10-26T09:00+01:00 2026-03-27T09:00+01:00 2026-03-30T09:00+02:00 \
        2026-10-23T09:00+02:00
    busy_hour_is 09:00 1
    holds 'all(.warnings[]; contains("zone") | not)'
    local names
    for names in CET/CEST GMT/BST GMT/IST CST/CDT IST/IDT AZOT/AZOST; do
        hours "2026-03-28 09:00 ${names%/*}" "2026-03-29 09:00 ${names#*/}"
        busy_hour_is 09:00 1
    done
}

test_two_zones_change_to_summer_time_together() {
    local london=(2026-03-27T09:00+00:00 2026-03-30T09:00+01:00)
    local paris=(2026-03-27T10:00+01:00 2026-03-30T10:00+02:00)
    hours "${london[@]}" "${paris[@]}"
    busy_hour_is 09:00 2
    hours "${paris[@]}" "${london[@]}"
    busy_hour_is 10:00 2
    hours "${paris[1]}" "${london[@]}" "${paris[0]}"
    busy_hour_is 10:00 2
}

test_two_zones_change_to_summer_time_weeks_apart() {
    hours '2026-03-06 15:00 CET' '2026-03-06 09:00 EST' '2026-03-16 15:00 CET' \
        '2026-03-16 10:00 EDT' '2026-03-30 15:00 CEST' '2026-03-30 09:00 EDT'
    busy_hour_is 15:00 2
}

test_sites_round_the_world_give_the_profile_of_one_clock() {
    local seed
    for seed in {1..25}; do
        python3 "$SOURCE_DIR/tests/cli/zoned_calls.py" "$seed"
        run 0 traffic plain.csv --format csv --table profile
        mv stdout wanted
        run 0 traffic zoned.csv --format csv --table profile
        cmp -s stdout wanted || fail "the profiles of seed $seed differ"
    done
}

test_a_call_lasts_through_a_change_of_the_clock() {
    printf '%s\n' start,end '2026-03-29 01:50 CET,2026-03-29 03:10 CEST' >calls.csv
    run 0 traffic calls.csv --format json
    holds '.summary.mean_hold_s == 1200'
    printf '%s\n' start,end '2026-03-08 01:50 CST,2026-03-08 03:10 CDT' >calls.csv
    run 0 traffic calls.csv --format json
    holds '.summary.mean_hold_s == 1200'
    printf '%s\n' start,end '2026-03-09 09:00 UTC,2026-03-09 14:40 IST' >calls.csv
    run 2 traffic calls.csv
    mentions stderr 'zone "IST"' 'write the offset'
}

test_a_name_of_several_zones_is_refused_only_where_it_matters() {
    local name
    for name in IST CST AST XYZT; do
        hours "2026-01-14 14:30 $name" "2026-01-15 14:30 $name"
        busy_hour_is 14:30 1
        hours '2026-01-14 09:00 GMT' "2026-01-14 14:30 $name"
        run 2 traffic calls.csv
        mentions stderr calls.csv:3 "zone \"$name\"" 'write the offset'
    done
    hours '2026-01-14 08:00 CST' '2026-01-14 09:00 EST'
    busy_hour_is 08:00 2
    holds 'any(.assumptions[]; contains("CST (-06:00)"))'
}

test_rows_without_a_zone_among_others_are_pointed_out() {
    hours '2026-01-14 09:00 CET' '2026-01-14 09:00'
    busy_hour_is 09:00 2
    holds 'any(.warnings[]; contains("line 3 does not"))'
}

# zoned HEADING ZONE ZONE: a call at 15:00 in the first zone, and one at 09:00 in the second.
zoned() {
    printf '%s\n' "start,duration,$1" "2026-01-14 15:00,3600,$2" "2026-01-14 09:00,3600,$3" >calls.csv
}

test_the_zone_may_have_a_column_of_its_own() {
    zoned 'Time Zone' CET EST
    busy_hour_is 15:00 2
    zoned utc_offset +01:00 -0500
    busy_hour_is 15:00 2
    zoned tz UTC CST
    run 2 traffic calls.csv
    zoned timezone Europe/Paris America/New_York
    busy_hour_is 15:00 2
    zoned timezone Europe/Paris Europe/Paris
    busy_hour_is 09:00 1
    zoned zone Local/Fixed Local/Mobile
    busy_hour_is 09:00 1
    holds 'any(.warnings[]; contains("Local/Mobile"))'
    zoned zone West East
    busy_hour_is 09:00 1
    holds '.warnings == []'
}

test_days_are_picked_on_the_one_clock() {
    hours '2026-01-14 23:00 CET' '2026-01-15 07:00 JST' '2026-01-14 20:00 EST'
    run 0 traffic calls.csv --days 2026-01-14 --format json
    holds '.summary | .busy_hour_erlangs == 2 and .other_day_rows == 1'
}

test_a_group_is_averaged_over_its_days_in_service() {
    {
        echo start,duration,route
        printf '2026-03-0%s 10:00,3600,always\n' 2 2 3 3 4 4 5 5
        printf '2026-03-0%s 10:00,3600,late\n' 4 4 4 5 5 5
        printf '2026-03-0%s 10:00,3600,gone\n' 2 2 2 2
        printf '2026-03-0%s 10:00,3600,paused\n' 2 2 2 2 5 5 5 5
        echo '2026-03-04 10:00,3600,rare'
    } >calls.csv
    run 0 traffic calls.csv --group-by route --save flows.json --format json
    holds '(.groups | map({(.id): .busy_hour_erlangs}) | add) ==
        {always: 2, late: 3, gone: 4, paused: 2, rare: 0.25}'
    holds 'all(.groups[]; .daily_peak_erlangs == .busy_hour_erlangs)'
    holds '.summary.busy_hour_erlangs == 27 / 4'
    holds 'any(.warnings[]; contains("2 groups") and contains("late from 2026-03-04"))'
    run 0 size flows.json --max-blocking 1% --format json
    holds 'any(.plan[]; (.id | contains("gone")) and .trunks == 10)'
}

test_a_period_is_held_against_the_rows() {
    printf '%s\n' start,calls '2026-03-03 09:00:02,20' '2026-03-03 09:15:00,20' >counts.csv
    local period
    for period in 20min 1h 1day; do
        run 2 traffic counts.csv --hold 3min --period "$period"
        mentions stderr counts.csv:3 --period
    done
    run 0 traffic counts.csv --hold 3min --period 15min --format json
    holds '(.summary.busy_hour_erlangs | near(2; 1e-12)) and .warnings == []'
    run 0 traffic counts.csv --hold 3min --period 5min --format json
    holds 'any(.warnings[]; contains("--period"))'
}

test_groups_may_count_at_different_minutes() {
    printf '%s\n' start,calls,route 09:00,10,a 09:15,10,b 09:30,10,a 09:45,10,b >counts.csv
    run 0 traffic counts.csv --hold 3min --period 30min --group-by route --format json
    holds 'all(.groups[]; .busy_hour_erlangs | near(1; 1e-12))'
}

test_counts_may_be_stamped_in_any_unit_since_1970() {
    local zeros
    for zeros in '' 000 000000 000000000; do
        printf '%s\n' start,calls "1772442000$zeros,100" "1772443800$zeros,60" >counts.csv
        run 0 traffic counts.csv --hold 3min --format json
        holds '.summary | .busy_hour_start == "09:00" and (.busy_hour_erlangs | near(8; 1e-12))'
    done
}

run_tests
