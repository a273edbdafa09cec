#!/bin/bash
# Bundles: how they are written, the loss of members, and plans that survive it.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# network LINKS RATE: with one flow from A to B.
network() {
    printf '{"netdim": 1, "flows": [{"from": "A", "to": "B", "rate": "%s"}],\n"links": [\n%s]}' \
        "$2" "$1" >net.json
}

# one_link KEYS RATE
one_link() {
    network "{\"id\": \"AB\", \"from\": \"A\", \"to\": \"B\", $1}" "$2"
}

DETOUR='{"from": "A", "to": "C", "capacity": "1T"}, {"from": "C", "to": "B", "capacity": "1T"}'
MODULES='"modules": [{"capacity": "100G", "cost": 10}, {"capacity": "40G", "cost": 6}]'

# peaks UTILIZATION ARGUMENT...: the highest, as each member fails.
peaks() {
    run 0 whatif "${@:2}" --fail-each member --format json
    holds ".summary.max_utilization | near($1; 1e-9)"
}

test_spellings_wherever_a_capacity_goes() {
    local text
    printf 'from,to,rate\nA,B,150G\n' >flows.csv
    for text in 4x100G '4 x 100GE' '100G x 4' '4*100GbE' '4 × 100 Gb/s' 4X100G '2x100G+2x1e+11 b/s'; do
        one_link "\"capacity\": \"$text\"" 150G
        peaks 0.5 net.json
        printf 'from,to,capacity\nA,B,%s\n' "$text" >links.csv
        peaks 0.5 links.csv --demands flows.csv
        one_link '"capacity": "2x1T"' 150G
        peaks 0.5 net.json --capacity "$text"
        peaks 0.5 net.json --set "AB.capacity=$text"
        peaks 0.5 net.json --remove AB --add-link "from=A,to=B,capacity=$text"
    done
}

test_columns_of_planners() {
    local table
    printf 'from,to,rate\nA,B,6G\n' >flows.csv
    for table in 'Capacity;LAG members;Min links\nA;B;10G;4;2' 'Capacity (Gb/s)\nA;B;4 x 2,5' \
        'Member speed;Members\nA;B;2.5G;4' 'Capacity;Members\nA;B;10G;e0/1, e0/2, e0/3, e0/4'; do
        printf 'From;To;%b\n' "$table" >links.csv
        peaks 0.8 links.csv --demands flows.csv
    done
    printf ',A,B,C\nA,,4x2.5G,1G\nB,4x2.5G,,1G\nC,1G,1G,\n' >links.csv
    peaks 0.8 links.csv --demands flows.csv
}

test_mistakes_have_their_line() {
    one_link '"capacity": "2x10G", "min_members": 3' 1G
    run 2 eval net.json
    mentions stderr net.json:3 'it has 2 members'
    one_link '"capacity": "2x10G", "members": 3' 1G
    run 2 eval net.json
    mentions stderr net.json:3 '"members" is 3'
    printf 'from,to,capacity,min links\nA,B,4x1G,2\nB,C,1G,2\n' >links.csv
    run 2 eval links.csv --uniform 1M
    mentions stderr links.csv:3 min_members
    one_link '"capacity": "10G"' 1G
    run 2 whatif net.json --set AB.min_members=2
    mentions stderr '"AB"' min_members
    run 2 eval net.json --capacity 0x10G
    mentions stderr --capacity 'above 0'
    run 2 whatif net.json --fail member:AB
    mentions stderr 'is no bundle'
    run 2 whatif net.json --fail-each member
    mentions stderr 'no link is a bundle'
}

test_members_fail_until_the_bundle_is_down() {
    network '{"id": "AB", "from": "A", "to": "B", "capacity": "100G + 2x40G + 10G",
        "min_members": 2}, '"$DETOUR" 45G
    run 0 whatif net.json --fail-each member --depth 4 --format json
    holds '[.scenarios[].max_utilization] | sort | length == 4 and
        (.[0] | near(0.045; 1e-9)) and (.[1] | near(45 / 190; 1e-9)) and .[2:] == [0.5, 0.9]'
    holds '.links[] | select(.id == "AB" and .from == "A") |
        .worst_scenario == "member AB + member AB" and (.worst_load_bps | near(45e9; 1e-12))'
    run 0 whatif net.json --fail member:AB+member:AB --format json
    holds '.summary.max_utilization == 0.9'
}

test_the_worst_case_is_the_fullest_and_not_the_most_loaded() {
    network '{"id": "AB", "from": "A", "to": "B", "capacity": "4x10G"},
        {"id": "spare", "from": "A", "to": "B", "capacity": "1T"},
        {"id": "third", "from": "A", "to": "B", "capacity": "1T"}' 24G
    run 0 whatif net.json --fail spare --fail member:AB+member:AB --format json
    holds '.links[] | select(.id == "AB" and .from == "A") |
        (.worst_utilization | near(0.4; 1e-9)) and (.worst_load_bps | near(8e9; 1e-9))'
}

test_both_halves_of_a_circuit_lose_a_member() {
    local half='"mode": "one-way", "circuit": "c", "capacity": "3x10G"'
    network "{\"from\": \"B\", \"to\": \"A\", $half}, {\"from\": \"A\", \"to\": \"B\", $half}" 10G
    peaks 0.5 net.json
    holds '.scenarios | length == 2'
}

test_members_share_trunks() {
    printf '{"netdim": 1, "links": [{"from": "A", "to": "B", "trunks": 4, "members": 2}],
        "flows": [{"from": "A", "to": "B", "erlangs": 1}]}' >net.json
    run 0 whatif net.json --fail-each member --format json
    holds '.summary.max_blocking | near(0.2; 1e-9)'
    # 1 E needs 5 trunks, and those are half of 10.
    run 0 size net.json --max-blocking 1% --survive member --format json
    holds '.plan[0].trunks == 10'
}

test_conversions_keep_unequal_members() {
    local file
    one_link '"capacity": "100G + 2x40G", "min_members": 2' 40G
    printf 'from,to,rate\nA,B,40G\n' >flows.csv
    for file in copy.json copy.graphml copy.csv; do
        run 0 convert net.json --save "$file"
        peaks 0.5 "$file" --demands flows.csv
    done
}

# costs COST ARGUMENT...: of the plan, which is proven, and is saved as plan.json.
costs() {
    run 0 size net.json --max-utilization 100% --save plan.json --format json "${@:2}"
    holds "(.summary.cost | near($1; 1e-8)) and .summary.status == \"optimal\""
}

test_a_saved_plan_repeats_its_result() {
    one_link "$MODULES" 130G
    costs 26 --survive member # 2 x 100G + 40G
    holds '.plan[0].members == 3 and (.summary.max_utilization | near(130 / 140; 1e-9))'
    peaks '130 / 140' plan.json
    costs 16
    run 1 whatif plan.json --fail-each member --format json
    holds '.summary.max_utilization | near(130 / 40; 1e-9)'
}

test_one_member_needs_a_spare_unless_there_is_a_way_round() {
    one_link "$MODULES" 30G
    costs 12 --survive member
    run 1 size net.json --max-utilization 100% --survive link,member --format json
    holds '.summary.cost == 12 and .summary.unprotected == 1'
    run 1 size net.json --max-utilization 100% --survive member --modules one
    mentions stdout 'leave out'
    network "{\"from\": \"A\", \"to\": \"B\", $MODULES}, {\"from\": \"A\", \"to\": \"B\", $MODULES}" 30G
    costs 12 --survive link,member
    costs 24 --survive member
}

test_installed_members_and_minimums() {
    one_link "\"capacity\": \"2x100G\", $MODULES" 130G
    costs 6 --survive member --keep-installed
    costs 6 --survive member --keep-installed --modules one
    one_link "\"min_members\": 3, $MODULES" 30G
    costs 18
    costs 24 --survive member
}

test_failures_have_their_own_target() {
    one_link '"modules": [{"capacity": "100G", "cost": 10}]' 180G
    run 0 size net.json --max-utilization 50% --survive member --format json
    holds '.summary.cost == 50'
    run 0 size net.json --max-utilization 50% --failure-max-utilization 95% --survive member \
        --format json
    holds '.summary.cost == 40'
}

test_years_and_budgets() {
    one_link '"modules": [{"capacity": "100G", "cost": 10}]' 90G
    run 0 size net.json --max-utilization 100% --survive member --growth 100% --years 2 --format json
    holds '[.years[].cost] == [20, 10, 20] and .plan[0].members == 5'
    run 0 size net.json --budget 45 --minimize max-utilization --survive member --format json
    holds '.summary.cost == 40 and (.summary.max_utilization | near(0.3; 1e-9))'
}

test_prices_by_the_unit_keep_the_members() {
    one_link '"members": 4' 300M
    costs 400 --survive member
    one_link '"capacity": "1G"' 300M
    run 2 size net.json --max-utilization 100% --survive member
    mentions stderr '"AB" is priced by the Mb/s'
}

test_fixed_bundles() {
    one_link '"capacity": "2x100G", "fixed": true' 150G
    run 1 size net.json --max-utilization 100% --survive member
    mentions stdout 'member AB'
    network '{"from": "A", "to": "B", "capacity": "2x100G", "min_members": 2, "fixed": true},
        {"from": "A", "to": "B", "weight": 2, '"$MODULES}" 150G
    costs 20 --survive member
}

run_tests
