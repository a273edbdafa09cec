#!/bin/bash
# A second table of links, names that are spelled otherwise, and --column and --where.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

table() { printf '%s\n' "${@:2}" >"$1"; }

# joined ROW...: leaves the joined network in stdout, and the result in result.json.
joined() {
    table more.csv "$@"
    run 0 convert net.csv --links more.csv --save net.json --format json
    mv stdout result.json
    cp net.json stdout
}

# refused TEXT ARGUMENT...
refused() {
    run 2 "${@:2}"
    mentions stderr "$1"
}

test_rows_find_links_by_ends_id_address_or_interface() {
    table net.csv 'id,from,to,from_interface,to_address' 'x,a,b,GigabitEthernet0/1,' \
        'y,a,b,GigabitEthernet0/2,10.0.0.2/30' 'z,b,c.lab.example,,'
    joined 'Device,Interface,Buffer' 'A.example.net,Gi0/2,2' 'a,gi 0/1.0,1'
    holds '[.links[].buffer] == [1, 2, null]'
    joined 'IP address,Buffer' '10.0.0.2,5'
    holds '[.links[].buffer] == [null, 5, null]'
    joined 'Link ID,Buffer' 'Z,7'
    holds '[.links[].buffer] == [null, null, 7]'
    joined 'A end,A port,Z end,Z port,Buffer' 'c,xe-0/0/1,b-re0,Te0/3,9'
    holds '.links[2] | [.buffer, .from_interface, .to_interface] == [9, "Te0/3", "xe-0/0/1"]'
}

test_whatever_has_no_partner_is_listed() {
    table net.csv 'from,to,weight' 'a,b,1' 'a,b,2' 'b,r.lon.net,1' 'b,r.par.net,1'
    joined 'from,to,buffer' 'b,a,1' 'b,r,1' 'b,x,1' 'a,r.lon,1' 'r.par,b,4'
    holds '[.links[].buffer] == [null, null, null, 4]'
    cp result.json stdout
    holds '[.unmatched[] | .line // .name] == [2, 3, 4, 5, "a-b", "a-b#2", "b-r.lon.net"]'
    mentions stdout 'several links fit' 'could be several nodes' 'is no node' 'no link fits' \
        '4 of 5 rows' '3 of 4 links'
    table more.csv 'from,to,buffer' 'p,q,1'
    refused 'no row fits' eval net.csv --links more.csv
}

test_parallel_links_are_paired_only_where_the_order_cannot_matter() {
    table net.csv 'from,to,weight' 'a,b,1' 'a,b,1' 'b,c,1' 'b,c,2' 'c,d,1' 'c,d,2'
    joined 'from,from_interface,to,to_interface,buffer' 'a,e1,b,e3,1' 'b,e4,a,e2,2' 'b,e3,a,e1,1' \
        'b,e5,c,e1,3' 'b,e6,c,e2,4' 'c,e3,d,e1,5' 'c,e4,d,e2,5'
    holds '[.links[].buffer] == [1, 2, null, null, 5, 5]'
    holds '[.links[].from_interface] == ["e1", "e2", null, null, null, null]'
}

test_members_add_up_and_directions_do_not() {
    table net.csv 'from,to,from_interface' 'a,b,Bundle-Ether1' 'b,c,' 'c,d,'
    table more.csv 'from,port,to,speed,metric,srlg' 'a,Te0/1,b,10G,5,east' 'a,Hu0/2,b,100G,5,west' \
        'b,Te0/1,a,10G,7,' 'b,Hu0/2,a,100G,7,' 'b,Te0/5,c,10G,2,' 'c,Te0/5,b,10G,2,' 'c,Te0/6,d,1G,,'
    run 0 eval net.csv --links more.csv --uniform 1M --save net.json --format json
    holds '[.links[].capacity_bps] == [110e9, 110e9, 10e9, 10e9, 1e9, 1e9] and .unmatched == null'
    cp net.json stdout
    holds '.links[0] | [.weight, .reverse_weight, .srlg, .from_interface, .to_interface] ==
        [5, 7, ["east", "west"], "Bundle-Ether1", null]'
}

test_a_row_with_an_address_names_its_routers_and_a_bundle_both_its_ends() {
    table net.csv 'from,to,from_address' '1.1.1.1,2.2.2.2,10.0.0.1' '2.2.2.2,3.3.3.3,10.0.1.1' '3.3.3.3,1.1.1.1,'
    joined 'from,port,LAG,IP,to,Z LAG,buffer' 'rome,Te0/1,Po1,,oslo,ae2,3' 'rome,Te0/2,Po1,,oslo,ae2,3' \
        'oslo,,,10.0.0.1,bern,,1' 'bern,,,10.0.1.1,rome,,2'
    holds '[.nodes[].name] == ["oslo", "bern", "rome"] and [.links[].buffer] == [1, 2, 3]'
    holds '.links[2] | [.members, .from_interface, .to_interface] == [2, "Po1", "ae2"]'
}

test_contradictions_are_said() {
    table net.csv 'from,to,capacity' 'a,b,1G'
    joined 'from,to,capacity' 'b,a,10G'
    mentions result.json 'capacity replaces another in the network: 1'
    table more.csv 'from,to,capacity' 'a,b,10G' 'b,a,40G'
    refused 'more.csv:3: this row and line 2' eval net.csv --links more.csv
}

test_a_port_on_a_lan_and_both_halves_of_a_circuit() {
    table net.csv 'from,to,from_interface,mode,circuit' 'a,lan,Gi0/1,duplex,' 'b,lan,Gi0/1,duplex,' \
        'b,c,,one-way,k' 'c,b,,one-way,k'
    table nodes.csv 'id,lan' 'lan,true'
    table more.csv 'from,interface,to,buffer' 'a,Gi0/1,b,3' 'c,,b,4'
    run 0 convert net.csv --nodes nodes.csv --links more.csv --save net.json
    cp net.json stdout
    holds '[.links[].buffer] == [3, null, 4, 4]'
}

test_demands_name_nodes_with_or_without_a_domain() {
    table net.csv 'from,to,capacity' 'a,r.lon.net,1G' 'a,r.par.net,1G'
    table flows.csv 'from,to,rate' 'A.example.net,r.lon,250M'
    run 0 eval net.csv --demands flows.csv --format json
    holds '.summary.max_utilization == 0.25'
    table flows.csv 'from,to,rate' 'a,r,250M'
    refused 'could be several nodes' eval net.csv --demands flows.csv
    table nodes.csv 'id,lat,lon' 'a.example.net,1,1' 'a.lab,2,2' 'r.par,3,3'
    run 0 convert net.csv --nodes nodes.csv --save net.json
    cp net.json stdout
    holds '[.nodes[].lat] == [1, null, 3, 2]'
}

test_each_choice_applies_to_the_tables_that_have_its_heading() {
    table net.csv 'Inventory' 'Near,Far,Size,Capacity,Phase' ',,Gb/s,,' 'a,b,4,1,one' 'b,c,2,1,TWO' 'a,c,9,1,three'
    table flows.csv 'Near,Far,Size (kb/s),Kind' 'a,c,500000,real' 'a,c,7,test'
    local chosen=(eval net.csv --demands flows.csv --column from=Near --column to=far
        --column capacity=Size --column rate=Size)
    run 0 "${chosen[@]}" --where Phase=one --where phase=two --where 'Kind!=test' --format json
    holds '.summary | .links == 2 and .max_utilization == 0.25'
    mentions stdout 'net.csv: --where leaves out 1 of 3 rows' 'flows.csv: --where leaves out 1 of 2'
    refused 'the nearest is Phase' "${chosen[@]}" --where Phaze=one --save net.json
    [[ ! -e net.json ]]
    refused 'leaves no row' "${chosen[@]}" --where Phase=none
    refused 'is no key' "${chosen[@]}" --column colour=Phase
    refused 'both fit this table' "${chosen[@]}" --column capacity=Capacity
    refused 'is not COLUMN=VALUE' "${chosen[@]}" --where 'Size>=2'
    refused '--column from=HEADING' eval net.csv
}

test_choices_in_tables_of_nodes_tunnels_and_prices() {
    table net.csv 'from,to' 'a,b'
    table nodes.csv 'Box,North,East' 'a,1,2' 'b,3,4'
    table tunnels.csv 'from,to,bw,Booked (Gb/s),Use' 'a,b,5,1,yes' 'b,a,5,1,no'
    table prices.csv 'Pipe,Fee,Use' '10G,7,yes' '10G,1,no'
    run 0 convert net.csv --nodes nodes.csv --column id=Box --column lat=North --column lon=East \
        --tunnels tunnels.csv --column bandwidth=Booked --catalogue prices.csv \
        --column capacity=Pipe --column cost=Fee --where Use=yes --save net.json
    cp net.json stdout
    holds '.nodes[1].lat == 3 and (.tunnels | length) == 1 and [.links[0].modules[].cost] == [7]'
    holds '.tunnels[0].bandwidth | tostring | test("^1 ?G|^1000000000$")'
}

test_choices_in_tables_of_groups_and_of_calls() {
    table groups.csv 'Site,Busy,Erlangs,Size' 'x,1,50,1' 'y,2,50,1'
    run 0 erlang b --input groups.csv --column load=Busy --column servers=Size --where Site=x --format json
    holds '[.rows[].blocking] == [0.5]'
    table calls.csv 'Rang,Took,Site' '2026-03-02 10:00:00,1800,x' '2026-03-02 10:10:00,1800,y' \
        '2026-03-02 10:20:00,900,x'
    run 0 traffic calls.csv --column start=Rang --column duration=2 --where 'Site!=y' --format json
    holds '.summary.calls == 2'
    mentions stdout 'leaves out 1 of 3 rows'
    refused 'no table has a column' traffic calls.csv --start Rang --duration Took --where Town=x
}

run_tests
