#!/bin/bash
# Traffic matrices from measured loads.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# West, hub and east in a line. From west to east, x: then 8 - x go to hub, and 6 - x come from it,
# which sends 3 in all.
line() {
    printf '%s\n' id,from,to,capacity WH,west,hub,10G HE,hub,east,10G >links.csv
    printf '%s\n' 'from,to,load (Gb/s)' west,hub,8 hub,east,6 east,hub,5 hub,west,4 >loads.csv
    printf '%s\n' 'node,sent (Gb/s),received (Gb/s)' west,8,4 hub,3,6 east,5,6 >totals.csv
}

# mesh [FILTER]: a ring of eight with two chords and uneven flows, in truth.json.
mesh() {
    jq -n '{netdim: 1,
        links: [(range(8) | [., (. + 1) % 8]), [0, 3], [2, 6]
            | {id: "L\(.[0])\(.[1])", from: "n\(.[0])", to: "n\(.[1])", capacity: "10G"}],
        flows: [range(8) as $a | range(8) as $b | select($a != $b)
            | {from: "n\($a)", to: "n\($b)", rate: "\(20 + ($a * 37 + $b * $b * 11) % 90)M"}]}
        | '"${1:-.}" >truth.json
    "$NETDIM" eval truth.json --table links --format csv >loads.csv || (($? == 1))
    jq 'del(.flows)' truth.json >bare.json
}

mesh_totals() {
    jq -r '"node,sent,received", (.flows as $flows | range(8) | "n\(.)" as $node
        | [$node, (("from", "to") as $stop
            | [$flows[] | select(.[$stop] == $node) | .rate[:-1] | tonumber] | add)] | @csv)' \
        truth.json >totals.csv
}

# gives_back TOLERANCE: the saved estimate loads each link as the truth does.
gives_back() {
    run 0 eval truth.json --format json
    mv stdout wanted.json
    run 0 eval saved.json --format json
    jq -e --slurpfile wanted wanted.json --argjson tolerance "$1" '[.links, $wanted[0].links]
        | map(sort_by(.id, .from) | map(.load_bps)) | transpose
        | all((.[0] - .[1] | fabs) <= $tolerance * .[1] + 1e4)' stdout >/dev/null ||
        fail "the loads differ"
}

flow() {
    echo "(.flows[] | select(.from == \"$1\" and .to == \"$2\"))"
}

test_bounds_on_a_line_are_those_worked_by_hand() {
    line
    run 0 estimate links.csv --loads loads.csv --totals totals.csv --bounds --format json
    holds "$(flow west east) | .low_bps == 3e9 and .high_bps == 6e9 and .deviation_bps > 0"
    holds '.flows | all(.low_bps < .rate_bps and .rate_bps < .high_bps)'
    run 0 estimate links.csv --loads loads.csv --bounds --format json
    holds "$(flow west east) | .low_bps == 0 and .high_bps == 6e9"
    holds "$(flow west hub) | .low_bps == 2e9 and .high_bps == 8e9"
}

test_a_flow_that_no_counter_sees_has_no_upper_bound() {
    line
    sed -i /hub,west/d loads.csv
    run 0 estimate links.csv --loads loads.csv --bounds --format json
    holds "$(flow hub west) | .low_bps == 0 and .high_bps == null"
    mentions stdout '1 flow is seen by no counter'
}

test_totals_give_an_unmeasured_load() {
    line
    sed -i /hub,west/d loads.csv
    run 0 estimate links.csv --loads loads.csv --totals totals.csv --format json
    holds '.links[] | select(.counter == "unmeasured") | .fitted_bps | near(4e9; 1e-5)'
}

test_a_router_without_customers_leaves_no_doubt() {
    line
    printf '%s\n' from,to,load west,hub,7G hub,east,7G east,hub,2G hub,west,2G >loads.csv
    printf '%s\n' node,sent,received hub,0,0 >totals.csv
    run 0 estimate links.csv --loads loads.csv --totals totals.csv --save saved.json --format json
    holds "$(flow west east) | (.rate_bps | near(7e9; 1e-5)) and .deviation_bps < 7e6"
    [[ $(jq '.flows | length' saved.json) == 2 ]]
}

test_loads_come_back_under_each_kind_of_forwarding() {
    local filter
    for filter in . \
        '.links[0].reverse_weight = 5 | .links[8].weight = 2' \
        '.links += [.links[0] | .id = "twin"]' \
        '.nodes = [{id: "n3", transit: false}]' \
        '.links[9].down = true' \
        '.nodes = [{id: "lan", lan: true}]
            | .links += [("n1", "n4", "n5") | {id: "to-\(.)", from: ., to: "lan", capacity: "10G"}]' \
        '.tunnels = [{from: "n0", to: "n4", bandwidth: "6G"}, {from: "n0", to: "n3", bandwidth: "6G"}]' \
        '.tunnels = [{from: "n1", to: "n5"}]'; do
        mesh "$filter"
        mesh_totals
        run 0 estimate bare.json --loads loads.csv --totals totals.csv --save saved.json
        gives_back 1e-4
        run 0 estimate bare.json --loads loads.csv --save saved.json
        gives_back 2e-3
    done
}

test_a_true_prior_with_steered_flows_is_kept() {
    mesh '.groups = [{id: "exits", nodes: ["n2", "n5"]}]
        | .flows[0].via = ["n5"] | .flows[1].paths = [{links: ["L03", "L23"]}]
        | .flows += [{id: "out", from: "n0", to: "exits", rate: "300M"},
                     {id: "in", from: "exits", to: "n7", rate: "200M"}]'
    run 0 estimate truth.json --loads loads.csv --save saved.json --format json
    holds '.flows[] | select(.id == "out") | .rate_bps | near(3e8; 0.01)'
    holds '.flows[] | select(.id == "in") | .rate_bps | near(2e8; 0.01)'
    gives_back 2e-3
}

test_a_sampled_matrix_is_a_prior() {
    mesh
    jq -r '"from,to,rate", (.flows[] | [.from, .to, (.rate | sub("M"; "k"))] | @csv)' truth.json >sampled.csv
    run 0 estimate bare.json --loads loads.csv --demands sampled.csv --format json
    holds "$(flow n1 n2) | .basis == \"prior\" and (.rate_bps | near(101e6; 1e-3))"
}

test_a_few_flows_are_known_unless_they_do_not_fit() {
    line
    printf '%s\n' from,to,rate west,east,5G >known.csv
    run 0 estimate links.csv --loads loads.csv --totals totals.csv --demands known.csv --format json
    holds "$(flow west east) | .basis == \"given\" and .rate_bps == 5e9"
    holds "$(flow west hub).rate_bps | near(3e9; 1e-5)"
    printf '%s\n' from,to,rate west,east,9G >known.csv
    run 0 estimate links.csv --loads loads.csv --totals totals.csv --demands known.csv --format json
    holds "$(flow west east) | .basis == \"prior\" and .rate_bps <= 6.001e9"
}

test_a_wrong_counter_is_named_and_spoils_nothing() {
    local row factor
    mesh
    mesh_totals
    "$NETDIM" eval truth.json --format json >true.json
    for row in 0 7 19; do
        for factor in 0 0.125 2 1000; do
            jq -r ".links[$row].load_bps *= $factor"' | "id,from,to,load_bps",
                (.links[] | [.id, .from, .to, .load_bps] | @csv)' true.json >loads.csv
            run 1 estimate bare.json --loads loads.csv --totals totals.csv --save saved.json --format json
            holds '.summary.suspect_counters == 1'
            mentions stdout "$(jq -r ".links[$row]"' | "\(.id) from \(.from) to \(.to) is left out"' true.json)"
            gives_back 1e-4
        done
    done
}

test_the_better_end_of_a_link_is_kept() {
    line
    cat >ends.csv <<'EOF'
device,interface,in (Gb/s),out (Gb/s)
west,e0,4,4
hub,e0,8,4
hub,e1,5,6
east,e0,6,5
EOF
    printf '%s\n' id,from,to,from_interface,to_interface WH,west,hub,e0,e0 HE,hub,east,e1,e0 >links.csv
    run 1 estimate links.csv --loads ends.csv --totals totals.csv --format json
    holds '.summary.suspect_counters == 1'
    holds '.links[] | select(.from == "west") | .measured_bps == 8e9 and (.fitted_bps | near(8e9; 1e-4))'
    run 1 estimate links.csv --loads ends.csv --format json
    holds '.links[] | select(.from == "west") | .measured_bps == 8e9'
    sed -i 's/^west,e0,4,4/west,e0,4,16/' ends.csv
    run 1 estimate links.csv --loads ends.csv --totals totals.csv --format json
    holds '.summary.suspect_counters == 1'
    holds '.links[] | select(.from == "west") | .measured_bps == 8e9'
}

test_wrong_totals_are_named() {
    mesh
    mesh_totals
    sed -i 's/^"n4",/&1/' totals.csv
    run 1 estimate bare.json --loads loads.csv --totals totals.csv --save saved.json
    mentions stdout 'what n4 sent is left out'
    gives_back 1e-4
}

test_a_load_where_nothing_is_routed_is_named() {
    mesh
    run 1 estimate bare.json --loads loads.csv --down L26 --format json
    mentions stdout 'L26 from n2 to n6 is left out' 'no traffic is routed there'
}

test_noise_is_measured_and_accuses_no_counter() {
    mesh
    mesh_totals
    "$NETDIM" eval truth.json --format json | jq -r '"id,from,to,load_bps", (.links | to_entries[]
        | (1 + 0.03 * (.key * .key | sin)) as $noise | .value
        | [.id, .from, .to, .load_bps * $noise] | @csv)' >loads.csv
    run 0 estimate bare.json --loads loads.csv --totals totals.csv --bounds --save saved.json --format json
    holds '.summary.noise > 0.003 and .summary.noise < 0.04'
    holds '.flows | all(.low_bps <= .rate_bps and .rate_bps <= .high_bps)'
    gives_back 0.04
}

test_what_cannot_be_used_is_refused() {
    line
    run 2 estimate links.csv
    mentions stderr --loads
    run 2 estimate links.csv --loads loads.csv --scale 2
    mentions stderr --scale
    printf '%s\n' from,to,load west,hub,0 >idle.csv
    run 2 estimate links.csv --loads idle.csv
    mentions stderr 'every load is 0'
    run 2 estimate links.csv --loads loads.csv --save loads.csv
}

test_every_format_is_written() {
    local format
    line
    for format in txt csv json html xlsx; do
        run 0 estimate links.csv --loads loads.csv -o "result.$format"
        [[ -s result.$format ]]
    done
}

run_tests
