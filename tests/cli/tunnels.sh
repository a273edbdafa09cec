#!/bin/bash
# RSVP-TE tunnels, from the files that give them to the plans that hold them.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# triangle [FILTER]: 70M from A and 60M from D want the link AB of 100M, and one must go by C.
triangle() {
    jq "${1:-.}" >net.json <<'EOF'
{"netdim": 1,
 "tunnels": [{"id": "a", "from": "A", "to": "B"}, {"id": "d", "from": "D", "to": "B"}],
 "links": [{"id": "AB", "from": "A", "to": "B", "capacity": "100M"},
           {"id": "AC", "from": "A", "to": "C", "capacity": "100M"},
           {"id": "CB", "from": "C", "to": "B", "capacity": "100M"},
           {"id": "DA", "from": "D", "to": "A", "capacity": "400M"}],
 "flows": [{"from": "A", "to": "B", "rate": "70M"}, {"from": "D", "to": "B", "rate": "60M"}]}
EOF
}

# paths_are JSON: the nodes of each tunnel, run together.
paths_are() {
    holds "[.tunnels[].nodes | join(\"\")] == $1"
}

test_tunnels_go_by_priority_and_then_in_order() {
    triangle
    run 0 eval net.json --format json
    paths_are '["AB", "DACB"]'
    holds '.summary.unplaced_tunnels == 0 and .summary.max_utilization == 0.7'
    triangle '.tunnels[1].priority = 0 | .links[3].reservable = "15%"'
    run 0 eval net.json --save saved.json
    run 0 eval saved.json --format json
    paths_are '["ACB", "DAB"]'
}

test_flows_split_over_the_placed_tunnels_or_follow_the_igp() {
    triangle '.tunnels = [range(3) | {from: "A", to: "B", bandwidth: "80M"}] + [.tunnels[1]]'
    run 0 eval net.json --format json
    paths_are '["AB", "ACB", "", ""]'
    holds '[.tunnels[].load_bps] == [35e6, 35e6, 0, 0] and .summary.unplaced_tunnels == 2'
    holds '.links[0].load_bps == 95e6 and (.warnings[0] | contains("A-to-B#3"))'
}

test_parts_that_fill_a_link_fit() {
    triangle '.tunnels = [range(7) | {from: "A", to: "B"}] | .flows = [.flows[0] | .rate = "50M"]
        | .links[0].reservable = "50%"'
    run 0 eval net.json --format json
    holds '[.tunnels[].links] | unique == [["AB"]]'
}

test_a_failure_moves_a_tunnel_that_it_does_not_touch() {
    triangle '.links += [{id: "DB", from: "D", to: "B", capacity: "100M"}] | .tunnels[1].priority = 1'
    run 0 whatif net.json --fail DB --format json
    holds '[.tunnels[] | [.worst_weight, .worst_scenario]] == [[2, "link DB"], [2, "link DB"]]'
    holds '.links[] | select(.id == "CB" and .from == "C") | .worst_utilization == 0.7'
}

test_each_scenario_counts_its_unplaced_tunnels() {
    triangle
    run 1 whatif net.json --fail AC --fail D --format json
    holds '[.scenarios[] | [.name, .unplaced_tunnels]] | sort == [["base", 0], ["link AC", 1], ["node D", 0]]'
    holds '.summary.unplaced_tunnels == 1 and [.tunnels[].status] == ["placed", "unplaced"]'
    run 0 whatif net.json --scale 0.5 --format json
    holds '.summary.max_utilization == 0.65'
}

test_a_study_changes_and_removes_tunnels() {
    triangle
    run 0 whatif net.json --set d.priority=1 --save changed.json
    run 0 eval changed.json --format json
    paths_are '["ACB", "DAB"]'
    run 1 whatif net.json --set tunnel:a.bandwidth=10M --format json
    holds '.summary.max_utilization == 1.3 and .changes[0].kind == "tunnel"'
    run 1 whatif net.json --remove a --remove d --format json
    holds '.summary.before_max_utilization == 0.7 and .summary.max_utilization == 1.3'
}

test_a_lost_member_takes_its_room() {
    triangle '.links[0].capacity = "2x70M"'
    run 1 whatif net.json --fail-each member --max-utilization 90% --format json
    holds '[.tunnels[].worst_weight] == [1, 3] and .summary.max_utilization == 1'
}

# At 1.54 times the traffic the second tunnel leaves AB, which then holds again up to 2.29 times.
test_headroom_ends_at_the_first_failure() {
    triangle '.links[0,1,2].capacity = "200M"'
    run 0 whatif net.json --headroom --max-utilization 80% --format json
    holds '(.summary.headroom | near(160 / 130; 1e-6)) and (.warnings | any(contains("tunnels move")))'
}

test_a_plan_has_room_for_its_tunnels() {
    triangle '.links[0].reservable = "50%"'
    run 0 size net.json --max-utilization 80% --save plan.json --format json
    holds '(.summary.cost | near(260 + 75; 1e-6)) and .summary.lower_bound == null'
    run 0 eval plan.json --format json
    paths_are '["AB", "DAB"]'
    run 0 size net.json --max-utilization 80% --routing optimal --save plan.json
    run 0 eval plan.json
}

test_a_plan_buys_nothing_where_a_detour_has_room() {
    triangle
    run 0 size net.json --max-utilization 80% --keep-installed --format json
    holds '.summary.cost == 0'
}

# Every path round a grid ties with another, so each change of capacity moves tunnels.
test_a_plan_holds_as_saved() {
    local options
    jq -n '[range(9) | "n\(.)"] as $n | [range(9) as $a | range(9) | select(. != $a) | [$a, .]] as $pairs
        | {netdim: 1,
           links: [$pairs[] | select(.[1] - .[0] == 3 or (.[1] - .[0] == 1 and .[1] % 3 > 0))
               | {from: $n[.[0]], to: $n[.[1]], capacity: "5G", delay: 0, length: 1, reservable: "75%"}],
           flows: [$pairs[] | {from: $n[.[0]], to: $n[.[1]], rate: (((.[0] * 7 + .[1] * 5) % 11 + 1) * 1e8)}],
           tunnels: [$pairs[] | select(add % 3 > 0) | {from: $n[.[0]], to: $n[.[1]]}]}' >net.json
    for options in '' '--keep-installed' '--catalogue ethernet' '--max-delay 20us'; do
        # shellcheck disable=SC2086 # the options are words
        run 0 size net.json --max-utilization 90% --survive link $options --save plan.json
        run 0 whatif plan.json --fail-each link --format json
        holds '.summary.unplaced_tunnels == 0 and .summary.scenarios == 13'
    done
}

test_the_simulator_follows_the_tunnels() {
    triangle
    run 0 simulate net.json --precision 10% --format json
    holds '.links[] | select(.id == "CB" and .from == "C") | .utilization | near(0.6; 0.05)'
}

test_a_bad_tunnel_is_placed_in_its_file() {
    triangle '.tunnels[1].to = "Z"'
    run 2 eval net.json
    mentions stderr net.json:12 'tunnel "d"' '"Z"'
    triangle '.tunnels[1].to = "D"'
    run 2 eval net.json
    mentions stderr 'two different nodes'
    triangle '.tunnels[1].id = "a"'
    run 2 eval net.json
    mentions stderr 'another tunnel'
    triangle '.tunnels[0].bandwith = 1'
    run 2 eval net.json
    mentions stderr '"bandwidth"'
}

test_tunnels_go_round_what_is_out_of_service() {
    triangle '.links[1, 2].capacity = "200M"'
    run 0 eval net.json --down AB --format json
    paths_are '["ACB", "DACB"]'
    holds '.summary.max_utilization == 0.65'
    run 0 eval net.json --down D --format json
    holds '[.tunnels[].status] == ["placed", "down"] and .summary.unplaced_tunnels == 0'
}

test_tunnels_are_held_to_the_targets_of_a_failure() {
    triangle '.links[1, 2].capacity = "150M"' # 70% intact, and 130 of 150 without AB
    run 1 whatif net.json --fail AB --max-utilization 75%
    run 0 whatif net.json --fail AB --max-utilization 75% --failure-max-utilization 87%
    run 1 whatif net.json --fail AB --max-utilization 75% --failure-max-utilization 86%
    triangle '.links[].cost_per_mbps = 1'
    run 0 size net.json --fail AB --max-utilization 50% --failure-max-utilization 80% --format json
    holds '[.plan[] | {(.id): (.capacity_bps / 1e5 | round)}] | add
        == {AB: 2600, AC: 1625, CB: 1625, DA: 1200}'
}

test_availability_follows_maintenance_and_the_targets_of_a_failure() {
    triangle '.links[0].availability = 0.99 | .links[1, 2] += {capacity: "200M", delay: "5ms"}'
    run 0 whatif net.json --availability --max-delay 20ms --format json
    holds '.flows | length == 2 and all(.availability | near(1; 1e-9))'
    run 0 whatif net.json --availability --max-delay 20ms --failure-max-delay 5ms --format json
    holds '.flows | all(.availability | near(0.99; 1e-9))'
    run 0 whatif net.json --availability --down AC --scale 0.5 --format json
    holds '.flows | all(.availability | near(0.99; 1e-9))'
    run 0 whatif net.json --availability --down AB --format json
    holds '.flows | all(.availability | near(1; 1e-9))'
}

test_a_plan_with_tunnels_has_members_to_spare() {
    triangle '.links[].modules = [{capacity: "100M", cost: 1}]'
    run 0 size net.json --max-utilization 100% --survive member --save plan.json --format json
    holds '.summary.cost == 5' # 130M on AB and 60M on DA, each with one module more
    run 0 whatif plan.json --fail-each member --format json
    holds '[.scenarios[].name] | sort == ["base", "member AB", "member DA"]'
    run 0 size net.json --max-utilization 100% --survive member --keep-installed --save plan.json
    run 0 whatif plan.json --fail-each member --format json
    holds '([.links[] | select(.utilization > 0) | "member " + .id] - [.scenarios[].name]) == []'
}

test_tunnels_come_back_from_csv() {
    triangle '.tunnels[1] += {bandwidth: 60000000.5, priority: 0, name: "=x, y", note: "old"}'
    run 0 convert net.json --save copy.csv --format json
    holds '.summary.complete and .files[-1] == {path: "copy-tunnels.csv", content: "tunnels"}'
    run 0 convert copy.csv --demands copy-flows.csv --tunnels copy-tunnels.csv --save back.json
    run 0 convert net.json --save first.json
    [ "$(jq .tunnels back.json)" = "$(jq .tunnels first.json)" ] || fail "the tunnels differ"
    run 2 convert net.json --tunnels copy-tunnels.csv --save copy.csv
}

test_a_format_without_tunnels_says_so() {
    triangle
    "$NETDIM" convert net.json --save net.graphml >stdout || true
    mentions stdout 'cannot hold 2 tunnels'
}

test_tunnels_come_from_a_table() {
    triangle
    printf '%s\n' 'LSPs of May' 'LSP name;Head end;Tail end;Signalled bandwidth (kbps);Setup priority' \
        'T1;A;B;auto;5' 'T1;d;B;45000,5;2' >lsps.csv
    run 0 eval net.json --tunnels lsps.csv --format json
    holds '[.tunnels[] | [.id, .bandwidth_bps]] == [["T1", 70e6], ["D:T1", 45000500]]'
    paths_are '["ACB", "DAB"]'
    echo 'T2;A;B;lots' >>lsps.csv
    run 2 eval net.json --tunnels lsps.csv
    mentions stderr lsps.csv:5 bandwidth '"lots"'
}

test_tunnels_come_from_a_sheet() {
    run_python - <<'EOF'
import openpyxl
book = openpyxl.Workbook()
for name, rows in {
    "LSPs": [["Name", "Source", "Destination", "Bandwidth"], ["t", "A", "B", 150]],
    "Core": [["From", "To", "Capacity"], ["A", "B", 100], ["A", "C", 200], ["C", "B", 200]],
    "Traffic": [["From", "To", "Rate"], ["A", "B", 50]],
}.items():
    sheet = book.create_sheet(name)
    for row in rows:
        sheet.append(row)
book.save("net.xlsx")
EOF
    run 0 eval net.xlsx --format json
    paths_are '["ACB"]'
    holds '.summary.max_utilization == 0.25'
    run 0 eval net.xlsx --tunnels net.xlsx --demands net.xlsx --format json
    holds '.summary.max_utilization == 0.25 and .summary.tunnels == 1'
}

# pyntm SHORTCUTS LSP...: three parallel links, of which the shortest has no RSVP.
pyntm() {
    printf '%s\n' INTERFACES_TABLE \
        node_object_name,remote_node_object_name,name,cost,capacity,circuit_id,rsvp_enabled,percent_reservable_bandwidth \
        A,B,off,1,100,1,False B,A,x,1,100,1 A,B,half,2,100,2,True,50 B,A,y,2,100,2 A,B,all,3,100,3 B,A,z,3,100,3 \
        '' NODES_TABLE name,lon,lat,igp_shortcuts_enabled "A,0,0,$1" '' DEMANDS_TABLE source,dest,traffic,name \
        A,B,80,d '' RSVP_LSP_TABLE source,dest,name,configured_setup_bw,manual_metric "${@:2}" >model.csv
}

test_pyntm_lsps_are_read_or_refused_by_name() {
    pyntm False A,B,big,60,9 A,B,auto,,9 A,B,big,1,9
    run 0 eval model.csv --format json
    holds '[.tunnels[] | [.links[0], .bandwidth_bps, .load_bps]] == [["all", 60e6, 40e6], ["half", 40e6, 40e6]]'
    pyntm False A,B,one,,9 A,B,two
    run 2 eval model.csv
    mentions stderr model.csv:21 manual_metric --skip-unsupported
    pyntm True A,B,one
    run 2 eval model.csv
    mentions stderr igp_shortcuts_enabled --skip-unsupported
    run 0 eval model.csv --skip-unsupported --format json
    holds '.links[0].load_bps == 80e6'
}

run_tests
