#!/bin/bash
# Links with a codec, whose trunks take their share of the capacity.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# wan [FILTER]: 20 calls of 87.2 kb/s leave 8M of the link, where 1,000 packets a second can be sent.
wan() {
    jq "${1:-.}" >net.json <<'JSON'
{"netdim": 1,
 "links": [{"id": "AB", "from": "A", "to": "B", "codec": "G.711", "trunks": 20, "capacity": 9744000}],
 "flows": [{"id": "calls", "from": "A", "to": "B", "erlangs": 10},
           {"id": "data", "from": "A", "to": "B", "rate": "6M", "packet_size": 1000}]}
JSON
}

# is_near FILTER VALUE [SHARE]
is_near() {
    holds "(($1) / ($2) - 1 | fabs) < ${3:-1e-6}"
}

test_packets_queue_for_what_voice_leaves() {
    local forth='.links[] | select(.from == "A")'
    wan
    run 0 eval net.json --format json
    is_near "$forth | .voice_bps" 1744000
    is_near "$forth | .utilization" '7744 / 9744'
    is_near .summary.worst_delay_s '1 / (1000 - 750)'
    run 0 simulate net.json --format json
    is_near "$forth | .utilization" '7744 / 9744' 0.03
    is_near "$forth | .mean_wait_s" 0.003 0.2
    wan '.links[0].buffer = 2'
    run 0 eval net.json --format json
    is_near "$forth | .loss" '9 / 37'
}

test_voice_alone_can_overload_a_link() {
    wan '.links[0].capacity = "1M" | del(.flows[1])'
    run 1 eval net.json --format json
    holds 'all(.links[]; .status == "overloaded")'
}

test_a_lost_member_takes_no_trunks_with_it() {
    wan '.links[0] += {members: 2, capacity: "20M"}'
    run 0 whatif net.json --fail-each member --format json
    is_near '[.links[].worst_utilization] | max' 0.7744
    is_near '[.links[].worst_load_bps] | max' 6e6
}

test_tunnels_reserve_from_the_rest() {
    wan '.tunnels = [{id: "t", from: "A", to: "B", bandwidth: "9M"}]'
    run 0 eval net.json --format json
    holds '.summary.unplaced_tunnels == 1'
}

# 10 E need 18 trunks at 1%, which take 1,569.6 kb/s.
test_one_run_sizes_trunks_and_capacity() {
    wan
    run 0 size net.json --max-blocking 1% --max-utilization 50% --format json
    holds '.plan[0].trunks == 18 and .summary.status == "optimal"'
    is_near .summary.cost '18 + 2 * 7.5696'
    run 0 size net.json --max-blocking 1% --max-delay 2ms --format json
    is_near '.plan[0].capacity_bps' 11569600
    wan '.links[0].modules = [{capacity: "1M", cost: 5}] | del(.flows[1])'
    run 0 size net.json --max-blocking 1% --format json
    holds '.plan[0].capacity_bps == 2e6 and .summary.cost == 28 and .summary.lower_bound == 28'
}

test_dear_bandwidth_moves_trunks_to_the_other_link() {
    wan '.links += [{id: "BC", from: "B", to: "C"}] | .links[0].cost_per_mbps = 1000
         | .flows = [.flows[0] | .to = "C"]'
    run 0 size net.json --max-blocking 1% --format json
    holds '[.plan | sort_by(.id)[].trunks] == [18, 20] and .summary.status == "optimal"'
}

test_a_spreadsheet_gives_the_codec_and_its_packet_time() {
    printf '%s\n' 'From,To,Capacity,Trunks,ptime,Voice codec' 'A,B,2M,10,40,g729' >links.csv
    run 0 convert links.csv --save net.json
    run 0 eval net.json --format json
    is_near '.links[0].voice_bps' 196000
    echo 'B,C,2M,10,25,g729' >>links.csv
    run 2 eval links.csv
    mentions stderr links.csv:3 'cannot make 25 ms'
}

test_methods_that_do_not_cover_voice_refuse_it() {
    wan 'del(.flows[0])'
    run 2 tune net.json
    mentions stderr 'does not cover "codec" (link "AB")'
    run 2 size net.json --max-utilization 80% --routing optimal
    mentions stderr 'does not cover "codec" (link "AB")'
}

run_tests
