#!/bin/bash
# Flows that go by way of other nodes.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# make_kite FLOWS: A - B, and from A two equal ways to W, which is next to B.
make_kite() {
    cat >kite.json <<END
{ "netdim": 1, "groups": [{"id": "sides", "nodes": ["C", "D"]}],
  "links": [{"id": "AB", "from": "A", "to": "B", "capacity": "100M", "weight": 2},
            {"id": "AC", "from": "A", "to": "C", "capacity": "100M"},
            {"id": "AD", "from": "A", "to": "D", "capacity": "100M"},
            {"id": "CW", "from": "C", "to": "W", "capacity": "100M"},
            {"id": "DW", "from": "D", "to": "W", "capacity": "100M"},
            {"id": "WB", "from": "W", "to": "B", "capacity": "100M"}],
  "flows": [{"id": "f", $1}] }
END
}

# loads_are OBJECT: in Mb/s, by the two ends of each direction that has any.
loads_are() {
    holds "[.links[] | select(.load_bps > 0) | {(.from + .to): (.load_bps / 1e6)}] | add == $1"
}

ACROSS='"from": "A", "to": "B", "rate": "20M"'

test_each_waypoint_is_reached_by_equal_cost_paths() {
    make_kite "$ACROSS"', "via": ["W"]'
    run 0 eval kite.json --paths --format json
    loads_are '{AC: 10, AD: 10, CW: 10, DW: 10, WB: 20}'
    holds '[.flows[0].paths[].nodes | add] | sort == ["ACWB", "ADWB"]'
    holds '.flows[0].delay_s | near(2 * 8e3 / 90e6 + 8e3 / 80e6; 1e-12)'
}

test_a_link_that_is_crossed_twice_counts_twice() {
    make_kite '"from": "A", "to": "C", "rate": "20M", "via": ["A", "C", "C", "A"]'
    run 0 eval kite.json --format json
    loads_are '{AC: 40, CA: 20}'
    holds '.flows[0].delay_s | near(2 * 8e3 / 60e6 + 8e3 / 80e6; 1e-12)'
    run 0 size kite.json --max-delay 1ms --save plan.json
    run 0 eval plan.json --format json
    holds '.flows[0].delay_s | near(1e-3; 1e-4)'
}

test_gains_from_capacity_count_each_crossing() {
    make_kite '"from": "A", "to": "C", "rate": "20M", "via": ["C", "A"]'
    run 0 whatif kite.json --table capacity_gains --format json
    holds '.capacity_gains[] | select(.id == "AC") | .saved_by_a_tenth_s
           | near(2 * (8e3 / 60e6 - 8e3 / 70e6) + 8e3 / 80e6 - 8e3 / 90e6; 1e-9)'
}

test_links_in_line_are_seen_across_a_waypoint() {
    make_kite '"from": "C", "to": "B", "rate": "90M", "size_cv2": 0, "via": ["W"]'
    run 0 eval kite.json --format json
    holds 'any(.warnings[]; contains("\"WB\" gets most of its packets from \"CW\""))'
}

test_all_waypoints_are_given_up_if_one_is_out_of_reach() {
    make_kite "$ACROSS"', "via": ["C", "W"]'
    local down
    for down in W C AC+CW; do
        run 0 whatif kite.json --fail "$down" --format json
        holds '.links[0] | .id == "AB" and .utilization == 0 and .worst_utilization == 0.2'
    done
    run 0 eval kite.json --down WB --format json
    loads_are '{AC: 20, CW: 20, WC: 10, WD: 10, CA: 10, DA: 10, AB: 20}'
}

test_listed_paths_come_before_waypoints() {
    make_kite "$ACROSS"', "via": "C", "paths": [{"links": ["AB"]}]'
    run 0 eval kite.json --format json
    loads_are '{AB: 20}'
    run 0 eval kite.json --down AB --format json
    loads_are '{AC: 20, CW: 20, WB: 20}'
}

test_waypoints_go_with_groups() {
    make_kite '"from": "sides", "to": "B", "rate": "20M", "via": ["A"]'
    run 0 eval kite.json --format json
    loads_are '{CA: 10, DA: 10, AB: 20}'
    make_kite '"from": "B", "to": "sides", "rate": "20M", "via": ["A"]'
    run 0 eval kite.json --format json
    loads_are '{BA: 20, AC: 10, AD: 10}'
}

test_waypoints_are_set_saved_and_read_from_tables() {
    make_kite "$ACROSS"
    run 0 whatif kite.json --set 'f.via=C;W' --save set.json
    jq -e '.flows[0].via == ["C", "W"]' set.json
    run 0 convert set.json --save list.csv
    local heading
    for heading in via Waypoints 'Segment list'; do
        sed "1s/via/$heading/" list-flows.csv >flows.csv
        run 0 eval list.csv --demands flows.csv --format json
        loads_are '{AC: 20, CW: 20, WB: 20}'
    done
    local list
    for list in 'C W' 'C, W' 'C -> W' 'C+W;'; do
        run 0 whatif kite.json --set "f.via=$list" --save again.json
        cmp set.json again.json
    done
    run 0 convert set.json --save lossy.xml --format json
    holds 'any(.lost[]; .key == "via")'
}

test_what_has_no_meaning_is_refused() {
    make_kite "$ACROSS"', "via": ["V"]'
    run 2 eval kite.json
    mentions stderr kite.json:8 'unknown node "V"'
    make_kite "$ACROSS"', "via": ["sides"]'
    run 2 eval kite.json
    mentions stderr kite.json:8 'a waypoint must be a router'
    make_kite '"from": "A", "to": "B", "erlangs": 2, "via": ["W"]'
    run 2 eval kite.json
    mentions stderr kite.json:8 '"via" is for a flow of packets'
    make_kite "$ACROSS"', "via": ["W"]'
    run 2 whatif kite.json --set W.lan=true
    mentions stderr '"W" is a LAN'
    run 2 eval kite.json --routing optimal
    mentions stderr '--routing optimal does not cover "via"'
}

run_tests
