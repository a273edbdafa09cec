#!/bin/bash
# Columns that are headed like a key of forwarding, and are about something else.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

make_triangle() {
    printf '%s\n' from,to,capacity Oslo,Bergen,10G Oslo,Molde,10G Molde,Bergen,10G >links.csv
}

make_flows() {
    printf '%s\n' "from,to,rate,$1" "Oslo,Bergen,1G,$2" "Bergen,Oslo,2G,$3" >flows.csv
}

test_other_columns_of_flows_are_left_unread() {
    make_triangle
    for heading in via segments waypoints group members availability down; do
        for cell in 'Level 3' 3 99.9% yes; do
            make_flows "$heading" "" "$cell"
            run 0 eval links.csv --demands flows.csv --format json
            holds '[.links[].load_bps] | add == 3e9'
            holds ".warnings | any(contains(\"1 column is not read: \\\"$heading\\\"\"))"
        done
    done
}

test_a_column_of_prose_gives_no_classes() {
    make_triangle
    make_flows class "$(printf 'word %.0s' {1..80})" ""
    run 0 eval links.csv --demands flows.csv
    mentions stdout 'not read: "class"'
}

test_a_table_of_calls_may_note_its_tandems() {
    printf '%s\n' from,to,trunks A,B,20 A,C,20 C,B,20 >links.csv
    printf '%s\n' from,to,erlangs,via A,B,5,C >flows.csv
    run 0 eval links.csv --demands flows.csv --format json
    holds '[.trunks[].offered_erlangs] == [5, 0, 0] and (.warnings | any(contains("no waypoints")))'
}

test_a_waypoint_that_is_mistyped_is_still_refused() {
    make_triangle
    make_flows via Mold ""
    run 2 eval links.csv --demands flows.csv
    make_flows via Molde 'Level 3'
    run 2 eval links.csv --demands flows.csv
    make_flows via "" Molde
    run 0 eval links.csv --demands flows.csv --format json
    holds '[.links[].load_bps] | add == 5e9'
}

test_other_columns_of_links_are_left_unread() {
    for column in 'members:Sales and Support' down:weekends down:250 reservable:yes \
        availability:24x7; do
        printf '%s\n' "from,to,capacity,${column%:*}" "Oslo,Bergen,10G,${column#*:}" >links.csv
        run 0 eval links.csv --uniform 1G --format json
        holds '.summary.max_utilization == 0.1'
        holds ".warnings | any(contains(\"not read: \\\"${column%:*}\\\" (it holds\"))"
    done
}

# In OSPF, A keeps to the four links of its own area 1 on the way to F.
test_an_area_changes_routes_only_if_it_is_called_ospf() {
    printf '%s\n' from,to,rate A,F,1G >flows.csv
    for column in Area:3e9 'OSPF area:4e9'; do
        printf '%s\n' "from,to,capacity,${column%:*}" A,B,10G,0 B,C,10G,0 A,D,10G,1 D,E,10G,1 \
            E,C,10G,1 C,F,10G,1 >links.csv
        run 0 eval links.csv --demands flows.csv --format json
        holds "[.links[].load_bps] | add == ${column#*:}"
    done
    printf '%s\n' from,to,capacity,Level A,B,10G,1 B,C,10G,2 >links.csv
    run 0 eval links.csv --uniform 1G
    mentions stdout 'not read: "Level"'
}

run_tests
