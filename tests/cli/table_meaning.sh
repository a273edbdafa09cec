#!/bin/bash
# What the headings, the units and the columns of a table mean.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# links STATUS TEXT ARGUMENT...: 60 Mb/s go from Ayr to Bude.
links() {
    printf '%b' "$2" >links.csv
    printf 'from,to,rate\nAyr,Bude,60 Mb/s\n' >flows.csv
    run "$1" eval links.csv --demands flows.csv --format json "${@:3}"
}

# flows STATUS TEXT
flows() {
    printf 'from,to,capacity,trunks\nAyr,Bude,100 Mb/s,30\n' >links.csv
    printf '%b' "$2" >flows.csv
    run "$1" eval links.csv --demands flows.csv --format json
}

# Each text is one link of 100 Mb/s.
each_is_100M() {
    local text
    for text in "$@"; do
        links 0 "$text"
        holds '.summary.links == 1 and .summary.nodes == 2 and .links[0].capacity_bps == 1e8'
    done
}

test_ends_are_known_by_their_words() {
    local ends
    for ends in 'A router,Z router' 'A-End Site Name,Z-End Site Name' localDevice,remoteDevice \
        'Source PoP,Destination PoP' 'Switch 1,Switch 2' 'Ｓｉｄｅ　Ａ,Ｓｉｄｅ　Ｂ'; do
        each_is_100M "$ends,capacity\nAyr,Bude,100\n"
    done
    each_is_100M 'A city,A port,A router,Z city,Z port,Z router,Mbps\nX,e0,Ayr,Y,e1,Bude,100\n'
}

test_nodes_named_like_ends_still_head_a_matrix() {
    printf 'from,to,capacity\nPoP 1,PoP 2,100\n' >links.csv
    printf ',PoP 1,PoP 2\nPoP 1,,60\n' >flows.csv
    run 0 eval links.csv --demands flows.csv --format json
    holds '.summary.max_utilization == 0.6'
}

test_speeds_are_known_by_their_words() {
    local pair
    for pair in ifSpeed=100000000 ifHighSpeed=100 'Port speed (Gbps)=0.1' 'CIR kbps=100000' \
        'CAPACITY (MB/S)=100' 'SPEED=100 MB/S' 'Port speed (MB/s)=12.5' capacityGbps=0.1 \
        MB/S=100 'Capacity / Gbps=0.1' IF-MIB::ifSpeed=1e8 PORTSPEED=100 ifhighspeed=100 \
        'Capacity（Ｇｂ/ｓ）=０．１' 'Capacity (Gb/s, each way)=0.1'; do
        each_is_100M "from,to,\"${pair%=*}\"\nAyr,Bude,${pair#*=}\n"
    done
    links 2 'from,to,Capacity (MB/S)\nAyr,Bude,100\n'
    links 2 'from,to,capacity\nAyr,Bude,10²\n'
    links 0 'from,to,Spare capacity\nAyr,Bude,100\n' --capacity 1G
    mentions stdout 'not read: \"Spare capacity'
}

test_a_metric_sets_the_routes() {
    local name
    for name in 'OSPF metric' 'IS-IS L2 metric' isisMetric 'Cost (OSPF)' 'OSPFv3 cost'; do
        links 0 "from,to,Mbps,$name\nAyr,Bude,70,9\nAyr,Cork,120,2\nCork,Bude,120,2\n"
        holds '.summary.max_utilization == 0.5'
    done
}

test_half_of_a_round_trip_is_the_delay() {
    local name
    for name in 'RTT (ms)' 'Round-trip time ms' avg_rtt_ms 'Latency (RTT, ms)' 'Two-way delay [ms]'; do
        links 0 "from,to,Mbps,\"$name\"\nAyr,Bude,100,8\n"
        holds '.links[0].propagation_s == 0.004'
    done
    links 0 'from,to,Mbps,One-way latency (ms)\nAyr,Bude,100,8\n'
    holds '.links[0].propagation_s == 0.008'
}

test_a_unit_may_have_a_column_or_a_row() {
    each_is_100M 'from,to,Capacity,Unit\nAyr,Bude,0.1,Gbps\n' \
        'from,to,capacity,delay,unit\nAyr,Bude,0.1,2ms,Gbps\n' \
        'UoM,from,to,Speed\nkbit/s,Ayr,Bude,100000\n' \
        'from,to,Bandwidth,Length,Length unit,Bandwidth units\nAyr,Bude,0.1,900,m,Gb/s\n' \
        'from,to,capacity,delay\n,,Gb/s,ms\nAyr,Bude,0.1,2\n' \
        'from,to,Mbps\n,,-\nAyr,Bude,100\n' \
        'from,to,capacity\n[-],[-],[kb/s]\nAyr,Bude,100000\n'
    flows 0 'from,to,Traffic,Unit\nAyr,Bude,0.06,Gb/s\nAyr,Bude,360,CCS\n'
    holds '.summary.max_utilization == 0.6 and .summary.offered_erlangs == 10'
    flows 0 'from,to,Traffic\n,,erlangs\nAyr,Bude,10\n'
    holds '.summary.offered_erlangs == 10'
}

test_two_units_for_one_number_are_refused() {
    links 2 'from,to,Capacity (Mb/s),Unit\nAyr,Bude,100,Gb/s\n'
    mentions stderr links.csv:2 '"Unit"'
    links 2 'from,to,Capacity,Unit\nAyr,Bude,100 Mb/s,Gb/s\n'
    links 2 'from,to,Capacity,Unit\nAyr,Bude,4,E1\n'
    links 2 'from,to,Capacity (Mb/s)\n,,Gb/s\nAyr,Bude,100\n'
    links 2 'from,to,Capacity\nAyr,Cork,Gb/s\nAyr,Bude,100\n'
}

test_two_columns_for_one_key_are_held_against_each_other() {
    each_is_100M 'from,to,Port speed,CIR (Gb/s)\nAyr,Bude,100,0.1\n' \
        'from,to,Port speed,CIR (Gb/s)\nAyr,Bude,,0.1\n'
    links 2 'from,to,Port speed,CIR (Gb/s)\nAyr,Bude,1000,0.1\n'
    mentions stderr links.csv:2 '"Port speed" and "CIR (Gb/s)"' differ
    links 0 'from,to,ifSpeed,ifHighSpeed\nAyr,Bude,4294967295,10000\nBude,Cork,1544000,2\n'
    holds '[.links[].capacity_bps] | unique == [1544000, 1e10]'
    links 2 'from,to,ifSpeed\nAyr,Bude,4294967295\n'
    mentions stderr ifHighSpeed
}

test_a_magnitude_that_cannot_be_is_refused() {
    links 2 'from,to,Speed\nBude,Cork,10\nAyr,Bude,1e10\n'
    mentions stderr links.csv:3 '"Speed"' --unit
    links 0 'from,to,Speed\nAyr,Bude,100000000\n' --unit b/s
    holds '.summary.max_utilization == 0.6'
    links 2 'from,to,Mbps,latency\nAyr,Bude,100,12\n'
    mentions stderr '(ms)'
    links 2 'from,to,Mbps,length\nAyr,Bude,100,460000\n'
    mentions stderr '(m)'
    links 0 'from,to,Speed (Mb/s)\nAyr,Bude,1e10\n'
    mentions stdout 'check the unit'
    flows 2 'from,to,rate\nAyr,Bude,60000000\n'
    flows 2 ',Ayr,Bude\nAyr,0,60000000\n'
}

test_spaces_may_part_the_cells() {
    each_is_100M 'from to capacity\nAyr Bude 100\n' \
        '# plan\nfrom to Capacity (Gb/s)\n"Ayr" Bude 0,1\n' \
        '# plan\n# from to capacity\nAyr Bude 100\nAyr Ayr 1\n' \
        '   from    to  capacity\n0   Ayr  Bude       100\n1   Ayr   Ayr         1\n' \
        'from to capacity\nAyr Bude 0.1 Gb/s\n' \
        'A end   Z end   Port speed\n-----   -----   ----------\nAyr     Bude           100\n'
    flows 0 'x from to rate\n2026-01-01 Ayr Bude 60\n2026-01-02 Ayr Bude 30\n'
    holds '.summary.max_utilization == 0.6'
    links 2 'from to weight capacity\nAyr Bude 1 100\nAyr Cork   100\n'
    mentions stderr links.csv:3 dash
}

test_a_rate_and_a_usage_make_packets_and_calls() {
    flows 0 'from,to,Rate (Mb/s),Usage (CCS)\nAyr,Bude,60,360\n'
    holds '.summary.max_utilization == 0.6 and .summary.offered_erlangs == 10'
    flows 0 'from,to,Peak (Mb/s),erlangs,Lost (erl)\nAyr,Bude,60,10,3\n'
    holds '.summary.max_utilization == 0.6 and .summary.offered_erlangs == 10'
}

test_a_time_or_a_volume_is_no_amount() {
    flows 0 'from,to,Data,Peak hour,Usage (GB),Peak (Mb/s)\nAyr,Bude,2026,18,900,60\n'
    holds '.summary.max_utilization == 0.6'
    links 0 'from,to,Bandwidth in (Mb/s)\nAyr,Bude,5\n' --capacity 100M
    holds '.summary.max_utilization == 0.6'
}

test_netbox_circuits() {
    local head='ID,Circuit ID,Provider,Status,Side A,Side Z,Commit Rate\n'
    each_is_100M "${head}1,C1,P,Active,Ayr,Bude,100000\n2,C2,P,Planned,Ayr,Bude,100000\n3,C3,P,Active,Ayr,,9\n"
    mentions stdout 'links.csv:3: links not in service (Status is Planned' 'links.csv:4: links without'
    each_is_100M "${head}1,C1,P,Dormant,Ayr,Bude,100000\n"
    mentions stdout Dormant
    links 2 "${head}2,C2,P,Offline,Ayr,Bude,100000\n"
    mentions stderr Offline
    links 2 'from,to,Commit rate\nAyr,Bude,100000\n'
    mentions stderr kb/s --unit
}

test_netbox_cables_join_devices() {
    local text
    for text in \
        'ID,Termination A,Termination B,Device A,Device B,Site A,Site B,Type,Length\n1,e0,e0,Ayr,Bude,X,X,CAT6,2000 m\n2,p,p,Ayr,PDU,X,X,Power,\n' \
        'ID,Side A,Termination A,Side B,Termination B,Status,Length\n1,Ayr,e0,Bude,e0,Connected,2 Kilometers\n' \
        'side_a_device,side_a_name,side_b_device,side_b_name,length,length_unit\nAyr,e0,Bude,e0,200000,cm\n'; do
        links 0 "$text" --capacity 100M
        holds '.summary.nodes == 2 and (.links[0].propagation_s | near(1e-5; 1e-12))'
    done
    links 2 'ID,Label,Termination A,Termination B\n1,,e0,e1\n' --capacity 100M
    mentions stderr 'Device A'
}

test_a_price_list_is_known_by_its_words() {
    printf 'from,to\nAyr,Bude\n' >links.csv
    printf 'from,to,rate\nAyr,Bude,600\n' >flows.csv
    printf 'Product,Access speed,Unit,Monthly charge (EUR)\nS,100,Mb/s,20\nL,1,Gb/s,70\n' >prices.csv
    run 0 size links.csv --demands flows.csv --catalogue prices.csv --max-utilization 1 --format json
    holds '.summary.cost == 70'
}

run_tests
