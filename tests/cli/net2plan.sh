#!/bin/bash
# Net2Plan files, as networks and as demands.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# Format 1. The one route from A to C goes round by B.
design() {
    cat >net.n2p <<EOF
<network name="Triangle">
  <physicalTopology>
    <node name="A" xCoord="0" yCoord="0"/>
    <node name="B" xCoord="1" yCoord="0"/>
    <node name="C" xCoord="1" yCoord="1"/>
    <link originNodeId="0" destinationNodeId="1" linkCapacityInErlangs="2" linkLengthInKm="200"/>
    <link originNodeId="1" destinationNodeId="2" linkCapacityInErlangs="4" linkLengthInKm="200"/>
    <link originNodeId="0" destinationNodeId="2" linkCapacityInErlangs="2" linkLengthInKm="200"/>
  </physicalTopology>
  <demandSet><demandEntry ingressNodeId="0" egressNodeId="2" offeredTrafficInErlangs="1"/></demandSet>
  <routingInfo>
    <route demandId="0" carriedTrafficInErlangs="1"><linkEntry id="0"/><linkEntry id="1"/></route>
  </routingInfo>
  ${1-}
</network>
EOF
}

# matrix NODE...: one unit from the first node to the second.
matrix() {
    echo '<network><physicalTopology>'
    printf '<node name="%s" xCoord="0" yCoord="0"/>\n' "$@"
    echo '</physicalTopology><demandSet>
          <demandEntry ingressNodeId="0" egressNodeId="1" offeredTrafficInErlangs="1"/>
          </demandSet></network>'
}

test_traffic_units_are_read_as_the_unit_says() {
    design
    run 0 eval net.n2p --format json
    holds '[.links[].load_bps] == [1e6, 1e6, 0]'
    run 0 eval net.n2p --unit erlang --loss-model independent --format json
    # One erlang on 2 trunks loses 1/5, and on 4 trunks 1/65.
    holds '.summary.max_blocking | near(1 - 4/5 * 64/65; 1e-12)'
}

test_a_matrix_is_matched_by_name_else_by_order() {
    design
    matrix B C >named.n2p
    run 0 eval net.n2p --demands named.n2p --format json
    holds '.flows[0].from == "B" and .warnings == []'
    matrix x y z >ordered.n2p
    run 0 eval net.n2p --demands ordered.n2p --format json
    holds '.flows[0].id == "A-to-B" and (.warnings[0] | contains("by order"))'
    matrix x y >short.n2p
    run 2 eval net.n2p --demands short.n2p
    mentions stderr '2 nodes cannot be matched'
    run 2 eval short.n2p
    mentions stderr --demands
}

test_what_cannot_be_modelled_is_refused_or_left_out_aloud() {
    design '<protectionInfo><protectionSegment><linkEntry id="2"/></protectionSegment></protectionInfo>'
    run 2 eval net.n2p
    mentions stderr net.n2p:14 'protection segments' --skip-unsupported
    run 0 eval net.n2p --skip-unsupported --format json
    holds '.summary.flows == 1 and (.warnings[0] | contains("protection segments"))'
}

run_tests
