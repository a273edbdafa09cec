#!/bin/bash
# Flows from other files: --demands.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# One link of 10 Mb/s, and a folder with a matrix in each format.
study() {
    echo '{"netdim": 1, "links": [{"id": "AB", "from": "A", "to": "B", "capacity": "10M"}],
           "flows": [{"from": "A", "to": "B", "rate": "9M"}]}' >net.json
    mkdir days
    echo '{"netdim": 1, "flows": [{"from": "A", "to": "B", "rate": "1M"}]}' >days/day2.json
    printf 'DEMANDS (\n D ( A B ) 1 2 UNLIMITED\n)\n' >days/day2.txt
    printf 'DEMANDS 1\nlabel src dest bw\nd 0 1 3000\n' >days/day10.demands
    echo 'not a matrix' >days/.hidden
}

test_demands_replace_the_flows_in_their_unit() {
    study
    run 0 eval net.json --demands days/day2.txt --format json
    holds '.summary.flows == 1 and .summary.max_utilization == 0.2'
    run 0 eval net.json --demands days/day10.demands --unit b/s --scale 2 --format json
    holds '.summary.max_utilization | near(0.0006; 1e-12)'
}

test_a_saved_folder_keeps_its_order_and_names() {
    study
    run 0 whatif net.json --demands days --table scenarios --format csv
    mv stdout direct
    run 0 eval net.json --demands days --save saved.json
    run 0 whatif saved.json --table scenarios --format csv
    cmp direct stdout
    cp saved.json stdout
    holds '[.flows_name, .matrices[].name] == ["day2", "day2#2", "day10"]'
}

test_an_unknown_node_is_placed() {
    study
    printf 'DEMANDS (\n D ( A Z ) 1 2 UNLIMITED\n)\n' >days/day3.txt
    run 2 eval net.json --demands days
    mentions stderr days/day3.txt:2 '"Z"'
}

test_demands_are_no_network() {
    study
    for file in days/*; do
        run 2 eval "$file"
        mentions stderr --demands
    done
}

test_an_empty_folder_is_refused() {
    study
    mkdir none
    run 2 eval net.json --demands none
    mentions stderr 'no files'
}

run_tests
