#!/bin/bash
# Each flow's availability, from files of every kind.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# triangle KEYS [SECTIONS]: a flow of 60M from A to B, with a detour by C. Every link has the keys.
triangle() {
    cat >net.json <<EOF
{"netdim": 1, ${2:-}
 "links": [{"id": "AB", "from": "A", "to": "B", "capacity": "100M", "delay": "1ms", $1},
           {"id": "AC", "from": "A", "to": "C", "capacity": "100M", "delay": "1ms", $1},
           {"id": "CB", "from": "C", "to": "B", "capacity": "100M", "delay": "1ms", $1}],
 "flows": [{"id": "web", "from": "A", "to": "B", "rate": "60M"}]}
EOF
}

# is_down SHARE STATUS ARGUMENT...: the first flow is down for that share of the time.
is_down() {
    run "$2" whatif "${@:3}" --availability --format json
    holds ".flows[0].unavailability | near($1; 1e-9)"
    holds ".flows[0].availability | near(1 - $1; 1e-12)"
}

test_a_detour_counts_while_it_has_room_and_meets_the_targets() {
    triangle '"availability": "99%"'
    is_down 0.000199 0 net.json
    holds '.summary.unexamined_probability == 0 and .summary.examined_states == 8'
    holds '.flows[0].downtime_minutes_per_year | near(0.000199 * 365.25 * 1440; 1e-9)'
    is_down 0.01 0 net.json --set AC.capacity=50M
    holds '.flows[0].costliest_outage == "link AB"'
    holds '.flows[0].before_availability | near(0.999801; 1e-12)'
    is_down 0.01 0 net.json --max-delay 2ms
    is_down 0.000199 0 net.json --max-delay 2ms --failure-max-delay 3ms
    is_down 0.000199 1 net.json --max-utilization 50%
    is_down 0.0199 0 net.json --down AB
    is_down 0.000199 0 net.json --fail AB
    is_down 1 1 net.json --growth 100% --years 1
    run 0 whatif net.json --availability
    mentions stdout 'The least available flow is web: 99.9801%'
}

test_small_probabilities_keep_their_digits() {
    triangle '"availability": "five nines"'
    is_down 1.99999e-10 0 net.json
}

test_nodes_and_groups() {
    triangle '"srlg": "duct 7"' '"srlgs": [{"id": "Duct-7", "availability": 0.999}],
        "nodes": [{"id": "A", "availability": "99%"}],'
    is_down 0.01099 0 net.json --save saved.json
    is_down 0.01099 0 saved.json
    is_down 0.109 0 net.json --set 'duct 7.availability=90%'
    is_down 0.001 0 net.json --set A.availability=100%
    run 0 convert net.json --save net.graphml
    cat stdout stderr >said
    mentions said '"availability" of 1 srlg'
}

test_calls_and_matrices() {
    cat >net.json <<'EOF'
{"netdim": 1, "targets": {"max_blocking": "1%"},
 "links": [{"from": "A", "to": "B", "trunks": 30, "availability": "99%"},
           {"from": "A", "to": "B", "trunks": 10, "availability": "90%", "weight": 2}],
 "flows": [{"id": "voice", "from": "A", "to": "B", "erlangs": 2}],
 "matrices": [{"name": "busy", "flows": [{"id": "voice", "from": "A", "to": "B", "erlangs": 9}]}]}
EOF
    is_down 0.01 0 net.json
    is_down 0.001 0 net.json --scale 0.25
}

test_tables() {
    local pair
    printf 'from,to,rate\nA,B,40\n' >flows.csv
    for pair in 'Availability|99.9%' 'Uptime|99.9' 'Availability (%)|99.9' 'avail|0.999' \
        'Uptime|three nines' 'MTBF,MTTR|3996,4' 'MTBF (days),MTTR (min)|166.5,240' \
        'mtbf_years,mttr|0.999,8.766 h'; do
        printf 'from,to,capacity,%s\nA,B,100,%s\n' "${pair%|*}" "${pair#*|}" >links.csv
        is_down 0.001 0 links.csv --demands flows.csv
        printf 'from,to,capacity\nA,B,100\n' >plain.csv
        printf 'node,%s\nA,%s\n' "${pair%|*}" "${pair#*|}" >nodes.csv
        is_down 0.001 0 plain.csv --nodes nodes.csv --demands flows.csv
    done
    for pair in copy.csv copy.graphml; do
        run 0 convert links.csv --save "$pair"
        is_down 0.001 0 "$pair" --demands flows.csv
    done
    for pair in 'Uptime|212 days' 'Uptime|75' 'Availability|in stock' 'MTBF|4000'; do
        printf 'from,to,capacity,%s\nA,B,100,%s\n' "${pair%|*}" "${pair#*|}" >links.csv
        run 0 eval links.csv --demands flows.csv --format json
        holds 'any(.warnings[]; contains("not read"))'
    done
}

test_a_cut_search_is_a_bound() {
    triangle '"availability": "99%"'
    is_down 0.000298 0 net.json --max-scenarios 4
    holds '.summary.unexamined_probability | near(0.000298; 1e-9)'
    holds 'any(.warnings[]; contains("raise --max-scenarios"))'
}

test_refusals() {
    triangle '"weight": 1'
    run 2 whatif net.json --availability
    mentions stderr '--set ID.availability'
    run 2 whatif net.json --availability --out parts --shard 1/2
    mentions stderr --shard
    triangle '"availability": "101%"'
    run 2 eval net.json
    mentions stderr net.json:2 'more than 100%'
    triangle '"srlg": "duct"' '"srlgs": [{"id": "ducts", "availability": 0.999}],'
    run 2 eval net.json
    mentions stderr net.json:1 'did you mean "duct"'
    printf 'from,to,capacity,availability\nA,B,100,99.9\nB,C,100,999\n' >links.csv
    run 2 eval links.csv
    mentions stderr links.csv:3 'more than 100%'
}

test_a_table_gives_the_availability_of_risk_groups() {
    printf '%s\n' 'from,to,capacity,SRLG,SRLG availability' 'A,B,1G,Duct 7,99' \
        'B,C,1G,duct-7;bridge,;90%' 'C,D,1G,bridge,0.9' >links.csv
    printf '%s\n' from,to,rate A,B,1M A,D,1M >flows.csv
    run 0 whatif links.csv --demands flows.csv --availability --format json
    holds '[.flows[].availability * 1e6 | round] | sort == [891000, 990000]'
    echo 'D,E,1G,bridge,95%' >>links.csv
    run 2 eval links.csv
    mentions stderr links.csv:5 '"bridge" has another availability'
    sed -i '$s/.*/D,E,1G,bridge;pier,90%/' links.csv
    run 2 eval links.csv
    mentions stderr links.csv:5 'is in 2 risk groups'
}

run_tests
