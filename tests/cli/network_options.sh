#!/bin/bash
# The options that eval and size share, and saving.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# A triangle whose direct link is the long way round.
packets() {
    cat >net.json <<'EOF'
{"netdim": 1, "targets": {"max_delay": "1 s"},
 "links": [{"id": "AB", "from": "A", "to": "B", "capacity": "10M", "length": 200},
           {"id": "BC", "from": "B", "to": "C", "capacity": "10M", "length": 200},
           {"id": "AC", "from": "A", "to": "C", "capacity": "10M", "length": 1000, "weight": 2}],
 "flows": [{"id": "web", "from": "A", "to": "C", "rate": "6M"}]}
EOF
}

calls() {
    cat >net.json <<'EOF'
{"netdim": 1,
 "links": [{"from": "A", "to": "B", "trunks": 1}, {"from": "B", "to": "C", "trunks": 1}],
 "flows": [{"from": "A", "to": "C", "erlangs": 1}]}
EOF
}

# Each hop takes size / (capacity - load), and 5 microseconds a kilometre.
test_options_change_the_network() {
    packets
    run 0 eval net.json --format json --weight hops
    holds '.summary.mean_delay_s | near(0.002 + 0.005; 1e-12)'
    run 0 eval - --format json --weight length --capacity 20M --scale 2 --packet-size 500 <net.json
    holds '.summary.mean_delay_s | near(2 * (0.0005 + 0.001); 1e-12)'
}

test_the_loss_model_is_chosen() {
    calls
    run 0 eval net.json --format json --loss-model independent
    holds '.summary.max_blocking | near(3 / 4; 1e-12)'
    run 0 eval net.json --format json --loss-model thinned
    holds '.summary.max_blocking | near(2 / 3; 1e-12)'
}

test_each_target_is_judged_and_overrides_the_file() {
    packets
    run 0 eval net.json
    run 1 eval net.json --max-delay 1ms
    run 1 eval net.json --mean-delay 1ms
    run 1 eval net.json --max-utilization 29%
    run 0 eval net.json --max-utilization 30%
    calls
    run 1 eval net.json --max-blocking 1%
}

test_paths_are_listed_up_to_a_number() {
    packets
    run 0 eval net.json --format json --paths
    holds '[.flows[0].paths[].links] | sort == [["AB", "BC"], ["AC"]]'
    run 0 eval net.json --format json --table paths --max-paths 1
    holds '(.paths | length) == 1 and .paths[0].id == "web"'
    run 2 eval net.json --max-paths 1
    mentions stderr 'needs --paths'
}

test_paths_that_the_output_leaves_out_are_told_of() {
    packets
    run 0 eval net.json --paths --format csv
    mentions stderr 'give --table paths'
    run 0 eval net.json --paths --summary
    mentions stdout '--table paths'
    run 0 eval net.json --paths --format csv --table paths
    [[ ! -s stderr ]] || fail "a warning, though the paths are listed"
}

test_a_list_of_scales_points_to_whatif() {
    packets
    run 2 eval net.json --scale 1,1.5
    mentions stderr 'whatif takes a list'
}

test_a_saved_network_repeats_the_result() {
    packets
    run 1 eval net.json --scale 1.1 --weight length --packet-size 1500 --max-delay 1ms \
        --link-mode shared --save saved.json --format csv --table flows
    mv stdout first
    run 1 eval saved.json --format csv --table flows
    cmp first stdout
}

test_csv_sends_its_notes_to_standard_error() {
    calls
    run 1 eval net.json --format csv --max-blocking 1% --max-delay 1ms
    mentions stderr 'warning:' 'misses its target'
    [[ $(head -n 1 stdout) == id,from,to,trunks,* && $(wc -l <stdout) == 3 ]]
}

test_the_result_overwrites_no_other_file_of_the_run() {
    packets
    cp net.json before
    run 2 eval net.json --output ./net.json
    run 2 eval net.json --save both.json --output ./both.json
    run 2 eval net.json --save -
    cmp before net.json
}

# Erlang B tables: 10 E need 18 trunks for 1%.
test_size_saves_its_plan() {
    echo '{"netdim": 1, "links": [{"from": "A", "to": "B"}],
           "flows": [{"from": "A", "to": "B", "erlangs": 10}]}' >./-net.json
    run 0 size --max-blocking 1% --save plan.json --time-limit 10s --threads 1 -- -net.json
    [[ ! -s stderr ]]
    run 0 eval plan.json --format json
    holds '.trunks[0].trunks == 18'
}

test_size_saves_nothing_without_a_plan() {
    packets
    echo old >plan.json
    run 1 size net.json --max-delay 1ms --save plan.json
    mentions stdout 'nothing was saved'
    [[ $(<plan.json) == old ]]
}

test_a_null_value_does_not_hide_a_mistyped_key() {
    local place
    echo '{"netdim": 1, "targets": {"max_delay": null}, "models": {"loss": null},
        "links": [{"id": null, "from": "A", "to": "B", "capacity": null, "modules": null}],
        "flows": [{"from": "A", "to": "B", "rate": 1, "erlangs": null, "width": null}]}' >net.json
    run 0 eval net.json
    for place in max_delay loss capacity modules erlangs; do
        sed "s/\"$place\"/\"${place}x\"/" net.json >slip.json
        run 2 eval slip.json
        mentions stderr "\"${place}x\"" "\"$place\""
    done
}

# Thirty lines of three links that share nothing, against the best of every mix for each line.
test_separate_budgets_are_each_met_at_least_cost() {
    local least
    jq -n '[range(30) | {id: ., rate: (3e6 + . * 1e5), costs: [7 + . % 5, 11 + . % 7, 29 - . % 3]}]' >lines.json
    jq '{netdim: 1,
        links: [.[] | range(3) as $hop | {from: "\(.id).\($hop)", to: "\(.id).\($hop + 1)",
                                          modules: [{capacity: 4e6, cost: .costs[$hop]}]}],
        flows: [.[] | {from: "\(.id).0", to: "\(.id).3", rate}]}' lines.json >net.json
    least=$(jq 'map(. as $line | [[range(1; 13) | select(. * 4e6 > $line.rate)] | combinations(3)
        | select(map(8000 / (. * 4e6 - $line.rate)) | add <= 0.00173)
        | [., $line.costs] | transpose | map(.[0] * .[1]) | add] | min) | add' lines.json)
    run 0 size net.json --max-delay 1.73ms --format json --summary
    holds ".summary | .status == \"optimal\" and .cost == $least and .lower_bound <= $least"
}

run_tests
