#!/bin/bash
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

compare() {
    python3 "$SOURCE_DIR/tests/cli/size_prices.py" "$@"
}

test_prohibitive_prices_leave_the_least_cost_of_brute_force() {
    compare routes 8
}

test_a_link_too_dear_to_add_to_is_as_good_as_fixed() {
    compare kept 10
}

test_a_circuit_is_sized_as_a_duplex_link_is() {
    compare circuits 2
}

test_unlike_halves_are_raised_to_one_size_or_named() {
    cat >net.json <<'END'
{ "netdim": 1, "targets": {"max_utilization": "100%"},
  "links": [{"id": "out", "from": "A", "to": "B", "mode": "one-way", "circuit": "c", "capacity": "5M"},
            {"id": "back", "from": "B", "to": "A", "mode": "one-way", "circuit": "c", "capacity": "2M"}],
  "flows": [{"from": "A", "to": "B", "rate": "9M"}] }
END
    run 0 size net.json --keep-installed --format json
    holds 'all(.plan[]; .capacity_bps == 9e6) and (.summary.cost | near(11; 1e-9))'
    jq '.links[1].fixed = true' net.json >fixed.json
    run 0 size fixed.json --format json
    holds 'any(.warnings[]; contains("differ in size (out and back)"))'
}

make_overflow() {
    cat >net.json <<END
{ "netdim": 1, "targets": {"max_blocking": "1%"},
  "links": [{"id": "AB", "from": "A", "to": "B", "cost_per_trunk": $1},
            {"id": "AT", "from": "A", "to": "T"}, {"id": "TB", "from": "T", "to": "B"}],
  "flows": [{"from": "A", "to": "B", "erlangs": 10, "paths": [{"links": ["AB"]}],
             "overflow": [{"links": ["AT", "TB"]}]}] }
END
}

# 10 erlangs need 18 trunks for 1%, and 19 for half of that.
test_a_high_usage_group_is_closed_only_if_it_is_dear() {
    for price in 5 1e20; do
        make_overflow "$price"
        run 0 size net.json --save plan.json --format json
        holds '(.plan[] | select(.id == "AB").trunks) == 0 and .summary.cost <= 38'
        run 0 eval plan.json
    done
    run 0 size net.json --survive link --save plan.json
    run 0 whatif plan.json --fail-each link
    make_overflow 1
    run 0 size net.json --format json
    holds '(.plan[] | select(.id == "AB").trunks) > 10'
}

test_sizes_that_do_not_converge_do_not_end_the_search() {
    cat >net.json <<'END'
{ "netdim": 1, "targets": {"max_blocking": "1%"},
  "links": [{"id": "a", "from": "P", "to": "Q"}, {"id": "b", "from": "Q", "to": "R"},
            {"id": "c", "from": "R", "to": "S"}, {"id": "d", "from": "S", "to": "T", "weight": 2},
            {"id": "e", "from": "T", "to": "P"}, {"id": "f", "from": "T", "to": "S"}],
  "flows": [{"from": "T", "to": "R", "erlangs": 16, "paths": [{"links": ["d", "c"]}],
             "overflow": [{"links": ["f", "c"]}]},
            {"from": "P", "to": "R", "erlangs": 10, "paths": [{"links": ["a", "b"]}],
             "overflow": [{"links": ["e", "d", "c"]}]}] }
END
    run 0 size net.json --survive link --save plan.json
    run 0 whatif plan.json --fail-each link
}

run_tests
