#!/bin/bash
# Captures of IS-IS databases. One network is written as each vendor shows it, and must read alike.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# Each router's neighbours, as NAME:PSEUDONODE:METRIC:SUBNET. Router c is overloaded. a and b have
# two links, b and c a LAN of two, and a, c and d a larger one. d lists b, but b does not list d.
ROUTERS=(a b c d b.01 d.02)
declare -A NUMBERS=([a]=1 [b]=2 [c]=3 [d]=4)
declare -A LISTS=(
    [a]='b:00:10:1 b:00:30:2 d:02:7:4' [b]='a:00:40:2 a:00:20:1 b:01:5:3'
    [c]='b:01:6:3 d:02:8:4' [d]='d:02:9:4 b:00:1:5'
    [b.01]='b:00:0:0 c:00:0:0' [d.02]='a:00:0:0 c:00:0:0 d:00:0:0')
LINKS='[["a","b",10,20],["a","b",30,40],["a","lan-d.02",7,null],["b","c",5,6],["c","lan-d.02",8,null],
    ["d","lan-d.02",9,null]]'

# write VENDOR: calls VENDOR_lsp and VENDOR_entry, which read the variables that are set here.
write() {
    local router entry name lsp overload far node metric subnet near_address far_address
    for router in "${ROUTERS[@]}"; do
        name=${router%.*} lsp=$router.00 overload=0
        [[ $router == "$name" ]] || lsp=$router
        [[ $router != c ]] || overload=1
        "$1_lsp"
        for entry in ${LISTS[$router]}; do
            IFS=: read -r far node metric subnet <<<"$entry"
            near_address=10.0.$subnet.${NUMBERS[$name]} far_address=10.0.$subnet.${NUMBERS[$far]}
            "$1_entry"
        done
    done
}

system_id() { echo "0000.0000.000${NUMBERS[$1]}"; }
when() { ((!$1)) || echo "$2"; }
# te LINE...: a pseudonode has no TE.
te() { ((subnet == 0)) || printf '%s\n' "$@"; }

ios() { printf '%s\n' 'a#show isis database verbose' 'Tag null:' 'IS-IS Level-2 Link State Database:' && write ios; }
ios_lsp() { printf '%s\n' "$lsp-00  * 0x0000000A  0x1B2C  900/*  0/0/$overload" "  Hostname: $name"; }
ios_entry() {
    echo "  Metric: $metric  IS $far.$node"
    echo "  Metric: $metric  IS-Extended $far.$node"
    te "    Interface IP Address: $near_address" "    Neighbor IP Address: $far_address" \
        '    Physical BW: 10000000 kbits/sec' '    Reservable Global Pool BW: 1 kbits/sec'
    echo "  Metric: 99  IS (MT-IPv6) $far.$node"
}

nxos() { printf '%s\n' 'IS-IS Process: 1 LSP database VRF: default' 'IS-IS Level-2 Link State Database' && write nxos; }
nxos_lsp() { echo "  $lsp-00  0x0000000A  0x1B2C  900  0/0/$overload/1"; }
nxos_entry() {
    printf '%s\n' '    TopoId: 2' "    MtExtend IS   :  $far.$node  Metric : 99" "        $far.$node  Metric : 98"
    echo "    Extended IS   :  $far.$node  Metric : $metric"
    te "      Interface IP Address :  $near_address" "      IP Neighbor Address :  $far_address"
}

eos() { printf '%s\n' 'IS-IS Instance: 1 VRF: default' '  IS-IS Level 2 Link State Database' && write eos; }
eos_lsp() { echo " $(when "$overload" U)  $lsp-00  10  4711  900  120 L2  $(system_id "$name").00-00  <$(when "$overload" DBOverload)>"; }
eos_entry() {
    echo "      IS Neighbor          : $far.$node  Metric: $metric"
    te "        IPv4 Neighbor Address: $far_address" "        IPv4 Interface Address: $near_address" \
        '        Maximum link BW: 10.00 Gbps'
    echo "      IS Neighbor (MT-IPv6): $far.$node  Metric: 99"
}

frr_names() {
    local name
    printf '%s\n' 'a# show isis hostname' 'Level  System ID      Dynamic Hostname'
    for name in "${!NUMBERS[@]}"; do echo "2      $(system_id "$name") $name"; done
}
frr_database() { printf '%s\n' 'a# show isis database detail' 'Area x:' 'IS-IS Level-2 link-state database:' && write frr; }
frr() { frr_names && frr_database; }
frr_lsp() { echo "$lsp-00   120   0x0000000a  0x1b2c   900    0/0/$overload"; }
frr_entry() {
    echo "  Extended Reachability: $(system_id "$far").$node (Metric: $metric)"
    te "    Local Interface IP Address(es): $near_address" "    Remote Interface IP Address(es): $far_address" \
        '    Maximum Bandwidth: 1.25e+09 (Bytes/sec)'
}

junos() { printf '%s\n' 'me@a> show isis database extensive' 'IS-IS level 2 link-state database:' && write junos; }
junos_lsp() {
    printf '%s\n' "$lsp-00 Sequence: 0xa, Checksum: 0x1b2c, Lifetime: 900 secs" \
        "    Checksum: 0x1b2c, Sequence: 0xa, Attributes: 0x3 <L1 L2$(when "$overload" ' Overload')>"
}
junos_entry() {
    printf '%s\n' "   IS neighbor: $far.$node   Metric:  $metric" \
        "    IS neighbor: $far.$node, Internal, Metric: default 63" \
        "    IS extended neighbor: $far.$node, Metric: default $metric SubTLV len: 74"
    te "      IP address: $near_address" "      Neighbor's IP address: $far_address" '      Maximum bandwidth: 10Gbps'
    echo '    IP address: 10.9.9.9'
}

huawei() { printf '%s\n' '<a>display isis lsdb verbose' '  Database information for ISIS(1)' '  Level-2 Link State Database' && write huawei; }
huawei_lsp() { printf '%s\n' "$(system_id "$name").${lsp#*.}-00* 0x0000000a 0x1b2c 900 120 0/0/$overload" " HOST NAME    $name"; }
huawei_entry() {
    echo "+NBR  ID      $far.$node  COST: $metric"
    [[ $node == 00 ]] || echo "+NBR  ID      $far.$node  COST: $metric"
}

nokia() { printf '%s\n' '*A:a# show router isis database detail' 'Rtr Base ISIS Instance 0 Database (detail)' && write nokia; }
nokia_lsp() {
    printf '%s\n' "LSP ID    : $lsp-00      Level     : L2" 'Sequence  : 0xa   Checksum  : 0x1b2c   Lifetime  : 900' \
        "Attributes: L1L2$(when "$overload" ' OV')    Max Area  : 3"
}
nokia_entry() {
    printf '%s\n' '  TE IS Nbrs   :' "    Nbr   : $far.$node" "    Default Metric  : $metric" '    Sub TLV Len     : 12'
    te "    IF Addr   : $near_address" "    Nbr IP    : $far_address" '    MaxLink BW: 9999999 kbps'
    printf '%s\n' '  MT IS Nbrs     :' '    MT ID           : 2' "    Nbr   : $far.$node" '    Default Metric  : 99' \
        '  TE IP Reach   :' '    Default Metric  : 77'
}

# saved FILE OPTION...: leaves the result in `result`, and the network in stdout.
saved() {
    run 0 eval "$@" --save net.json --format json
    mv stdout result
    mv net.json stdout
}

is_the_network() {
    saved "$@"
    holds "[.links[] | [.from, .to, .weight, .reverse_weight]] | sort == $LINKS"
    holds '[.nodes[] | select(.transit == false) | .id] == ["c"] and (.nodes | length) == 5'
}

test_every_vendor_gives_the_same_network() {
    local vendor
    for vendor in ios nxos eos frr junos huawei nokia; do
        "$vendor" >"$vendor.log"
        is_the_network "$vendor.log"
        mentions result 'one-way adjacencies' '1 (d to b)'
        [[ $vendor == huawei ]] || holds '.links[] | select(.weight == 30) | [.from_address, .to_address] == ["10.0.2.1", "10.0.2.2"]'
        [[ $vendor == huawei || $vendor == nxos ]] || holds 'all(.links[]; .capacity == "10 Gb/s")'
    done
}

test_addresses_pair_parallel_links_before_metrics_do() {
    LISTS[b]='a:00:40:1 a:00:20:2'
    ios >log
    saved log
    holds '[.links[] | select(.to == "b") | [.weight, .reverse_weight]] | sort == [[10, 40], [30, 20]]'
}

test_what_a_terminal_adds_changes_nothing() {
    local script
    for script in 's/$/\r/' 's/^/[2030-01-02 03:04:05.678] /' 's/^/03:04:05 /' 's/^/2030-01-02T03:04:05Z /' \
        '0~3s/^/ --More-- \x08\x08\x08\x08\x08\x08\x08\x08\x08\x08          \x08\x08\x08\x08\x08\x08\x08\x08\x08\x08/' \
        '0~2s/^/---(more 12%)---\r                \r/' '0~2s/^/\x1b[7m--More--\x1b[m\r\x1b[K/' \
        '0~2s/^/  ---- More ----\x1b[16D                \x1b[16D/' '0~5s/^/--More--/' 's/Metric/\x1b[1;32m&\x1b[0m/' \
        '0~3s/^/ --More--         /' '0~4s/^/ --More--         /' \
        '1i a#show clock\n10:00:00 UTC\na#shw\x08 \x08ow version\nuptime: 3 days'; do
        junos | sed "$script" >log
        is_the_network log
        holds 'all(.links[]; .capacity == "10 Gb/s" and (.from_address | startswith("10.0.")))'
    done
}

test_the_database_may_come_late_in_a_report() {
    { echo '------ show version ------' && seq 20000 && echo '## show isis database detail' && eos; } >log
    is_the_network log
}

test_system_ids_are_joined_to_host_names_without_a_table() {
    frr_database >log
    is_the_network log
    frr_database | grep -v Address >log
    is_the_network log
    frr_database | grep -v Address | sed '/^d.00-00/,$d; s/^\(.\)\.00-00.*/&\n  Hostname: \1/' >log
    saved log
    holds '.links == []'
    mentions result 'show isis hostname'
}

test_host_names_that_are_cut_short_stay_apart() {
    ios | sed -E 's/^([a-d])(\.0.-00)/a-very-long-na\2/; s/(Hostname: | IS |Extended |IPv6\) )([a-d])/\1a-very-long-name-\2/' |
        awk '/^a-very/ { lsps++ } lsps <= 4' >log
    saved log
    holds '[.nodes[].id | ltrimstr("a-very-long-name-")] == ["a", "b", "c", "d"] and (.links | length) == 2'
}

test_the_newest_copy_counts_wherever_it_stands() {
    ios >new
    sed 's/0x0000000A/0x00000009/; s/Metric: 10 /Metric: 11 /' new >old
    grep -v '^ ' new | sed 's/0x0000000A/0x0000000B/' >list
    cat old new list >log
    is_the_network log
    cat new old >log
    is_the_network log
    echo 'c.00-00  0x0000000B  0x0000  0 (55)  0/0/0' >>log
    saved log
    holds '[.nodes[].id] == ["a", "b", "d"] and (.links | length) == 3'
    mentions result 'purged'
    run 2 eval list
    mentions stderr 'in detail' 'netdim-routers(7)'
}

test_fragments_are_joined_but_need_their_first() {
    ios | sed '/Metric: 30  IS /i a.00-01  0x00000001  0x1111  900  0/0/1' >log
    is_the_network log
    sed -i 's/^a.00-00/a.00-02/' log
    saved log
    holds 'all(.nodes[]; .id != "a")'
    mentions result 'first fragment is missing'
}

test_a_capture_that_is_cut_short_says_so() {
    { frr | sed '/^d.00-00/,$d' && echo '    6 LSPs'; } >log
    saved log
    mentions result 'may be cut short' 'counts 6 LSPs, but the capture shows 3'
}

test_a_link_in_both_levels_is_one() {
    { ios && ios | sed 's/Level-2/Level-1/; s/d\.02/a.07/; s/Metric: 10 /Metric: 12 /'; } >log
    saved log
    holds '(.links | length) == 6 and all(.links[]; .level == "1-2") and any(.links[]; .weight == 12)'
    mentions result 'metrics differ by level'
    is_the_network log --level 2
    { huawei && huawei | sed 's/Level-2/Level-1/; s/\.02/.07/'; } >log
    saved log
    holds '(.links | length) == 6'
    run 2 eval log --level 3
    mentions stderr 'only 2, 1'
}

test_instances_are_never_merged() {
    { nxos && nxos | sed 's/VRF: default/VRF: red/; s/Metric : 10/Metric : 11/'; } >log
    run 2 eval log
    mentions stderr --instance '1, 1/red'
    is_the_network log --instance default
    is_the_network log --instance 1
    saved log --instance red
    holds 'any(.links[]; .weight == 11)'
    run 2 eval log --instance blue
    mentions stderr 'only 1, 1/red'
    run 2 eval log --instance red --area 0
    mentions stderr --level
    printf 'from,to\nA,B\n' >links.csv
    run 2 eval links.csv --level 2
    mentions stderr 'for a capture'
}

test_only_the_highest_metric_takes_a_link_out() {
    ios | sed 's/Metric: 10 /Metric: 16777215 /; s/Metric: 30 /Metric: 16777214 /' >log
    saved log
    holds '[.links[] | select(.down) | .weight] == [16777215]'
}

test_delays_risk_groups_and_unequal_bandwidths() {
    ios | sed '/Interface IP Address: 10.0.1.1/a\    Link Average Delay: 1000 us\n    Physical BW: 1000000 kbits/sec
        /Interface IP Address: 10.0.1.2/a\    Link Average Delay: 3000 us
        /^b.00-00/i\  MPLS SRLG: b.00\n    Interface IP Address: 10.0.2.1\n    SRLGs:\n      [0]: 71, [1]: 72' >log
    is_the_network log
    holds '.links[] | select(.weight == 10) | [.delay, .capacity, .srlg] == ["2 ms", "1 Gb/s", null]'
    holds '.links[] | select(.weight == 30) | .srlg == ["71", "72"]'
    mentions result 'different bandwidths'
}

test_a_saved_network_keeps_what_routers_call_things() {
    eos >log
    saved log
    holds '.nodes[0].system_id == "0000.0000.0001"'
    mv stdout first.json
    saved first.json
    cmp stdout first.json
    run 0 convert log --save net.graphml --format json
    holds 'any(.lost[]; [.item, .key, .count] == ["link", "level", 6])'
}

run_tests
