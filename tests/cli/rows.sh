#!/bin/bash
# What a row of a table means: a sample in time, one direction of a link, a row of a matrix.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

chain() {
    printf 'from,to,capacity\nA,B,100\nB,C,100\n' >links.csv
}

# peaks UTILIZATION ARGUMENT...
peaks() {
    run 0 whatif links.csv --demands flows.csv "${@:2}" --format json
    holds "(.summary.max_utilization - $1) | fabs < 1e-12"
}

# refused TEXT ARGUMENT...
refused() {
    run 2 eval links.csv "${@:2}"
    mentions stderr "$1"
}

# samples HEADING EARLY LATE: A-B carries 40, then 65.
samples() {
    chain
    printf '%s,from,to,rate\n%s,A,B,30\n%s,A,C,10\n%s,A,B,45\n%s,A,C,20\n' \
        "$1" "$2" "$2" "$3" "$3" >flows.csv
}

test_a_heading_of_time_parts_the_rows() {
    local heading
    for heading in timestamp 'Time Stamp (UTC)' DATE Hour interval_start Period epoch _time ts; do
        samples "$heading" 1 2
        peaks 0.65
        holds '.summary.scenarios == 2 and (.warnings | all(contains("not read") | not))'
    done
    samples Date,Time 2026-03-02,09:00 2026-03-03,09:00
    peaks 0.65
    samples scenario,hour low,9 low,10
    peaks 0.65
}

test_stamps_under_any_heading_part_the_rows() {
    local pair
    for pair in 2026-03-02T09:00Z=2026-03-02T09:05Z 9:00=9:05 3/2/26=3/3/26 02.03.2026=03.03.2026 \
        1772442000=1772442300 1772442000000=1772442300000 202603020900=202603020905 \
        Jan-26=Feb-26 '2026 Q1=2026 Q2' Monday=Tuesday; do
        samples Tag "${pair%=*}" "${pair#*=}"
        peaks 0.65
    done
    samples '' 2026-03-02 2026-03-03
    peaks 0.65
}

test_other_repeats_add_up_with_a_warning() {
    local row
    for row in 'customer x y' 'hold_time 2:00 3:00' 'address 10.1.10.1 10.1.10.2'; do
        # shellcheck disable=SC2086 # three arguments
        samples $row
        run 1 whatif links.csv --demands flows.csv --format json
        holds '.summary.max_utilization == 1.05 and (.warnings | any(contains("added up")))'
    done
}

test_dates_of_different_demands_are_no_samples() {
    chain
    printf 'date,from,to,rate,paths\n2025-01-05,B,C,30,B-C\n,A,B,5,\n2026-02-01,A,C,10,A-B+B-C\n' >flows.csv
    peaks 0.4
    holds '.summary.scenarios == 1 and (.warnings | any(contains("all flow at once")))'
    printf 'matrix,date,from,to,rate\nx,1,A,B,30\ny,1,A,B,1\nx,2,A,C,10\ny,3,A,C,50\n' >flows.csv
    peaks 0.51
    holds '[.scenarios[].name] | sort == ["x", "y"]'
}

test_times_in_doubt_are_refused() {
    chain
    printf 'time,from,to,rate\n9:00:01,A,B,1\n9:00:02,A,C,1\n9:05:01,A,B,1\n9:05:02,A,C,1\n' >flows.csv
    refused 'round the times' --demands flows.csv
    samples time 9:00 ''
    refused 'flows.csv:4: column "time"' --demands flows.csv
}

test_a_sheet_of_calls_goes_with_every_time() {
    run_python "$SOURCE_DIR/tests/cli/xlsx_make.py" book.xlsx <<<'{
        "links": [["from", "to", "capacity", "trunks"], ["A", "B", 100, 30]],
        "data": [["hour", "from", "to", "rate"], [9, "A", "B", 10], [10, "A", "B", 20]],
        "voice": [["from", "to", "erlangs"], ["A", "B", 20]]}'
    run 0 whatif book.xlsx --format json
    holds '[.scenarios[] | [.name, .max_utilization, .max_blocking > 0]] | sort ==
        [["10", 0.2, true], ["9", 0.1, true]]'
}

test_links_at_several_times_are_questioned() {
    printf 'time,from,to,capacity\n9:00,A,B,100\n9:05,A,B,100\n' >links.csv
    run 0 convert links.csv --save net.json --format json
    holds '.warnings | any(contains("samples of one link"))'
}

# cuts SCENARIOS LOST ARGUMENT...: 30 Mb/s go from A to C, and 20 back.
cuts() {
    printf 'from,to,rate\nA,C,30\nC,A,20\n' >flows.csv
    run $(($2 > 0)) whatif links.csv --demands flows.csv --fail-each link "${@:3}" --format json
    holds ".summary.scenarios == $1 and .summary.unrouted_bps == $2 * 1e6"
}

test_a_link_listed_both_ways_is_one() {
    local table mode
    for table in 'from,to,capacity\nA,B,100\nB,A,100\nB,C,100\nC,B,100' \
        'from,to,capacity\nA,B,100\nB,C,100\nB,A,\nC,B,100' \
        'id,from,to,capacity\na,A,B,100\nb,B,A,100\nc,B,C,100\nd,C,B,100' \
        'id,from,to,capacity\na,A,B,100\na,B,A,100\nc,B,C,100' \
        'from,to,capacity,circuit\nA,B,100,x\nB,A,100,x\nB,C,100,y'; do
        printf '%b\n' "$table" >links.csv
        cuts 3 50
        peaks 0.3
        cuts 3 50 --link-mode duplex
        peaks 0.3 --link-mode duplex
    done
    for mode in one-way duplex; do
        printf 'from,to,capacity,mode\n' >links.csv
        printf "%s,100,$mode\n" A,B B,A B,C C,B >>links.csv
        cuts 3 50
    done
}

test_each_direction_keeps_its_own_figures() {
    printf 'from,to,capacity,metric\nA,C,100,1\nC,A,25,1\n' >links.csv
    cuts 2 50
    peaks 0.8
    cuts 2 50 --link-mode one-way
    refused 'differ in capacity' --link-mode duplex
}

test_parallel_circuits_listed_both_ways() {
    printf 'from,to,capacity\nA,C,100\nA,C,40\nC,A,40\nC,A,100\n' >links.csv
    cuts 3 0
    holds '.summary.max_utilization == 0.75'
    cuts 3 0 --link-mode one-way
    run 0 convert links.csv --link-mode one-way --save net.json
    jq -e '.links | group_by(.circuit) | map(map(.capacity) | unique | length) == [1, 1]' net.json
}

test_listing_the_way_back_changes_nothing() {
    local round link from to size
    RANDOM=1
    for round in 1 2 3 4 5; do
        echo from,to,capacity,metric,srlg | tee once.csv >twice.csv
        : >rows
        for ((link = 0; link < 12; link++)); do
            from=$((link % 4)) to=$(((link + 1 + (link > 3) * RANDOM % 3) % 4))
            size=$((100 + RANDOM % 2 * 100)),$((1 + RANDOM % round)),d$((RANDOM % 3))
            echo "$((from < to ? from : to)),$((from < to ? to : from)),$size" >>once.csv
            printf '%s\n' "$RANDOM $from,$to,$size" "$RANDOM $to,$from,$size" >>rows
        done
        sort -n rows | cut -d' ' -f2 >>twice.csv
        for link in once twice; do
            "$NETDIM" whatif $link.csv --uniform 1M --fail-each link,srlg --format json |
                jq -c '[.scenarios[].max_utilization * 1e9 | round] | sort' >$link || :
        done
        [[ $(jq length once) -gt 12 && $(<once) == "$(<twice)" ]] || fail "$(cat once twice)"
    done
}

test_rows_back_in_doubt_are_refused() {
    printf 'from,to,capacity\nA,B,100\nB,A,100\nB,C,100\n' >links.csv
    refused '--link-mode duplex'
    cuts 3 50 --link-mode duplex
    printf 'from,to,trunks\nA,B,30\nB,A,30\n' >links.csv
    refused 'one two-way group'
}

test_parallel_links_stay_apart() {
    printf 'id,from,to,capacity\nx,A,C,100\ny,C,A,100\nz,C,B,100\n' >links.csv
    cuts 4 0
    holds '.warnings | any(contains("parallel links"))'
    local mode
    for mode in duplex one-way; do
        echo '{"netdim": 1, "links": [{"from": "A", "to": "C"}, {"from": "C", "to": "A"}]}' |
            jq ".links[].mode = \"$mode\"" >net.json
        run 0 convert net.json --save "$mode.csv"
        run 0 convert "$mode.csv" --save back.json
        jq -e '.links | length == 2 and all(has("circuit") | not)' back.json
    done
}

test_a_matrix_without_labels() {
    chain
    local table
    for table in '0.0e+00 1.0e+01 3.0e+01\n5.0e+00 0.0e+00 4.0e+01\n1.5e+01 2.0e+01 0.0e+00' \
        '0,10,30\n5,0,40\n15,20,0' ',10,30\n5,,40\n15,20,' '0,1,2\n0,10,30\n5,0,40\n15,20,0' \
        ',0,1,2\n0,NaN,10.0,30.0\n1,5.0,NaN,40.0\n2,15.0,20.0,NaN' 'C,B,A\n0,20,15\n40,0,5\n30,10,0'; do
        printf '%b\n' "$table" >flows.csv
        peaks 0.7
    done
    printf '0,1,2\n0,1,2\n0,0,0\n' >flows.csv
    peaks 0.04
    holds '.warnings | any(contains("A, B, C"))'
    printf '0,10,30\n5,0,40\n' >flows.csv
    refused 'has fewer' --demands flows.csv
    printf '0,10,30\n5,0,40,1\n1,1,0\n' >flows.csv
    refused 'flows.csv:2: the row has 4 cells' --demands flows.csv
    printf 'from,to\n1,3\n3,2\n' >links.csv
    refused 'their numbers or their order' --demands flows.csv
}

test_a_matrix_of_capacities() {
    printf 'from,to,rate\nC,A,600\n' >flows.csv
    local table
    # shellcheck disable=SC2016 # a fence of Markdown
    for table in 'Gb/s,A,B,C\nA,0,1,0\nB,1,0,2\nC,0,2,0' ',A,B,C\nA,-,1G\nB,,-,2G\nC' \
        '```\nGb/s,C,B,A\nA,0,1,0\nB,2,0,1\nC,0,2,0\n```'; do
        printf '%b\n' "$table" >links.csv
        peaks 0.6
    done
    printf 'Gb/s,A,C\nA,0,1\nC,2,0\n' >links.csv
    refused '--link-mode one-way'
    peaks 0.3 --link-mode one-way
}

test_what_pandas_writes() {
    printf ',from,to,capacity,fixed,delay\n0,101.0,102,100.0,True,NaN\n1,102.0,103,100.0,False,<NA>\n' >links.csv
    printf ',from,to,rate\n0,101,103.0,45.0\n' >flows.csv
    run 0 eval links.csv --demands flows.csv --format json
    holds '.summary.max_utilization == 0.45 and .flows[0].from == "101" and .warnings == []'
    printf '2,NaN,103,1\n' >>links.csv
    refused 'links.csv:4: column "from"'
}

test_cells_past_the_header() {
    printf 'from,to,capacity\nA,B,100,,\n' >links.csv
    run 0 convert links.csv --save net.json
    printf 'B,C,100,duct\n' >>links.csv
    refused 'links.csv:3: the row has 4 cells'
}

run_tests
