#!/bin/bash
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

make_circuits() {
    cat >net.json <<'END'
{ "netdim": 1,
  "links": [{"id": "p1", "from": "A", "to": "B", "mode": "one-way", "circuit": "p", "capacity": "10M"},
            {"id": "q1", "from": "A", "to": "B", "mode": "one-way", "circuit": "q", "capacity": "10M"},
            {"id": "q2", "from": "B", "to": "A", "mode": "one-way", "circuit": "q", "capacity": "10M"},
            {"id": "p2", "from": "B", "to": "A", "mode": "one-way", "circuit": "p", "capacity": "10M"}],
  "flows": [{"from": "B", "to": "A", "rate": "1M"}, {"from": "B", "to": "A", "rate": "2M"},
            {"from": "B", "to": "A", "rate": "5M"}] }
END
}

test_both_halves_of_a_circuit_go_together() {
    make_circuits
    for names in p p1 p2 'p1 --remove p2'; do
        # shellcheck disable=SC2086 # several words
        run 0 whatif net.json --remove $names --format json
        holds '([.changes[].id] | sort) == ["p1", "p2"] and .summary.max_utilization == 0.8'
    done
}

test_both_halves_of_a_circuit_change_together() {
    make_circuits
    run 0 whatif net.json --set p1.capacity=5M --format json
    holds '.summary.max_utilization == 0.8'
    run 0 whatif net.json --set p1.to=C --save moved.json
    cp moved.json stdout
    holds '[.links[] | select(.circuit == "p") | .from + .to] == ["AC", "CA"]'
}

test_a_weight_is_of_one_direction_unless_the_circuit_is_named() {
    make_circuits
    run 0 whatif net.json --set p1.weight=3 --format json
    holds '.summary.max_utilization == 0.4 and any(.warnings[]; contains("\"p2\""))'
    run 0 whatif net.json --set p.weight=3 --format json
    holds '.summary.max_utilization == 0.8'
}

test_derived_weights_follow_changes_and_given_ones_stay() {
    make_circuits
    run 0 whatif net.json --weight inverse-capacity --set p.capacity=40M --format json
    holds '.summary.max_utilization == 0.2'
    run 0 whatif net.json --weight inverse-capacity --set p.weight=9 --set p.capacity=40M --format json
    holds '.summary.max_utilization == 0.8'
    run 0 whatif net.json --weight inverse-capacity --add-link from=A,to=B,capacity=80M --format json
    holds '.summary.max_utilization == 0.1'
}

test_unnamed_flows_keep_their_ids_in_a_saved_file() {
    make_circuits
    run 0 whatif net.json --remove B-to-A --add-flow from=B,to=A,rate=3M \
        --set 'B-to-A#2.rate=4M' --save new.json
    run 0 eval new.json --format json
    holds '[.flows[] | [.id, .rate_bps]] | sort == [["B-to-A#2", 4e6], ["B-to-A#3", 5e6], ["B-to-A#4", 3e6]]'
}

test_a_failed_link_is_not_the_busiest() {
    make_circuits
    run 1 whatif net.json --fail p+q --format json
    holds '.scenarios[0] | .unrouted_bps == 8e6 and .busiest_link == null'
}

test_a_delay_target_names_a_link_without_a_length() {
    make_circuits
    jq '.links[0, 1, 3].length = 10' net.json >far.json
    for command in eval size whatif; do
        run 0 "$command" far.json --max-delay 1s --format json
        holds 'any(.warnings[]; contains("no propagation on 1 link (\"q2\")"))'
    done
    run 0 eval far.json --format json
    holds 'all(.warnings[]; contains("propagation") | not)'
}

run_tests
