#!/bin/bash
# Networks and demands from tables: lists, square matrices, workbooks and pyNTM's files.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

links() {
    printf 'A end,Z end,Speed (Gb/s),Latency ms\nOslo,Bergen,1,2\nBergen,Bodø,100M,3\n' >links.csv
}

# demands STATUS TEXT ARGUMENT...
demands() {
    links
    printf '%b' "$2" >flows.csv
    run "$1" eval links.csv --demands flows.csv --format json "${@:3}"
}

test_a_list_and_a_matrix_give_the_same_loads() {
    local text
    for text in 'from,to,rate\nOslo,Bodø,40\nBergen,Bodø,20.5\n' \
        'Plan;;\n\nSource;Target;Traffic (kb/s)\nOSLO;BODØ;40.000,0\nBergen;Bodø;20500\nTotal;;60500\n' \
        'Busy hour (Gb/s)\n,Bodø,Oslo,Total\nBergen,0.0205,-,1\nOslo,0.04,x,1\nBodø,,0\nSum,1,1,1\n'; do
        demands 0 "$text"
        holds '.summary.flows == 2 and (.summary.max_utilization | near(0.605; 1e-12))'
    done
}

test_a_bad_cell_is_placed() {
    demands 2 'from,to,Demand\nOslo,Bodø,4\n\nOslo,Bergen,lots\n'
    mentions stderr flows.csv:4 '"Demand"' '"lots"'
    demands 2 ',Oslo,Bergen\nOslo,,lots\n'
    mentions stderr flows.csv:2 '"Bergen"' '"lots"'
}

test_a_node_list_gives_lengths() {
    printf 'from,to\nA,B\n' >links.csv
    printf 'from,to,rate\nA,B,1\n' >flows.csv
    printf 'Site,Latitude,Longitude\nA,0,0.5 W\nb,0,0.5\n' >nodes.csv
    run 0 eval links.csv --demands flows.csv --nodes nodes.csv --capacity 1P --format json
    # One degree of the equator, at 5 us/km.
    holds '.summary.worst_delay_s | near(6371 * 3.14159265 / 180 * 5e-6; 1e-6)'
    printf 'id,lat,lon\nA,91,0\n' >nodes.csv
    run 2 eval links.csv --nodes nodes.csv
    mentions stderr nodes.csv:2 '"lat"' '"91"'
}

test_accents_and_minus_signs_may_be_typed_either_way() {
    printf 'from,to\nZürich,Genève\nGenève,Bern\n' >links.csv
    printf 'id,lat,lon\nZu\xcc\x88rich,47,\xe2\x88\x928.5\nGENE\xcc\x80VE,46,6\n' >nodes.csv
    run 0 eval links.csv --nodes nodes.csv --format json --save net.json
    holds '.summary.nodes == 3 and (.warnings | any(contains("without a position: 1")))'
    cp net.json stdout
    holds '.nodes[0].lon == -8.5'
}

test_unit_erlang_makes_trunks_and_calls() {
    printf 'from,to,capacity\nA,B,2\n' >links.csv
    printf ',A,B\nA,,1\n' >flows.csv
    run 0 eval links.csv --demands flows.csv --unit erlang --format json
    holds '.summary.max_blocking | near(0.2; 1e-9)'
}

test_the_sheets_of_a_workbook_are_one_network() {
    local book=$SOURCE_DIR/tests/cli/network.xlsx
    run 0 eval "$book" --format json
    holds '.summary.nodes == 3 and (.summary.max_utilization | near(0.4; 1e-12))'
    mentions stdout '[Read me] is not read'
    run 0 whatif "$book" --format json
    holds '[.scenarios[].name] | any(contains("2028"))'
    run 0 eval "$book" --sheet 2028 --format json
    holds '.summary.max_utilization | near(0.7; 1e-12)'
    run 2 eval "$book" --sheet 2029
    mentions stderr Links 2028
}

test_pyntm_tunnels_are_read_unless_skipped() {
    printf '%b' 'INTERFACES_TABLE\nnode_object_name\tremote_node_object_name\tname\tcost\tcapacity\n' \
        'A\tB\tet-0\t4\t100\nB\tA\tet-0\t4\t100\n\nNODES_TABLE\nname\tlon\tlat\nA\t0\t-177\n\n' \
        "DEMANDS_TABLE\nsource\tdest\ttraffic\tname\nA\tB\t30\t''\nA\tB\t20\tsecond\n\n" \
        'RSVP_LSP_TABLE\nsource\tdest\tname\nA\tB\ttunnel1\n' >model.csv
    run 0 eval model.csv --format json
    holds '.summary.max_utilization == 0.5 and .warnings == []'
    run 0 eval model.csv --skip-unsupported --format json --save net.json
    holds '.summary.max_utilization == 0.5 and (.warnings | any(contains("LSP")))'
    cp net.json stdout
    holds '[.links[].id] == ["et-0", "B:et-0"] and [.links[].circuit] == ["et-0", "et-0"]'
}

run_tests
