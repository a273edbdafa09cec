#!/bin/bash
# eval --routing optimal, and the rules of SNDlib models.
# shellcheck source=tests/cli/harness.bash
source "$SOURCE_DIR/tests/cli/harness.bash"

# ways [FLOW_KEYS]: 15 Mb/s from A to D, with ways of one, two and three hops.
ways() {
    cat >net.json <<EOF
{"netdim": 1,
 "links": [{"from": "A", "to": "D"}, {"from": "A", "to": "B"}, {"from": "B", "to": "D"},
           {"from": "A", "to": "C"}, {"from": "C", "to": "E"}, {"from": "E", "to": "D"}],
 "flows": [{"from": "A", "to": "D", "rate": "15M" ${1:+, $1}}]}
EOF
}

optimal() {
    run "$1" eval net.json --capacity 10M --routing optimal --format json "${@:2}"
}

test_saved_routes_repeat_the_result() {
    ways
    optimal 0 --save routed.json
    holds '.summary | .status == "optimal" and .given_max_utilization == 1.5'
    local delay
    delay=$(jq .summary.mean_delay_s stdout)
    run 0 eval routed.json --format json
    holds ".summary.mean_delay_s | near($delay; 1e-12)"
}

test_hop_limits_narrow_the_choice() {
    ways
    optimal 0 --minimize max-utilization
    holds '.summary.max_utilization | near(0.5; 1e-6)'
    ways '"max_hops": 2'
    optimal 0 --minimize max-utilization
    holds '.summary.max_utilization | near(0.75; 1e-6)'
    ways '"max_hops": 1'
    optimal 1
    holds '.summary | .minimized == "max-utilization" and (.max_utilization_bound | near(1.5; 1e-6))'
    ways '"max_hops": 1}, {"from": "B", "to": "C", "rate": 1, "max_hops": 1'
    optimal 2
    mentions stderr B-to-C max_hops
}

test_what_is_not_covered_is_named() {
    local key
    for key in packet_size size_cv2 priority; do
        ways "\"$key\": 2}, {\"from\": \"B\", \"to\": \"C\", \"rate\": 1"
        optimal 2
        mentions stderr "$key"
        optimal 0 --minimize max-utilization
    done
    ways '"name": "data"}, {"from": "B", "to": "C", "erlangs": 1'
    optimal 2
    mentions stderr calls
    ways
    optimal 2 --delay-model qna
    mentions stderr qna
    run 2 eval net.json --routing optimal
    mentions stderr 'link "A-D" has no capacity'
    run 2 eval net.json --minimize mean-delay
    mentions stderr '--routing optimal'
}

# model [KEY=VALUE...]: 12 units from A to B and 6 back, directly or by the cheaper way over C.
model() {
    cat >net.txt <<'EOF'
NODES ( A B C )
LINKS (
  AB ( A B ) 0 0 0 7 ( 10 50 40 120 )
  AC ( A C ) 0 0 0 100 ( 10 10 40 30 )
  CB ( C B ) 0 0 0 100 ( 10 10 40 30 )
)
DEMANDS ( out ( A B ) 1 12 1  back ( B A ) 1 6 1 )
ADMISSIBLE_PATHS ( out ( p ( AB ) ) back ( p ( AB ) ) )
EOF
    printf '%s\n' "$@" LINK_MODEL=BIDIRECTED DEMAND_MODEL=DIRECTED FIXED_CHARGE_MODEL=NO \
        LINK_CAPACITY_MODEL=MODULAR_LINK_CAPACITIES ROUTING_MODEL=CONTINUOUS \
        ADMISSIBLE_PATH_MODEL=ALL_PATHS HOP_LIMIT_MODEL=IGNORE_HOP_LIMITS |
        awk -F= '!seen[$1]++' >model.txt
}

costs() {
    model "${@:2}"
    run 0 size net.txt --sndlib-model model.txt --format json
    holds ".summary.cost | near($1; 1e-6)"
}

test_a_model_sets_modes_prices_and_paths() {
    local listed=ADMISSIBLE_PATH_MODEL=EXPLICIT_LIST
    costs 40
    costs 100 HOP_LIMIT_MODEL=INDIVIDUAL_HOP_LIMITS
    costs 60 LINK_CAPACITY_MODEL=EXPLICIT_LINK_CAPACITIES
    costs 107 FIXED_CHARGE_MODEL=YES
    costs 100 $listed
    costs 107 $listed FIXED_CHARGE_MODEL=YES
    costs 36 $listed LINK_CAPACITY_MODEL=LINEAR_LINK_CAPACITIES
    costs 54 $listed LINK_CAPACITY_MODEL=LINEAR_LINK_CAPACITIES LINK_MODEL=UNDIRECTED
    model $listed LINK_CAPACITY_MODEL=SINGLE_MODULAR_CAPACITIES
    run 0 size net.txt --sndlib-model model.txt --scale 3 --format json
    holds '.summary.cost == 200'
}

test_a_model_that_cannot_be_kept_is_refused() {
    local rule
    for rule in SURVIVABILITY_MODEL=ONE_PLUS_ONE_PROTECTION NODE_MODEL=NODE_HARDWARE \
        ROUTING_MODEL=INTEGER OBJECTIVE_MODEL=OTHER; do
        model $rule
        run 2 size net.txt --sndlib-model model.txt
        mentions stderr model.txt:1: "${rule%=*}" "${rule#*=}"
    done
    model DEMAND_MODEL=UNDIRECTED
    run 2 size net.txt --sndlib-model model.txt
    mentions stderr 'needs LINK_MODEL UNDIRECTED'
    run 2 size net.txt --sndlib-model net.txt
    mentions stderr 'SNDlib model file'
    echo '<model><linkModel>DIRECTED</linkModel></model>' >model.xml
    run 2 size net.txt --sndlib-model model.xml
    mentions stderr 'no DEMAND_MODEL'
}

run_tests
