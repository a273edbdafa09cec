#!/bin/bash
# Metrics by direction, nodes without transit, and LANs.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# carries FROM TO MBPS...
carries() {
    while (($# > 0)); do
        holds "([.links[] | select(.from == \"$1\" and .to == \"$2\") | .load_bps] | add) - $3e6 |
            fabs < 1e-3"
        shift 3
    done
}

# A to B is direct, and B to A goes round by C.
goes_round_one_way() {
    printf 'from,to,rate\nA,B,30\nB,A,20\n' >flows.csv
    run 0 eval "$@" --demands flows.csv --format json
    carries A B 30 B A 0 B C 20 C A 20 A C 0
}

two_metrics() {
    printf 'from,to,capacity,%s\nA,B,100,1,5\nA,C,100,1,1\nC,B,100,1,1\n' "$1" >links.csv
}

test_a_table_gives_a_metric_for_each_direction() {
    local pair
    for pair in weight,reverse_weight 'A-Z metric,Z-A metric' 'Metric,Reverse Metric' \
        'Metric (A-Z),Metric (Z-A)' 'IGP cost A to B,IGP cost B to A' 'Metric A,Metric Z' \
        'metric_ab,metric_ba' 'Local OSPF cost,Remote OSPF cost' 'Metric A→Z,Metric Z→A' \
        'Forward weight,Return weight' 'Metric to Z,Metric to A' 'A end metric,Z end metric'; do
        two_metrics "$pair"
        goes_round_one_way links.csv
        holds '.summary.links == 3 and (.warnings | all(contains("not read") | not))'
    done
}

test_a_lone_metric_of_one_end_holds_for_both() {
    printf 'from,to,capacity,Metric Z\nA,B,100,5\nA,C,100,1\nC,B,100,1\n' >links.csv
    run 0 eval links.csv --uniform 1M --format json
    carries A B 0 B A 0
}

test_rows_of_each_direction_keep_their_metrics() {
    printf 'from,to,capacity,metric\n' >links.csv
    printf '%s,100,%s\n' A,B 1 B,A 5 A,C 1 C,A 1 C,B 1 B,C 1 >>links.csv
    goes_round_one_way links.csv
    holds 'any(.links[]; .id == "B-A")'
    goes_round_one_way links.csv --link-mode duplex
    holds '.summary.links == 3'
    run 0 whatif links.csv --demands flows.csv --set A-B.reverse_weight=1 --format json
    holds '.changes[0] | .id == "B-A" and .key == "weight" and .after == "1"'
}

test_rows_of_each_direction_may_both_give_both_metrics() {
    printf 'from,to,capacity,metric,reverse metric\n' >links.csv
    printf '%s,100,%s\n' A,B 1,5 B,A 5,1 A,C 1,1 C,A 1,1 C,B 1,1 B,C 1,1 >>links.csv
    goes_round_one_way links.csv
    holds '.summary.links == 3'
    sed -i 's/5,1$/4,1/' links.csv
    run 2 eval links.csv
    mentions stderr 'reverse weight of one row'
}

test_repetita_keeps_the_weight_of_each_direction() {
    printf 'NODES 3\nlabel x y\nA 0 0\nB 0 0\nC 0 0\n\nEDGES 6\n' >net.graph
    printf 'label src dest weight bw delay\n' >>net.graph
    printf '%s 100000 1000\n' 'a 0 1 1' 'b 1 0 5' 'c 0 2 1' 'd 2 0 1' 'e 2 1 1' 'f 1 2 1' >>net.graph
    goes_round_one_way net.graph
    goes_round_one_way net.graph --link-mode duplex
    holds '.summary.links == 3'
}

test_options_replace_or_idle_a_reverse_weight() {
    two_metrics weight,reverse_weight
    goes_round_one_way links.csv
    run 0 eval links.csv --demands flows.csv --weight hops --format json
    carries B A 20
    run 0 whatif links.csv --demands flows.csv --weight hops --set A-B.reverse_weight=5 \
        --save changed.json
    goes_round_one_way changed.json
    run 1 eval links.csv --demands flows.csv --link-mode one-way
    mentions stdout 'reverse_weight has no effect'
}

# The way from A to B through S is the shorter, the cheaper and the wider.
stub() {
    cat >net.json <<EOF
{"netdim": 1, "nodes": [{"id": "S", "transit": false}],
 "links": [{"id": "AS", "from": "A", "to": "S", "capacity": "1G", "trunks": 50},
           {"id": "SB", "from": "S", "to": "B", "capacity": "1G", "trunks": 50},
           {"id": "AC", "from": "A", "to": "C", "capacity": "50M", "trunks": 50, "weight": 9},
           {"id": "CB", "from": "C", "to": "B", "capacity": "50M", "trunks": 50,
            "cost_per_mbps": 4}],
 "flows": [{"id": "ab", "from": "A", "to": "B", ${1:-\"rate\": \"30M\"}},
           {"from": "A", "to": "S", "rate": "5M"}, {"from": "S", "to": "B", "rate": "7M"}]}
EOF
}

test_a_node_without_transit_is_no_last_resort() {
    stub
    run 0 eval net.json --format json
    carries A S 5 S B 7 A C 30
    run 1 whatif net.json --fail-each link --format json
    holds '[.scenarios[] | select(.name == "link AC" or .name == "link CB") | .unrouted_bps] ==
        [30e6, 30e6]'
    run 0 whatif net.json --set S.transit=true --save open.json --format json
    holds '.changes[0] | .kind == "node" and .before == "false" and .after == "true"'
    run 0 eval open.json --format json
    carries A S 35 A C 0
}

test_calls_keep_out_of_it() {
    stub '"erlangs": 10'
    run 0 eval net.json --paths --format json
    holds '.flows[] | select(.id == "ab") | .paths[0].links == ["AC", "CB"]'
}

test_a_listed_path_through_it_is_not_used() {
    stub '"rate": "30M", "paths": [{"links": ["AS", "SB"]}]'
    run 0 eval net.json --format json
    carries A S 5 A C 30
    holds 'any(.warnings[]; contains("flow \"ab\" through \"S\""))'
}

test_optimal_routing_keeps_out_of_it() {
    local flow
    for flow in '"rate": "30M"' '"rate": "30M", "max_hops": 2'; do
        stub "$flow"
        run 0 eval net.json --routing optimal --format json
        carries A S 5 A C 30
        run 0 size net.json --routing optimal --max-utilization 50% --format json
        holds '(.summary.cost | near(2 * (5 + 7 + 30 * 5); 1e-5)) and
            (.summary.lower_bound | near(324; 1e-4))'
    done
}

# A reaches Z by B and C, across the LAN, and by D. What the LAN's side of a link says is ignored.
lan() {
    printf 'id,from,to,capacity,weight,reverse_weight\n' >links.csv
    printf '%s,200,%s\n' AL,A,L 0.3,7 LB,L,B 9,0.3 CL,C,L 0.3, AD,A,D 0.1, BZ,B,Z 1, CZ,C,Z 1, \
        DZ,D,Z 1.2, >>links.csv
    printf 'id,lan\nL,yes\n' >nodes.csv
    printf 'from,to,rate\nA,Z,90\n' >flows.csv
    run 0 convert links.csv --nodes nodes.csv --demands flows.csv --save net.json
}

test_each_router_across_a_lan_is_a_next_hop() {
    lan
    run 0 eval net.json --paths --format json
    carries A L 60 L B 30 L C 30 A D 30
    holds '.summary.nodes == 5 and .summary.lans == 1'
    holds '.flows[0].paths | length == 3 and all(.share | near(1 / 3; 1e-12))'
    run 0 whatif net.json --set B.transit=false --save changed.json
    run 0 eval changed.json --format json
    carries A L 45 L B 0 L C 45 A D 45
}

test_the_shares_of_a_lan_follow_failures() {
    lan
    run 0 whatif net.json --fail-each link --format json
    holds '[.scenarios[] | {(.name): (.max_utilization * 200 | round)}] | add |
        .["link BZ"] == 45 and .["link CL"] == 45 and .["link AL"] == 90'
    run 0 whatif net.json --fail L --format json
    holds '.summary.max_utilization | near(0.45; 1e-12)'
}

test_two_links_to_a_lan_are_two_next_hops() {
    lan
    run 0 whatif net.json --add-link from=B,to=L,capacity=200M --save changed.json
    run 0 eval changed.json --format json
    carries A L 67.5 L B 45 A D 22.5
}

test_a_lan_is_no_end_of_flows() {
    lan
    run 0 eval net.json --uniform 1M --format json
    holds '.summary.flows == 20'
    run 0 eval net.json --gravity 10M --format json
    holds '.summary.flows == 20 and (.summary.offered_bps | near(10e6; 1e-12))'
    printf 'from,to,rate\nA,Z,1\nA,L,1\n' >flows.csv
    run 2 eval net.json --demands flows.csv
    mentions stderr 'flows.csv:3' '"L" is a LAN'
    run 2 whatif net.json --set Z.lan=true
    mentions stderr '"Z" is a LAN'
    run 2 whatif net.json --set B.lan=true
    mentions stderr 'link "LB"' 'joins the LANs'
}

test_the_keys_survive_conversion() {
    lan
    run 0 whatif net.json --set B.transit=false --save full.json
    run 0 convert full.json --save out.graphml
    run 0 eval out.graphml --demands flows.csv --format json
    carries A L 45 L C 45
    run 0 convert full.json --save out.csv
    run 0 eval out.csv --nodes out-nodes.csv --demands flows.csv --format json
    carries A L 45 L C 45
    run 0 convert full.json --save out.xml --format json
    holds '[.lost[].key] | contains(["transit", "lan", "reverse_weight"])'
}

test_nodes_of_other_formats_have_the_default_keys() {
    local file
    for file in sndlib.txt sndlib.xml net2plan.n2p repetita.graph graph.gml; do
        run 0 convert "$SOURCE_DIR/tests/fuzz/seeds/$file" --skip-unsupported --save net.json
        jq -e '[.nodes[] | keys[]] - ["id", "lat", "lon", "name", "note"] == []' net.json
    done
}

test_a_table_of_nodes_says_overload_or_transit() {
    printf 'from,to,capacity\nA,S,100\nS,B,100\n' >links.csv
    local column
    for column in Transit,no transit,FALSE Overload,yes 'Overload bit,Set' 'No transit,1'; do
        printf 'Router,%s\nA,\nS,%s\n' "${column%,*}" "${column#*,}" >nodes.csv
        run 1 eval links.csv --nodes nodes.csv --uniform 1M --format json
        holds '.summary.unrouted == 2 and (.warnings | all(contains("position") | not))'
    done
    printf 'Router,LAN\nA,10.0.0.0/24\n' >nodes.csv
    run 0 eval links.csv --nodes nodes.csv --uniform 1M
    mentions stdout '1 column is not read: "LAN"'
    printf 'Router,Transit\nA,yes\nS,maybe\n' >nodes.csv
    run 2 eval links.csv --nodes nodes.csv
    mentions stderr 'nodes.csv:3' '"maybe" is neither true nor false'
}

test_a_workbook_has_a_sheet_of_routers() {
    cat >make.py <<'EOF'
import openpyxl
book = openpyxl.Workbook()
for row in [["A end", "Z end", "Speed (Mb/s)"], *([*ends, 100] for ends in ["AS", "SB", "AL", "BL"])]:
    book.active.append(row)
sheet = book.create_sheet("Routers")
for row in [["Router", "Overload", "LAN"], ["S", True, False], ["L", None, True]]:
    sheet.append(row)
book.save("net.xlsx")
EOF
    run_python "$PWD/make.py"
    run 0 eval net.xlsx --uniform 1M --format json
    holds '.summary.lans == 1'
    carries A L 1 A S 1
}

test_a_mistyped_key_or_node_is_named() {
    stub
    run 2 whatif net.json --set T.transit=false
    mentions stderr 'unknown node "T"'
    sed -i 's/transit/tranzit/' net.json
    run 2 eval net.json
    mentions stderr 'net.json:1' 'did you mean "transit"'
}

run_tests
