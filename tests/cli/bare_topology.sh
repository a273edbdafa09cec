#!/bin/bash
# Traffic and prices for a bare topology: --uniform, --gravity and --catalogue.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# line KEYS KEYS: the links AB and BC.
line() {
    echo '{"netdim": 1, "links": [{"id": "AB", "from": "A", "to": "B", '"$1"'},
                                  {"id": "BC", "from": "B", "to": "C", '"$2"'}],
           "flows": [{"from": "A", "to": "C", "rate": 1}]}' >net.json
}

test_uniform_traffic_replaces_the_flows() {
    line '"length": 100' '"length": 200'
    run 0 eval net.json --uniform 1M --scale 2 --format json
    holds '.summary.flows == 6 and all(.links[]; .load_bps == 4e6)'
    run 0 eval net.json --uniform 15E --format json
    holds '.summary.offered_erlangs == 90'
    run 0 eval net.json --uniform 15 --unit erlang --format json
    holds '.summary.offered_erlangs == 90'
}

test_gravity_weighs_by_capacity_else_by_degree() {
    # Masses 1, 4 and 3: the products of the ordered pairs add to 38.
    line '"capacity": "1G"' '"capacity": "3G"'
    run 0 eval net.json --gravity 38M --format json
    holds '[.flows[].rate_bps | round / 1e6] | sort == [3, 3, 4, 4, 12, 12]'
    mentions stdout 'attached capacity'
    line '"capacity": "1G"' '"length": 1'
    run 0 eval net.json --gravity 10M --format json
    holds '[.flows[].rate_bps | round / 1e6] | sort == [1, 1, 2, 2, 2, 2]'
    mentions stdout 'number of links'
}

test_made_traffic_is_refused_when_it_cannot_be_meant() {
    line '"length": 100' '"length": 200'
    run 2 eval net.json --uniform 1M --gravity 1M
    run 2 eval net.json --gravity 1M --demands net.json
    run 2 eval net.json --uniform 0
    run 2 eval net.json --uniform 3km
    jq -n '{netdim: 1, links: [range(7100) | {from: "hub", to: "n\(.)"}]}' >star.json
    run 2 eval star.json --uniform 1M
    mentions stderr '50417100 flows' limit
}

test_a_catalogue_prices_by_distance() {
    line '"length": 100' '"length": 200'
    echo '{"netdim": 1, "modules": [{"capacity": "10G", "cost": 7, "cost_per_km": 2}],
           "span": {"trunks": 24, "cost": 48, "cost_per_km": 1}}' >prices.json
    run 0 eval net.json --catalogue prices.json --save priced.json
    jq -e '[.links[].modules[].cost] == [207, 407]' priced.json
    # Each link is offered 20 erlangs, which need more than one span and less than two.
    run 0 size net.json --catalogue prices.json --uniform 5E --max-blocking 1% --format json
    holds '.summary.cost | near(2 * 148 + 2 * 248; 1e-12)'
}

test_the_built_in_catalogues_are_the_shipped_files() {
    line '"length": 100' '"length": 200'
    for file in "$SOURCE_DIR"/data/catalogues/*.json; do
        run 0 eval net.json --catalogue "$file" --save by_file.json
        run 0 eval net.json --catalogue "$(basename "$file" .json)" --save by_name.json --format json
        mentions stdout 'made-up prices'
        cmp by_file.json by_name.json
    done
    run 2 eval net.json --catalogue t3
    mentions stderr 'e1, ethernet, t1-pri, t1'
}

test_a_study_takes_a_built_in_name_for_no_path() {
    mkdir study
    (cd study && line '"length": 100' '"length": 200')
    echo '{"netdim": 1, "jobs": [{"name": "a", "run": ["eval", "net.json", "--catalogue", "ethernet"]}]}' \
        >study/study.json
    run 0 batch study/study.json
}

test_only_a_price_per_km_needs_a_length() {
    line '"length": 100' '"weight": 2'
    run 2 eval net.json --catalogue ethernet
    mentions stderr 'link "BC" has no length'
    echo '{"netdim": 1, "modules": [{"capacity": "1G", "cost": 7}]}' >flat.json
    run 0 eval net.json --catalogue flat.json
    sed 's/cost/costs/' flat.json >slip.json
    run 2 eval net.json --catalogue slip.json
    mentions stderr slip.json:1 'did you mean "cost"'
}

run_tests
