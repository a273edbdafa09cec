#!/bin/bash
# Forwarding within OSPF areas and IS-IS levels.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# network KEY FLOW LINK...: a flow of 10M is such as AB, and a link is AB:WEIGHT:AREA.
network() {
    jq -n --arg key "$1" --arg flow "$2" '{netdim: 1,
        flows: [{from: $flow[:1], to: $flow[1:], rate: "10M"}],
        links: [$ARGS.positional[] | split(":") | {id: .[0], from: .[0][:1], to: .[0][1:],
            weight: (.[1] | tonumber), capacity: "100M"} + if .[2] then {($key): .[2]} else {} end]}' \
        --args "${@:3}" >net.json
}

edit() {
    jq "$1" net.json >edited.json
    mv edited.json net.json
}

loaded_are() {
    run 0 eval net.json --format json
    holds "[.links[] | select(.load_bps > 0).id] | join(\" \") == \"$1\""
}

test_a_path_within_the_area_comes_first() {
    network area AB AB:50:1 AC:1:0 CB:1:0.0.0.0
    edit '.nodes = [{id: "A"}, {id: "B", area: "0.0.0.1"}, {id: "C"}]'
    loaded_are AB
    run 0 eval net.json --save saved.json
    mv saved.json net.json
    loaded_are AB
    edit '.nodes[1].area = "0"'
    loaded_are "AC CB"
}

test_areas_without_a_backbone_are_only_labels() {
    network area AB AB:50:1 AC:1:2 CB:1:north
    loaded_are "AC CB"
}

test_level_1_leaves_by_its_nearest_exit() {
    network level AZ AB:1:1 AC:2:1 BZ:50:2 CZ:1:2
    loaded_are "AB BZ"
    network area AZ AB:1:1 AC:2:1 BZ:50:0 CZ:1:0
    loaded_are "AC CZ"
}

test_waypoints_groups_and_links_without_an_area() {
    network level AY AB:1:1 AC:2:1 BZ:50:2 CZ:1:2 ZY:1
    edit '.flows[0].via = ["Z"]'
    loaded_are "AB BZ ZY"
    edit '.flows[0] |= (del(.via) | .to = "G") | .groups = [{id: "G", nodes: ["Y", "Z"]}]'
    loaded_are "AB BZ"
}

test_no_area_carries_the_backbone_through_a_failure() {
    network area XY XA:1:0 AB:1:0 BY:1:0 AC:1:1 CB:1:1
    run 1 whatif net.json --fail AB --format json
    holds '[.scenarios[] | select(.name == "link AB").unrouted_bps] == [1e7]'
}

test_plans_and_sweeps_follow_the_areas() {
    network level AZ AB:1:1 AC:2:1 AD:3:1 BZ:50:2 CZ:40:2 DZ:1:2
    run 0 whatif net.json --fail-each link --format json
    holds '[.links[] | select(.worst_utilization > 0).id] == ["AB", "AC", "BZ", "CZ"]'
    edit 'del(.links[].capacity)'
    run 0 size net.json --max-utilization 50% --survive link --save plan.json
    run 0 whatif plan.json --fail-each link --format json
    holds '[.links[] | select(.worst_utilization > 0.4).id] == ["AB", "AC", "BZ", "CZ"]'
}

test_random_networks_agree_with_routing_tables() {
    run_python "$SOURCE_DIR/tests/cli/area_tables.py" "$NETDIM"
}

run_tests
