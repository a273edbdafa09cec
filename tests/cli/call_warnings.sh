#!/bin/bash
# eval warns where its model of calls is poor, and only there.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

warns() {
    holds ".warnings | length == 1 and (.[0] | contains(\"$1\"))"
}

# line OWN_ERLANGS THROUGH_ERLANGS: two T1s, each with calls of its own.
line() {
    cat >net.json <<END
{"netdim": 1,
 "links": [{"from": "A", "to": "B", "trunks": 24}, {"from": "C", "to": "B", "trunks": 24}],
 "flows": [{"from": "A", "to": "B", "erlangs": $1}, {"from": "B", "to": "C", "erlangs": $1},
           {"id": "through", "from": "A", "to": "C", "erlangs": $2}]}
END
}

# pair ERLANGS MORE_KEYS: two groups of 10. The first overflows to the second, whose flow has the keys.
pair() {
    cat >net.json <<END
{"netdim": 1,
 "links": [{"id": "x", "from": "A", "to": "B", "trunks": 10}, {"id": "y", "from": "A", "to": "B", "trunks": 10}],
 "flows": [{"from": "A", "to": "B", "erlangs": $1, "paths": [{"links": ["x"]}], "overflow": [{"links": ["y"]}]},
           {"from": "A", "to": "B", "erlangs": $1, "paths": [{"links": ["y"]}] ${2:-}}]}
END
}

# With no other calls the two links are as one, and the truth is B(15, 24) = 0.839%.
test_links_that_carry_the_same_calls_draw_a_warning() {
    line 0 15
    run 0 eval net.json --format json
    holds '.summary.max_blocking > 1.5 * 0.00839'
    warns 'flow through crosses links that carry much the same calls'
}

test_links_with_calls_of_their_own_or_next_to_no_blocking_draw_none() {
    line 8 7
    run 0 eval net.json --format json
    holds '.warnings == []'
    line 0 8
    run 0 eval net.json --format json
    holds '.warnings == []'
}

test_unthinned_load_draws_a_warning_only_in_overload() {
    local network=$SOURCE_DIR/topologies/national-trunks.json
    run 1 eval "$network" --loss-model independent --scale 1.3 --format json
    warns 'calls that are lost elsewhere'
    run 1 eval "$network" --scale 1.3 --format json
    holds '.warnings == []'
    run 0 eval "$network" --loss-model independent --scale 0.9 --max-blocking 5% --format json
    holds '.warnings == []'
}

# Overflowing both ways the groups are as one, and the truth is B(10, 20) = 0.187%.
test_overflow_in_a_circle_is_sampled_and_a_hierarchy_is_not() {
    pair 5 ', "overflow": [{"links": ["x"]}]'
    run 0 eval net.json --format json
    holds '.summary.max_blocking / 0.00187 | . > 0.9 and . < 1.1'
    holds '.warnings == [] and any(.assumptions[]; contains("sampled"))'
    pair 5
    run 0 eval net.json --format json
    holds '.warnings == [] and all(.assumptions[]; contains("sampled") | not)'
}

# B(10, 20) = 0.187% and B(10, 21) = 0.089%. The model alone would pass 20 trunks.
test_a_circle_is_sized_for_its_true_blocking() {
    pair 5 ', "overflow": [{"links": ["x"]}]'
    run 0 size net.json --max-blocking 0.15% --format json
    holds '[.plan[].trunks] | add == 21'
    jq '.links[].cost_per_erlang = 0.01' net.json >priced.json
    run 0 size priced.json --max-blocking 0.15% --format json
    holds '[.plan[].trunks] | add | . == 21 or . == 22'
}

test_a_circle_that_cannot_be_sampled_draws_a_warning() {
    pair 30000 ', "overflow": [{"links": ["x"]}]'
    run 0 eval net.json --format json
    warns 'too much traffic to sample'
}

run_tests
