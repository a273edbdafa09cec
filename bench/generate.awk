# usage: awk -v nodes=N [-v flows=N] [-v seed=N] -v prefix=PATH -f generate.awk
# Writes PATH-links.csv and PATH-flows.csv. Nodes fall at random on a square, and each is linked to
# the three nearest of those before it: a long-haul core that later nodes fill in. Weights are whole
# numbers that follow length. Without `flows` the matrix is full; with it the pairs are random.

# Park and Miller's generator is exact in doubles, so every awk writes the same files.
function uniform() {
    state = state * 48271 % 2147483647
    return state / 2147483647
}

function consider(node, other,    distance, at) {
    distance = sqrt((x[node] - x[other]) ^ 2 + (y[node] - y[other]) ^ 2)
    for (at = found++; at > 0 && distance < distances[at - 1]; at--) {
        distances[at] = distances[at - 1]
        nearest[at] = nearest[at - 1]
    }
    distances[at] = distance
    nearest[at] = other
}

# The square is cut into about a cell a node. A ring is the cells so many steps from the node's.
function search_ring(node, ring,    across, down, cell, at) {
    for (across = -ring; across <= ring; across++)
        for (down = -ring; down <= ring; down += across ^ 2 == ring ^ 2 ? 1 : 2 * ring) {
            cell = (int(x[node]) + across) SUBSEP (int(y[node]) + down)
            if (cell in population)
                for (at = 0; at < population[cell]; at++)
                    consider(node, members[cell, at])
        }
}

function add_node(node, file,    wanted, ring, at, km, cell) {
    x[node] = side * uniform()
    y[node] = side * uniform()
    wanted = node < LINKS_PER_NODE ? node : LINKS_PER_NODE
    found = 0
    for (ring = 0; wanted > 0 && (found < wanted || distances[wanted - 1] > ring - 1); ring++)
        search_ring(node, ring)
    for (at = 0; at < wanted; at++) {
        km = 1 + int(distances[at] / side * SIDE_KM)
        printf "n%d,n%d,%.0f,%d,%d\n", nearest[at], node, capacity_mbps, km, 1 + int(km / 10) > file
    }
    cell = int(x[node]) SUBSEP int(y[node])
    members[cell, population[cell]++] = node
}

function add_flow(from, to, file) {
    printf "n%d,n%d,%d\n", from, to, 1 + int(2 * MEAN_MBPS * uniform()) > file
}

function write_flows(file,    from, to, flow) {
    print "from,to,rate" > file
    for (flow = 0; flow < flows; flow++) {
        from = int(nodes * uniform())
        add_flow(from, (from + 1 + int((nodes - 1) * uniform())) % nodes, file)
    }
    for (from = 0; !flows && from < nodes; from++)
        for (to = 0; to < nodes; to++)
            if (from != to)
                add_flow(from, to, file)
}

BEGIN {
    LINKS_PER_NODE = 3
    SIDE_KM = 4000
    MEAN_MBPS = 10
    state = 20011 * (seed ? seed : 1)
    side = sqrt(nodes)
    # An eighth of all traffic, so that links have room and delays are finite.
    capacity_mbps = MEAN_MBPS * nodes * nodes / 8
    print "from,to,capacity (Mb/s),length,weight" > (prefix "-links.csv")
    for (node = 0; node < nodes; node++)
        add_node(node, prefix "-links.csv")
    write_flows(prefix "-flows.csv")
}
