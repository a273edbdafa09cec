#!/bin/bash
# netdim traffic: sites, hourly matrices, several files, places' clocks, and switches' reports.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# table FILE ROW...
table() {
    printf '%s\n' "${@:2}" >"$1"
}

test_a_number_has_one_site_however_it_is_written() {
    table map.csv prefix,site '+44,London' '0044 29,Cardiff' 029xxx,Cardiff 33,Paris
    echo start,duration,from,to >calls.csv
    printf '2026-03-02 09:00,3600,%s,+33 1 23\n' 442920 '+44 29 20' 0044-2920 '+44 (0)29 20' \
        '(029) 20' 011442920 'Desk <sip:+442920@host>' 4420 3399 4930 4930 '' >>calls.csv
    run 0 traffic calls.csv --group-by from --group-by to --map map.csv --format json
    holds '[.groups[] | [.from, .to, .calls]] == [["Cardiff", "Paris", 7], ["London", "Paris", 1],
        ["Paris", "Paris", 1], ["(unmatched)", "Paris", 3]] and .summary.calls == 12 and
        .summary.unmatched_rows == 3 and .unmatched[0] == {prefix: "4930", example: "4930", count: 2}'
    printf '%s\n' '*,Outside' >>map.csv
    run 0 traffic calls.csv --group-by from --map map.csv --blocking 1% --format json
    holds '.summary | .unmatched_rows == 0 and .servers == 20 and .group_servers == 14 + 5 + 5 + 8'
    echo 44,Leeds >>map.csv
    run 2 traffic calls.csv --group-by from --map map.csv
    mentions stderr map.csv:7 London
}

test_each_hour_is_a_matrix_of_the_mean_day() {
    table calls.csv start,duration,office '2026-03-02 09:30,3600,York' '2026-03-03 09:00,3600,York' \
        2026-03-0{2,3}' 14:00,3600,Leeds'
    run 0 traffic calls.csv --group-by office --by-hour --save hours.json
    cp hours.json stdout
    holds '.flows_name == "14:00" and [.flows[].erlangs] == [1] and
        [.matrices[] | [.name, .flows[].erlangs]] == [["09:00", 0.75], ["10:00", 0.25]]'
    table links.csv from,to site,hub hub,York hub,Leeds
    run 0 size links.csv --demands hours.json --max-blocking 1% --format json
    holds '.plan[0].trunks == 5'
    run 0 convert links.csv --demands hours.json --save all.json
    mentions all.json '"flows_name": "14:00"'
}

test_exports_that_overlap_count_once() {
    mkdir -p exports
    table exports/1.csv start,duration '2026-03-02 09:'{00,10,20,20},60
    table exports/2.csv duration,start '60,2026-03-02 09:'{10,20,20,20,30} ',2026-03-02 09:40'
    table exports/3.csv start,duration
    : >exports/4.csv
    run 0 traffic exports --format json
    holds '(.summary | .calls == 6 and .repeated_rows == 3) and
        any(.warnings[]; contains("line 2 of exports/2.csv is on line 3 of exports/1.csv")) and
        any(.warnings[]; contains("(line 7 of exports/2.csv)"))'
    table other.csv start,duration '2026-03-02 09:'{05,10,15},60
    run 0 traffic exports/1.csv other.csv --format json
    holds '.summary.calls == 7 and any(.warnings[]; contains("both count"))'
}

test_one_file_tells_day_from_month_for_the_others() {
    table 1.csv start,duration '12/03/2026 09:00,60'
    table 2.csv start,duration '13/03/2026 09:00,60' '14/03/2026 09:00,60'
    run 0 traffic 1.csv 2.csv --format json
    holds '[.days[].date] == ["2026-03-12", "2026-03-13", "2026-03-14"] and .summary.rows == 3'
    run 0 traffic 1.csv 2.csv --last 2 --days mon-fri --format json
    holds '[.days[].date] == ["2026-03-12", "2026-03-13"]'
    run 0 traffic 1.csv 2.csv --last 1 --format json
    holds '[.days[].date] == ["2026-03-14"] and .summary.other_day_rows == 2'
}

# The C library is the judge, also in years that only a zone's closing rule reaches.
test_hours_are_counted_on_the_clock_of_a_place() {
    local zone
    printf '%s\n' {2026,2051}-{03-07,03-15,03-25,03-31,04-08,10-10,10-31,11-08}' 09:00' >mornings
    for zone in Europe/Dublin America/Argentina/Buenos_Aires America/New_York Australia/Lord_Howe; do
        { echo start,duration && TZ=$zone date -f mornings +%s,3600; } >calls.csv
        run 0 traffic calls.csv --timezone "$zone" --format json
        holds '.summary | .busy_hour_start == "09:00" and .busy_hour_erlangs == 1'
    done
    table calls.csv start,duration '2026-07-01 07:00,3600'
    run 0 traffic calls.csv --from-timezone UTC --timezone Europe/Paris --format json
    holds '.summary.busy_hour_start == "09:00"'
    run 2 traffic calls.csv --timezone Europe/Pariss
    mentions stderr Europe/Pariss
}

test_a_report_of_usage_gives_the_offered_load() {
    table report.csv 'start,peg count,usage (CCS),overflow' '2026-03-02 09:00,100,288,20'
    run 0 traffic report.csv --period 1h --format json
    holds '.summary | .calls == 100 and (.busy_hour_erlangs | near(10; 1e-12))'
    table report.csv start,seizures,erlangs,overflow '2026-03-02 09:'{00,30},40,8,10
    run 0 traffic report.csv --format json
    holds '.summary | .calls == 100 and (.busy_hour_erlangs | near(10; 1e-12))'
    # Two trunks lose 2/5 of 2 E.
    table report.csv start,usage,trunks '2026-03-02 09:00,72,2'
    run 2 traffic report.csv --period 1h
    mentions stderr --usage-unit
    run 0 traffic report.csv --period 1h --usage-unit minutes --format json
    holds '.summary | .calls == null and (.busy_hour_erlangs | near(2; 1e-9))'
    run 2 traffic report.csv --period 1h --usage-unit ccs
    mentions stderr 'line 2' 'fills all 2 trunks'
}

test_normal_and_high_load_rank_the_days_of_a_month() {
    table report.csv start,erlangs
    printf '2026-%s 09:00,%s\n' 03-02 3 03-03 9 03-04 5 03-05 7 03-06 4 04-01 20 04-02 8 >>report.csv
    run 0 traffic report.csv --period 1h --format json
    holds '.summary | .normal_load_erlangs == 4 and .high_load_erlangs == 8'
}

run_tests
