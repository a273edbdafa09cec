#!/bin/bash
# What Rocketfuel, REPETITA, Net2Plan and pyNTM write is read as those tools read it.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

rocketfuel_map() {
    cat <<'EOF'
Oslo,+Norway1 Bergen,+Norway2 2
Bergen,+Norway2 Oslo,+Norway1 2
Bergen,+Norway2 Bodo3 3.5
Bodo3 Bergen,+Norway2 3.5
Oslo,+Norway1 Bodo3 9
Bodo3 Oslo,+Norway1 4
EOF
}

test_rocketfuel_weights_route_each_way_and_fail_as_circuits() {
    rocketfuel_map >weights.intra
    run 0 eval weights.intra --capacity 10M --uniform 1M --format json
    holds '[.links[] | select(.from == "Oslo,+Norway1" and .to == "Bodo3").load_bps] == [0]'
    holds '[.links[] | select(.to == "Oslo,+Norway1" and .from == "Bodo3").load_bps] == [1e6]'
    holds '.warnings == []'
    run 0 whatif weights.intra --capacity 10M --uniform 1M --fail-each link --format json
    holds '.scenarios | length == 4'
}

test_the_name_of_a_rocketfuel_file_tells_latencies_from_weights() {
    mkdir weights
    rocketfuel_map | tee map.txt >weights/latencies.intra
    run 0 eval weights/latencies.intra --format json
    holds '[.links[].propagation_s] | sort == [0.002, 0.002, 0.0035, 0.0035, 0.004, 0.009]'
    run 0 eval map.txt --format json
    holds '.warnings | any(test("routing weights.*latencies"))'
}

test_rocketfuel_lines_that_repeat_or_lack_their_way_back() {
    { rocketfuel_map && rocketfuel_map; } >weights.intra
    run 0 eval weights.intra --format json
    holds '.summary.links == 6 and (.warnings | any(test("count once: 6")))'
    echo 'Bodo3 Oslo,+Norway1 5' >>weights.intra
    run 2 eval weights.intra
    mentions stderr weights.intra:13 'another number'
    rocketfuel_map | sed -n '1p;3p' >weights.intra
    run 0 eval weights.intra --capacity 10M --uniform 1M --format json
    holds '.summary.unrouted == 0'
}

# delay_is SECONDS NODE NODE COLUMN DELAY
delay_is() {
    printf '%s\n' 'NODES 2' 'label x y' "$2" "$3" '' 'EDGES 1' "label src dest weight bw $4" \
        "e 0 1 1 1000 $5" >net.graph
    run 0 eval net.graph --format json
    holds ".links[0].propagation_s == $1"
}

test_repetita_delays_that_must_be_milliseconds() {
    delay_is 0.029 'Oslo,+Norway1 0 0' 'Rome,+Italy2 0 0' delay 29
    holds '.warnings | any(test("read as milliseconds.*delay_us"))'
    delay_is 0.011 'Oslo 10.7 59.9' 'Rome 12.5 41.9' delay 11
    holds '.warnings | any(test("light"))'
}

test_repetita_delays_that_may_be_milliseconds() {
    delay_is 10e-6 'A 0 0' 'B 0 0' delay 10
    holds '.warnings | any(test("delay_ms"))'
    delay_is 0.01 'A 0 0' 'B 0 0' delay_ms 10
    holds '.warnings | any(test("delay_ms")) | not'
    delay_is 29e-6 'Oslo,+Norway1 0 0' 'Oslo,+Norway2 0 0' delay_us 29
    delay_is 0.029 'Oslo,+Norway1 0 0' 'Rome,+Italy2 0 0' delay 29000
    holds '.warnings | any(test("delay_ms")) | not'
}

test_repetita_titles_need_no_counts() {
    printf '%s\n' NODES 'label x y' 'A 0 0' 'B 0 0' '' EDGES 'label src dest weight bw delay' \
        'e 0 1 1 1000 900' >net.graph
    printf '%s\n' DEMANDS 'label src dest bw' 'd 0 1 250' >net.demands
    run 0 eval net.graph --demands net.demands --format json
    holds '.summary.max_utilization == 0.25'
}

# net2plan CAPACITY ROUTING [LINKS]
net2plan() {
    cat >net.n2p <<EOF
<network version="4">
<node id="1" xCoord="0" yCoord="0" name="A"/><node id="2" xCoord="1" yCoord="0" name="B"/>
<node id="3" xCoord="2" yCoord="0" name="C"/>
<layer id="0">
<link id="4" originNodeId="1" destinationNodeId="3" capacity="100" lengthInKm="1"/>
<link id="5" originNodeId="1" destinationNodeId="2" capacity="$1" lengthInKm="1"/>
<link id="6" originNodeId="2" destinationNodeId="3" capacity="20" lengthInKm="1"/>
${3-}
<demand id="7" ingressNodeId="1" egressNodeId="3" offeredTraffic="10"/>
<sourceRouting>$2</sourceRouting>
</layer></network>
EOF
}

route_now_on() {
    echo "<route demandId='7' carriedTraffic='10' seqLinks='4' currentSeqLinksAndProtectionSegments='$1'/>"
}

test_a_net2plan_route_follows_its_current_links() {
    net2plan 40 "$(route_now_on '5 6')"
    run 0 eval net.n2p --format json
    holds '.summary.max_utilization == 0.5'
    net2plan 40 "<protectionSegment id='9' seqLinks='5 6'/>$(route_now_on 9)"
    run 0 eval net.n2p --skip-unsupported --format json
    holds '.summary.max_utilization == 0.1'
}

test_an_unlimited_net2plan_link_is_no_bottleneck_and_is_not_sized() {
    local capacity
    for capacity in 1.7976931348623157E308 Infinity; do
        net2plan "$capacity" "$(route_now_on '5 6')"
        run 0 eval net.n2p --format json
        holds '.summary.max_utilization == 0.5 and (.flows[0].delay_s | near(0.00081; 1e-6))'
    done
    run 0 size net.n2p --max-utilization 25% --save plan.json
    run 0 eval plan.json --format json
    holds '[.links[] | select(.to == "B").capacity_bps] == [1e18]'
    run 0 eval net.n2p --unit erlang --format json
    holds '.flows[0].blocking | near(0.00186905; 1e-5)' # Erlang B of 10 E on 20 trunks
}

test_net2plan_attributes_pair_links_or_are_named() {
    net2plan 40 '' '<link id="8" originNodeId="1" destinationNodeId="3" capacity="7"/>
        <link id="9" originNodeId="3" destinationNodeId="1" capacity="100">
        <attribute key="bidirectionalCouple" value="8"/><attribute key="igpMetric" value="5"/></link>'
    run 0 eval net.n2p --save net.json --format json
    holds '.warnings | any(test("igpMetric"))'
    cp net.json stdout
    holds '[.links[].circuit] | .[0] == null and .[3] != null and .[3] == .[4]'
}

test_pyntm_keeps_the_first_of_two_rows_with_one_key() {
    tr ' ' '\t' >model.csv <<'EOF'
INTERFACES_TABLE
node_object_name remote_node_object_name name cost capacity
A B eth0 1 100
B A eth0 1 100
A B eth0 1 400

DEMANDS_TABLE
source dest traffic name
A B 10 web
A B 50 web
A B 20 mail
B A 5 web
A B 1
A B 2
EOF
    run 0 eval model.csv --format json
    holds '.summary | .links == 2 and .flows == 4 and .max_utilization == 0.31'
    holds '.warnings | any(test("model.csv:5: .*3 left out"))'
}

test_pyntm_columns_out_of_place_are_refused() {
    printf '%s\n' INTERFACES_TABLE node_object_name,remote_node_object_name,name,capacity,cost \
        A,B,eth0,100,1 >model.csv
    run 2 eval model.csv
    mentions stderr model.csv:2 'capacity from column 5, not 4'
}

test_early_pyntm_files_have_spaces_between_cells() {
    printf '%s\n' INTERFACES_TABLE 'node_object_name remote_node_object_name name cost capacity' \
        'A  B  eth0 1 100' 'B  A  eth0 1 100' '' DEMANDS_TABLE 'source dest traffic name' \
        'A B 30 web' >model.csv
    run 0 eval model.csv --format json
    holds '.summary.max_utilization == 0.3'
}

run_tests
