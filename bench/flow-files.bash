# Sourced after common.bash: one seeded network of 1,000 nodes and a million flows, as $FLOWS.graph
# with $FLOWS.demands (REPETITA) or $FLOWS.csv.
# shellcheck shell=bash
need mawk time
FLOWS=$BENCH_DIR/million
FLOW_COUNT=1000000

# A ring with a chord from each node. Park and Miller's generator is exact in any awk.
[[ -s $FLOWS.csv ]] || {
    mawk -v stem="$FLOWS" -v nodes=1000 -v flows=$FLOW_COUNT '
        function below(count) { seed = seed * 16807 % 2147483647; return seed % count }
        function circuit(one, other, cost) {
            cost = 1 + below(100)
            print "link_" links++, one, other, cost, 400000000, cost * 50 >graph
            print "link_" links++, other, one, cost, 400000000, cost * 50 >graph
        }
        BEGIN {
            seed = 1; graph = stem ".graph"; demands = stem ".demands"; csv = stem ".csv"
            print "NODES " nodes "\nlabel x y" >graph
            for (node = 0; node < nodes; node++) print "n" node, 0, 0 >graph
            print "\nEDGES " 4 * nodes "\nlabel src dest weight bw delay" >graph
            for (node = 0; node < nodes; node++) {
                circuit(node, (node + 1) % nodes)
                circuit(node, (node + 2 + below(nodes - 3)) % nodes)
            }
            print "DEMANDS " flows "\nlabel src dest bw" >demands
            print "from,to,rate_kbps" >csv
            for (flow = 0; flow < flows; flow++) {
                from = int(flow * nodes / flows); to = (from + 1 + flow % (nodes - 1)) % nodes
                rate = 1 + below(9999)
                print "demand_" flow, from, to, rate >demands
                print "n" from ",n" to "," rate >csv
            }
        }'
}
