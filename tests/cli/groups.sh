#!/bin/bash
# Groups of nodes as the ends of flows.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# make_edge FLOWS [KEYS]: X - A - B - Y, and M beside both A and B. KEYS are more of the group's.
make_edge() {
    cat >edge.json <<END
{ "netdim": 1,
  "groups": [{"id": "peers", "nodes": ["X", "Y"]${2:+, $2}}, {"id": "near", "nodes": ["A", "X"]}],
  "links": [{"id": "AX", "from": "A", "to": "X", "capacity": "100M", "trunks": 10},
            {"id": "AB", "from": "A", "to": "B", "capacity": "100M", "trunks": 10},
            {"id": "BY", "from": "B", "to": "Y", "capacity": "100M", "trunks": 10},
            {"id": "MA", "from": "M", "to": "A", "capacity": "100M", "trunks": 10},
            {"id": "MB", "from": "M", "to": "B", "capacity": "100M", "trunks": 10}],
  "flows": [$1] }
END
}

# loads_are OBJECT: in Mb/s, by the two ends of each direction that has any.
loads_are() {
    holds "[.links[] | select(.load_bps > 0) | {(.from + .to): (.load_bps / 1e3 | round / 1e3)}]
           | add == $1"
}

OUT='{"from": "M", "to": "peers", "rate": "8M"}, {"from": "A", "to": "peers", "rate": "10M"}'
IN='{"id": "in", "from": "peers", "to": "M", "rate": "40M"}'

test_traffic_takes_the_nearest_member_and_splits_on_ties() {
    make_edge "$OUT"
    run 0 eval edge.json --paths --format json
    loads_are '{MA: 4, MB: 4, AX: 14, BY: 4}'
    holds '.summary.nodes == 5'
    holds '[.flows[0].paths[].nodes | add] | sort == ["MAX", "MBY"]'
    holds '.flows[0].delay_s | near(8e3 / 96e6 + (8e3 / 86e6 + 8e3 / 96e6) / 2; 1e-12)'
    run 0 eval edge.json --down X --format json
    loads_are '{MB: 8, AB: 10, BY: 18}'
}

test_traffic_enters_by_shares_which_pass_to_live_members() {
    make_edge "$IN" '"shares": ["75%", null]'
    run 0 eval edge.json --format json
    loads_are '{XA: 30, AM: 30, YB: 10, BM: 10}'
    make_edge "$IN" '"shares": [1, 0]'
    run 0 whatif edge.json --fail X --format json
    holds '.links[] | select(.from == "Y") | .utilization == 0 and .worst_utilization == 0.4'
}

test_only_the_part_that_is_cut_off_is_unrouted() {
    make_edge "$IN" '"shares": [0.75, 0.25]'
    run 1 whatif edge.json --fail BY --format json
    holds '.scenarios[0] | .unrouted_bps == 1e7 and (.mean_delay_s | near(2 * 8e3 / 70e6; 1e-12))'
    run 1 eval edge.json --down BY
    mentions stdout 'from part of peers to M'
}

test_with_every_member_down_the_traffic_is_unrouted() {
    make_edge "$OUT, $IN"
    run 1 whatif edge.json --fail X+Y --format json
    holds '.scenarios[0] | .unrouted_bps == 58e6 and .failed_node_bps == 0'
}

test_what_starts_at_its_exit_crosses_no_link() {
    make_edge '{"from": "X", "to": "peers", "rate": "5M"}, {"from": "near", "to": "peers", "rate": "6M"}'
    run 0 eval edge.json --paths --format json
    loads_are '{AX: 3}'
    holds '.flows[0] | .status == "ok" and .delay_s == 0 and .paths[0].nodes == ["X"]'
    holds '.flows[1].delay_s | near(8e3 / 97e6 / 2; 1e-12)'
    run 0 whatif edge.json --fail X --format json
    holds '.links[] | select(.id == "BY" and .from == "B") | .worst_utilization == 0.06'
    holds '.scenarios[] | select(.name == "node X") | .failed_node_bps == 5e6'
    run 0 simulate edge.json --time-limit 1 --format json
    holds '.flows[0].delay_s == 0'
}

test_a_group_is_no_node() {
    make_edge "$OUT"
    run 0 whatif edge.json --fail-each node --format json
    holds '.summary.scenarios == 6'
    run 0 eval edge.json --uniform 1M --format json
    holds '.flows | length == 20'
    run 2 whatif edge.json --fail peers
    mentions stderr '"peers" is a group: name its nodes'
    run 2 whatif edge.json --add-link from=M,to=peers
    mentions stderr 'where no link can end'
    run 2 whatif edge.json --set AB.to=peers
    mentions stderr 'where no link can end'
}

test_a_plan_survives_the_loss_of_an_exit() {
    make_edge "$OUT, $IN"
    sed -i 's/"capacity": "100M", //' edge.json
    run 1 size edge.json --max-utilization 50% --survive node --save plan.json
    mentions stdout 'node A, node B' # each cuts off an exit that is still up
    run 0 eval plan.json --format json
    holds '.links[] | select(.id == "AX" and .from == "X") | .capacity_bps | near(80e6; 1e-6)'
    run 2 size edge.json --max-utilization 50% --routing optimal
    mentions stderr '--routing optimal does not cover a group'
}

test_calls_go_to_the_nearest_member() {
    make_edge '{"from": "B", "to": "peers", "erlangs": 5}'
    run 0 eval edge.json --paths --format json
    holds '.flows[0] | .paths[0].nodes == ["B", "Y"] and (.blocking | near(0.0183846; 1e-5))'
    run 0 eval edge.json --down Y --paths --format json
    holds '.flows[0].paths[0].nodes == ["B", "A", "X"]'
    make_edge '{"from": "peers", "to": "B", "erlangs": 5}'
    run 2 eval edge.json
    mentions stderr edge.json:8 'calls cannot come from a group'
    make_edge '{"from": "X", "to": "peers", "erlangs": 5}'
    run 2 eval edge.json
    mentions stderr edge.json:8 'take no trunk'
}

test_groups_may_follow_the_flows_that_name_them() {
    cat >late.json <<'END'
{ "netdim": 1, "nodes": [], "links": [{"from": "A", "to": "B"}, {"from": "B", "to": "C"}],
  "flows": [{"from": "A", "to": "far", "rate": "1M"}],
  "groups": [{"id": "far", "nodes": ["B", "C"]}] }
END
    run 0 eval late.json --format json
    loads_are '{AB: 1}'
    sed -i 's/"id": "far"/"id": "distant"/' late.json
    run 2 eval late.json
    mentions stderr late.json:2 'unknown node "far"'
}

test_a_bad_group_is_refused_by_line() {
    local change cause
    while IFS='|' read -r change cause; do
        make_edge "$IN"
        sed -i "2$change" edge.json
        run 2 eval edge.json
        mentions stderr edge.json:2 "$cause"
    done <<'END'
s/"Y"\]/"Y"], "shares": [0.5, 0.4]/|add to 90%
s/"Y"\]/"Y"], "shares": [1]/|one for each node
s/"Y"/"Z"/|unknown node "Z"
s/"Y"/"X"/|twice
s/"X", "Y"//|at least one node
s/"near"/"M"/|a name of its own
s/"near"/"peers"/|another group
s/"A"/"peers"/|must be a router
END
    make_edge '{"from": "A", "to": "peers", "rate": 1, "paths": [{"links": ["AX"]}]}'
    run 2 eval edge.json
    mentions stderr edge.json:8 'lists no paths'
}

test_a_list_of_nodes_gives_groups_and_shares() {
    printf 'from,to,capacity\nA,X,100M\nA,Y,100M\n' >links.csv
    printf 'Router,Peer group,Share (%%)\nX,Peers;cdn,70;\nA,,\nY,peers,30\n' >nodes.csv
    printf 'from,to,rate\nPeers,A,10M\nA,cdn,2M\n' >flows.csv
    run 0 eval links.csv --nodes nodes.csv --demands flows.csv --format json
    loads_are '{XA: 7, YA: 3, AX: 2}'
    holds '.warnings == []'
    sed -i 's/30$/20/' nodes.csv
    run 2 eval links.csv --nodes nodes.csv --demands flows.csv
    mentions stderr nodes.csv:4 'add to 90%'
    printf 'id,group\nA,A\nX,A\n' >regions.csv
    run 0 eval links.csv --nodes regions.csv --uniform 1M --format json
    holds '.warnings[0] | contains("no group is made")'
}

test_a_workbook_has_its_groups_on_the_sheet_of_routers() {
    cat >make.py <<'END'
import openpyxl
book = openpyxl.Workbook()
book.remove(book.active)
for name, rows in {
    "Edge": [["Router", "Group", "Share"], ["X", "Peers", 0.7], ["Y", "Peers", 0.3]],
    "Links": [["A end", "Z end", "Capacity"], ["A", "X", "1G"], ["A", "Y", "1G"]],
    "Demands": [["Source", "Destination", "Traffic (Mb/s)"], ["Peers", "A", 10]],
}.items():
    sheet = book.create_sheet(name)
    for row in rows:
        sheet.append(row)
book.save("book.xlsx")
END
    run_python make.py
    run 0 eval book.xlsx --format json
    loads_are '{XA: 7, YA: 3}'
}

test_groups_are_converted_or_reported_as_lost() {
    make_edge "$OUT, $IN" '"shares": [0.75, 0.25]'
    run 0 convert edge.json --save direct.json
    run 0 convert edge.json --save list.csv --format json
    holds '.summary.complete'
    run 0 convert list.csv --nodes list-nodes.csv --demands list-flows.csv --save back.json
    jq -e --slurpfile direct direct.json '
        def kept: [.flows, (.groups | map(.nodes |= sort) | sort_by(.id))];
        kept == ($direct[0] | kept) and (.nodes | length) == 5' back.json
    local format
    for format in graphml dot xml txt; do
        run 0 convert edge.json --save "lossy.$format" --format json
        holds 'any(.lost[]; .key == "group" and .count == 3)'
        if grep -q peers "lossy.$format"; then
            fail "a group is in lossy.$format"
        fi
    done
}

run_tests
