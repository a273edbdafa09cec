#!/bin/bash
# Expected values are worked out from the rows; trunk counts are from Erlang B tables.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# asterisk CHANNEL FAR_CHANNEL TIME SECONDS
asterisk() {
    printf ',1,2,in,"A, B",%s,%s,Dial,,2026-03-02 %s,,,%s,0,ANSWERED,DOCUMENTATION\n' "$@"
}

# unlike_calls COUNT: so many rows, no two alike.
unlike_calls() {
    seq "$1" | awk '{ printf "2026-03-02 %02d:%02d:%02d,%d\n", 8 + $1 / 3600 % 10, $1 / 60 % 60, $1 % 60,
                      100 + $1 / 36000 }'
}

test_records_pasted_twice() {
    { echo start,duration && unlike_calls 200 && unlike_calls 1; } >calls.csv
    run 0 traffic calls.csv --format json
    holds '.warnings == []'
    unlike_calls 50 >>calls.csv
    run 0 traffic calls.csv --format json
    holds '.warnings[0] | contains("calls.csv:202: the row repeats") and contains("(51 such")'
    { echo start,duration && unlike_calls 100000; } >calls.csv
    run 0 traffic calls.csv --format json
    holds '.warnings == []'
    unlike_calls 10000 >>calls.csv
    run 0 traffic calls.csv --format json
    holds '.warnings[0] | capture("about (?<count>[0-9,]+)").count | sub(","; "") | tonumber |
           near(10000; 0.1)'
}

test_groups_that_differ_by_case() {
    printf 'start,duration,office\n' >calls.csv
    printf '2026-03-02 09:00:00,60,%s\n' York Leeds Hull leeds >>calls.csv
    run 0 traffic calls.csv --group-by office --format json
    holds '.warnings == ["\"Leeds\" and \"leeds\" are two groups: if they are one, spell them alike"]'
}

test_one_channel_counts_once_and_both_legs_hold_a_trunk() {
    {
        asterisk SIP/my-telco-01 SIP/200-04 10:30:00 900
        asterisk SIP/my-telco-01 SIP/200-02 10:00:00 900
        asterisk SIP/my-telco-01 SIP/201-03 10:10:00 1200
        asterisk SIP/201-05 SIP/my-telco-06 10:45:00 900
    } >calls.csv
    run 0 traffic calls.csv --group-by trunk --format json
    holds '.summary | .calls == 3 and .merged_rows == 1 and .peak_concurrent == 1'
    holds '[.groups[] | [.id, .calls]] == [["SIP/my-telco", 3], ["SIP/200", 2], ["SIP/201", 2]]'
    holds '.groups[0].busy_hour_erlangs == 1'
}

test_a_damaged_first_record_is_no_title() {
    asterisk SIP/a-01 '' 10:00:00 '' >calls.csv
    asterisk SIP/a-02 '' 10:00:00 60 >>calls.csv
    run 2 traffic calls.csv
    mentions stderr calls.csv:2 'a row above'
}

test_freeswitch() {
    echo 'A,1,2,public,2026-03-02 10:00:00,,2026-03-02 10:30:00,1800,0,NO_ANSWER,a1,,,,' >calls.csv
    run 0 traffic - --format json <calls.csv
    holds '.summary | .busy_hour_erlangs == 0.5 and .busy_hour_start == "10:00"'
}

test_spellings_of_one_call_across_midnight() {
    local start length
    for start in 2026-03-23T23:30:00.000+01:00 '3/23/26 11:30 PM' '23.03.2026 23:30' 1774308600 \
        'Mon Mar 23 23:30:00 CET 2026' '23-Mar-2026 23:30' 20260323233000 1774308600000; do
        printf 'Start;End\n%s;0:30\n' "$start" >calls.csv
        run 0 traffic calls.csv --format json
        holds '.days == [{date: "2026-03-23", weekday: "Monday", calls: 1, peak_erlangs: 1,
                          peak_start: "23:30"}]'
    done
    for length in 5400 1:30:00 90:00 '1h 30m' '1,5 h' PT90M; do
        printf 'Start;Duration\n2026-03-23 23:30;%s\n' "$length" >calls.csv
        run 0 traffic calls.csv --format json
        holds '.summary | .mean_hold_s == 5400 and .busy_hour_erlangs == 1'
    done
}

test_a_late_row_settles_day_and_month() {
    printf 'start,duration\n03/04/2026 10:00,60\n' >calls.csv
    run 2 traffic calls.csv
    mentions stderr calls.csv:2 --date-format
    run 0 traffic calls.csv --date-format %d/%m/%Y --format json
    holds '.days[0].date == "2026-04-03"'
    echo '03/13/2026 10:00,60' >>calls.csv
    run 0 traffic calls.csv --format json
    holds '[.days[].date] == ["2026-03-04", "2026-03-13"]'
    echo '14/03/2026 10:00,60' >>calls.csv
    run 2 traffic calls.csv
    mentions stderr calls.csv:4 'line 3'
}

test_rows_that_cannot_count_are_reported() {
    printf '%s\n' start,duration '2026-03-02 10:00,60' ,60 '2026-03-02 11:00,0' \
        '2026-03-02 11:00,-5' '9999-01-01 10:00,60' >calls.csv
    run 0 traffic calls.csv --format json
    holds '.summary | .calls == 2 and .skipped_rows == 3'
    mentions stdout 'zero (line 4)' 'time (line 3)' 'start (line 5)' '9999-01-01 (line 6)'
}

test_counts() {
    printf '%s\n' Time,Calls '2026-03-02 9:30,60' '2026-03-02 9:00,20' '2026-03-02 10:00,40' >n.csv
    run 2 traffic n.csv
    mentions stderr --hold
    run 0 traffic n.csv --hold 3min --format json
    holds '.summary | .busy_hour_erlangs == 5 and .busy_hour_start == "09:30" and .calls == 120'
}

test_saved_flows_are_sized() {
    printf '%s\n' start,minutes,a,b '2026-03-02 9:00,60,X,Y' '2026-03-02 9:00,60,Y,X' >calls.csv
    run 0 traffic calls.csv --group-by a --group-by b --blocking 1% --save flows.json
    run 0 size flows.json --format json
    holds '[.plan[].trunks] == [7]'
}

# Friday 6 March has 4 E from 10:00, Saturday and Sunday 1 E, and Monday 2 E.
four_days() {
    local day call=0
    echo start,duration,call
    for day in 06 06 06 06 07 08 09 09; do
        echo "2026-03-$day 10:00,3600,$((call += 1))"
    done
}

# loads ERLANGS OPTION...
loads() {
    run 0 traffic calls.csv --format json "${@:2}"
    holds ".summary.busy_hour_erlangs | near($1; 1e-14)"
}

test_days_are_picked() {
    four_days >calls.csv
    loads 2
    holds '.warnings | length == 1 and (.[0] | contains("--days mon-fri"))'
    loads 3 --days mon-fri
    holds '.summary.other_day_rows == 2 and .summary.days == 2 and .warnings == []'
    loads 1.5 --days Sunday-Thu
    loads 2.5 --days fri,sat
    loads 1 --days 2026-03-07..2026-03-08
    loads 2 --days mon-fri,2026-03-07..
    loads 2.5 --days ..2026-03-07
    loads 4 --days mon-fri --except-days 2026-03-09
    loads 3 --except-days sat,sun
}

test_days_that_cannot_be_picked() {
    local days
    four_days >calls.csv
    for days in weekdays 5 mon- 'mon fri' 06/03/2026 2026-02-30 2026-03-09..2026-03-06; do
        run 2 traffic calls.csv --days "$days"
        mentions stderr "--days" "$days"
    done
    run 2 traffic calls.csv --days tue
    mentions stderr 'from Friday 2026-03-06 to Monday 2026-03-09'
    printf 'start,duration\n10:00,60\n' >calls.csv
    run 2 traffic calls.csv --days thu
    mentions stderr 'no dates'
}

test_a_holiday_is_pointed_out() {
    four_days | sed 's/03-06/03-03/; /03-0[89]/d; s/03-07/03-04/' >calls.csv
    loads 2.5
    holds '.warnings[0] | contains("2026-03-04") and contains("--except-days")'
}

test_likely_minutes_and_unused_options_are_pointed_out() {
    printf 'day,start,duration\n2026-03-01,2026-03-02 10:00,3\n' >calls.csv
    loads '3 / 3600' --date day
    mentions stdout 'if they are minutes' '--date is not used'
    sed -i 's/duration/duration (s)/' calls.csv
    loads '3 / 3600'
    holds '.warnings == []'
    run 2 traffic calls.csv --group-by 1 --group-by 2 --save flows.json --site A
    mentions stderr 'leave out --site'
    run 2 traffic calls.csv --group-by office
    mentions stderr 'choose from: day, start, duration (s)'
}

test_csv_holds_the_answer() {
    four_days >calls.csv
    run 0 traffic calls.csv --format csv
    mentions stdout calls,busy_hour_erlangs 8,2,10:00
    run 0 traffic calls.csv --format csv --group-by duration
    mentions stdout id,from,to,calls 3600,,,8,2,10:00
}

# Seeded rows in no order, against a count of the channels that are held in each minute.
test_against_brute_force() {
    awk 'BEGIN { srand(1); print "start,duration,channel"
        for (row = 0; row < 3000; row++) {
            start = int(rand() * 1300); end = start + 1 + int(rand() * 90); name = int(rand() * 200)
            printf "%d,%d,%d\n", 1772409600 + 60 * start, 60 * (end - start), name
            for (at = start; at < end; at++) if (!held[name, at]++) level[at]++
        }
        for (at = 0; at < 1440; at++) {
            if (level[at] > peak) peak = level[at]
            sum = 0
            for (minute = at; at % 15 == 0 && minute < at + 60; minute++) sum += level[minute]
            if (sum > best) best = sum
        }
        print peak, best >"expected" }' >calls.csv
    local peak best
    read -r peak best <expected
    run 0 traffic calls.csv --format json
    holds ".summary | .peak_concurrent == $peak and (.busy_hour_erlangs | near($best / 60; 1e-14))"
}

run_tests
