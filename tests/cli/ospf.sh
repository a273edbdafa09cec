#!/bin/bash
# Captures of OSPF databases.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

SEEDS=$SOURCE_DIR/tests/fuzz/seeds

# saved FILE [OPTION...]: the native network into stdout, and the result into result.json.
saved() {
    "$NETDIM" eval "$@" --save net.json --format json >result.json 2>stderr || (($? == 1)) || fail "refused"
    cp net.json stdout
}

# database AREA ROUTER:LINK,...: a link is its kind (p, t or v) and its far end, of metric 1.
database() {
    local -A kinds=([p]='another Router' [t]='a Transit Network' [v]='a Virtual Link')
    local router links link
    printf 'OSPF Router with ID (1.0.0.1) (Process ID 1)\nRouter Link States (Area %s)\n' "$1"
    for router in "${@:2}"; do
        printf 'LS age: 1\nLS Type: Router Links\nLink State ID: 1.0.0.%s\n' "${router%:*}"
        printf 'Advertising Router: 1.0.0.%s\nLS Seq Number: %s\n' "${router%:*}" "${SEQUENCE:-80000001}"
        IFS=, read -ra links <<<"${router#*:}"
        echo "Number of Links: ${#links[@]}"
        for link in "${links[@]}"; do
            printf 'Link connected to: %s\n(Link ID) Id: 1.0.0.%s\nTOS 0 Metrics: 1\n' "${kinds[${link:0:1}]}" "${link:1}"
        done
    done
}

test_every_vendor_gives_the_same_network() {
    local vendor
    for vendor in cisco junos huawei nokia; do
        saved "$SEEDS/ospf-$vendor.log"
        holds '[.nodes[].id] == ["192.0.2.1", "192.0.2.2", "192.0.2.3"]'
        holds '[.links[] | select(.from_address) | [.from_address, .to_address, .weight, .reverse_weight, .area]]
            == [["10.0.0.1", "10.0.0.2", 10, 20, "0.0.0.0"], ["10.0.1.1", "10.0.1.3", 5, 6, "0.0.0.0"]]'
        run 0 eval net.json --uniform 1M --format json
        holds '[.links[].capacity_bps | values] == [1e10, 1e10]'
        jq -e '[.warnings[] | select(test("dropped|LSA"))] == []' result.json
    done
}

test_unnumbered_links_max_metric_and_te_facts() {
    saved "$SEEDS/ospf-cisco.log"
    holds '[.links[] | select(.weight == 65535) | [.reverse_weight, .down]] == [[15, null]]'
    holds '[.links[].srlg | values] == [["11", "12"]] and .nodes[0].area == "0.0.0.0"'
    holds 'all(.nodes[]; .transit != false)'
    mentions result.json "purged" "192.0.2.4"
}

test_a_lan_needs_no_network_lsa() {
    database 0 1:t9 2:t9 3:t9,t8 4:t8 >log
    saved log
    holds '(.links | length) == 4 and [.nodes[] | select(.lan).id] == ["lan-1.0.0.9"]'
    mentions result.json "LANs with no network LSA"
}

test_sequence_numbers_are_signed() {
    {
        SEQUENCE=00000002 database 0 1:p2 2:p1 3:
        SEQUENCE=80000005 database 0 1:p3 2: 3:p1
    } >log
    saved log
    holds '[.links[].to] == ["1.0.0.2"]'
}

test_a_capture_cut_short_is_named() {
    database 0 1:p2 2:p1,p3 | head -n -2 >log
    saved log
    holds '(.links | length) == 1'
    mentions result.json "cut short" "1.0.0.2 at line"
}

test_areas_are_chosen_and_processes_are_never_merged() {
    { database 0 1:p2 2:p1 && database 0.0.1.0 2:p3 3:p2; } >log
    saved log --area 256
    holds '[.nodes[].id] == ["1.0.0.2", "1.0.0.3"]'
    database 0 5:p6 6:p5 | sed 's/ID 1)/ID 1, VRF red)/' >>log
    run 2 eval log
    mentions stderr --instance 1/red
    saved log --instance red
    holds '[.nodes[].id] == ["1.0.0.5", "1.0.0.6"]'
}

test_a_link_in_two_areas_is_named() {
    { cat "$SEEDS/ospf-junos.log" && sed 's/Area 0.0.0.0/Area 0.0.0.1/' "$SEEDS/ospf-junos.log"; } >log
    saved log
    mentions result.json "in several areas" "192.0.2.1 to 192.0.2.2"
}

test_no_break_spaces_are_spaces() {
    sed 's/ /\xc2\xa0/g' "$SEEDS/ospf-nokia.log" >log
    run 0 eval log --uniform 1M --format json
    holds '[.links[].capacity_bps | values] == [1e10, 1e10]'
}

test_a_virtual_link_crosses_its_area() {
    database 0 1:p2 2:p1,v4 4:v2 >log
    saved log
    holds '(.links | length) == 2'
    mentions result.json "virtual links are read as links"
    { database 1 2:p3 3:p2,p4 4:p3 && database 2 4:p5 5:p4; } >>log
    run 0 eval log --uniform 1M --format json
    holds '.summary.links == 4 and .summary.unrouted == 0'
}

test_lists_and_version_3_are_refused_with_the_command() {
    { database 0 && echo '1.0.0.1   1.0.0.1   12   0x80000001 0x001111 2'; } >log
    run 2 eval log
    mentions stderr "show ip ospf database router"
    grep -v '^  [^ ]' "$SEEDS/ospf-junos.log" >log
    run 2 eval log
    mentions stderr "show ospf database extensive"
    database 0 1:p2 2:p1 | sed 's/^OSPF/OSPFv3/' >log
    run 2 eval log
    mentions stderr OSPFv3 "show ip ospf database router"
}

run_tests
