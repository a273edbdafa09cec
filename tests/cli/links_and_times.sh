#!/bin/bash
# One link or one time that a file gives in two ways, and NetworkX's edge lists.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# saved FILTER ARGUMENT...
saved() {
    run 0 convert "${@:2}" --save saved.json
    jq -e "$1" saved.json >/dev/null || fail "not $1: $(cat saved.json)"
}

test_opposite_edges_made_duplex_are_one_link() {
    echo '{"directed": true, "nodes": [{"id": "A"}, {"id": "B"}], "links": [
        {"source": "A", "target": "B", "capacity": 100},
        {"source": "B", "target": "A", "capacity": 100}]}' >graph.json
    printf 'from,to,rate\nA,B,60\n' >flows.csv
    run 0 eval graph.json --demands flows.csv --link-mode duplex --format json
    holds '.summary.max_utilization == 0.6'
    sed '$s/100/200/' graph.json >unlike.json
    run 2 eval unlike.json --link-mode duplex
    mentions stderr 'differ in capacity'
}

test_listed_paths_follow_merged_links() {
    echo '{"netdim": 1, "links": [
        {"id": "ab", "from": "A", "to": "B", "capacity": "100M", "mode": "one-way"},
        {"id": "ba", "from": "B", "to": "A", "capacity": "100M", "mode": "one-way"},
        {"id": "cb", "from": "C", "to": "B", "capacity": "100M", "mode": "one-way"}],
        "flows": [{"from": "C", "to": "A", "rate": "60M", "paths": [{"links": ["cb", "ba"]}]},
                  {"from": "A", "to": "B", "rate": "50M"}]}' >native.json
    saved '[.links[].id] == ["ab", "cb"]' native.json --link-mode duplex
    run 0 eval saved.json --format json
    holds '.summary.max_utilization == 0.6'
}

test_spellings_of_a_time_are_one_matrix_and_times_are_in_order() {
    printf 'from,to,capacity\nA,B,100\nB,C,100\n' >links.csv
    printf '%s\n' time,from,to,rate '2026-03-02 10:00,A,B,60' 2026-03-02T10:00:00,A,C,30 \
        '2026-03-02 9:00,A,B,10' '2026-03-02 09:00,A,C,10' >flows.csv
    run 0 whatif links.csv --demands flows.csv --format json
    holds '.summary.max_utilization == 0.9'
    run 0 eval links.csv --demands flows.csv --format json
    holds '.summary.max_utilization == 0.2'
    holds 'any(.warnings[]; test("not the peak.*10:00"))'
}

test_days_of_the_week_stay_apart() {
    printf 'from,to,capacity\nA,B,100\n' >links.csv
    printf 'time,from,to,rate\nMon 09:00,A,B,60\nTue 09:00,A,B,30\n' >flows.csv
    run 0 whatif links.csv --demands flows.csv --format json
    holds '.summary.max_utilization == 0.6'
}

test_edge_lists() {
    printf '%s\n' "A B {'capacity': np.float64(100.0), 'srlg': ['x', 'y'], 'note': \"it's, {a\"}" \
        'B C {}' >edges
    saved '.links[0].capacity == "100 Mb/s" and .links[0].srlg == ["x", "y"]' edges
    printf 'A B 3.0\nB A 3.0\nB C 2\nC B 2\n' >edges
    saved '[.links[].weight] == [3, 2]' edges
    mentions stdout 'has no header'
    printf '0 1\n1 2\n' >edges
    saved '.links | length == 2' edges
    printf "A B {'weight': 2\n" >edges
    run 2 eval edges
    mentions stderr 'edges:1'
}

test_endless_links_are_refused() {
    awk 'BEGIN { print "from,to"; for (a = 0; a < 1020; a++) for (b = 0; b < 1000; b++)
        print "a" a ",b" b }' | gzip -1 >links.csv.gz
    run 2 eval links.csv.gz
    mentions stderr 'links in a packed file' '--raise-limits 10'
}

run_tests
