#!/bin/bash
# The usual mistakes with files and units: each is refused or warned of, with what to do.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

files() {
    printf 'From,To,Capacity (Mb/s)\nOslo,Bergen,100\nBergen,Stavanger,100\n' >links.csv
    printf 'From,To,Rate\nOslo,Stavanger,40\n' >flows.csv
}

# read_as FILE ARGUMENT...: leaves the warnings of reading in the file "warnings".
read_as() {
    run 0 convert "$@" --save saved.json --format json
    jq -r '.warnings[]' stdout >warnings
}

is_quiet() {
    read_as "$@"
    holds '.warnings == []'
}

# refused TEXT ARGUMENT...
refused() {
    run 2 "${@:2}"
    mentions stderr "$1"
}

test_saving_costs_no_input() {
    files
    cp links.csv links.dat
    echo '{"nodes": [{"id": "A"}, {"id": "B"}], "edges": [{"source": "A", "target": "B"}]}' >graph.json
    echo '{"netdim": 1, "flows": [{"from": "Oslo", "to": "Bergen", "rate": "1M"}]}' >flows.json
    printf 'start,duration\n2026-03-02 09:30:00,60\n' >calls
    sha256sum links.* flows.* graph.json calls >sums
    local command
    for command in eval size whatif; do
        refused .json "$command" links.csv --demands flows.csv --max-delay 9ms --save links.csv
        refused 'would overwrite' "$command" links.dat --demands flows.csv --max-delay 9ms --save ./links.dat
    done
    refused 'netdim convert' eval links.csv --save plan.XLSX
    refused .json eval links.csv --save plan.json.gz
    refused 'would overwrite' eval graph.json --save graph.json
    refused 'would overwrite' convert graph.json --save graph.json
    refused 'would overwrite' convert links.csv --to json --save links.csv
    refused 'would overwrite' eval links.csv --demands flows.json --save flows.json
    refused 'would overwrite' size links.csv --demands flows.csv --max-delay 9ms --export-lp links.csv
    refused 'would overwrite' traffic calls --save calls
    sha256sum --quiet --check sums
    [[ ! -e plan.XLSX ]] || fail "a refused run wrote a file"
}

test_a_native_network_is_updated_in_place() {
    files
    run 0 eval links.csv --demands flows.csv --save net.json
    run 0 size net.json --max-utilization 50% --save net.json
    mentions net.json '"capacity": "80 Mb/s"'
}

test_side_files_of_other_origin_are_spared() {
    files
    echo mine >net-flows.csv
    refused 'would replace net-flows.csv' convert links.csv --demands flows.csv --save net.csv
    [[ $(<net-flows.csv) == mine && ! -e net.csv ]] || fail "a refused run wrote a file"
    rm net-flows.csv
    run 0 convert links.csv --demands flows.csv --save net.csv
    run 0 convert links.csv --demands flows.csv --save net.csv
    mentions stdout 'nothing lost'
}

test_flows_pasted_twice() {
    files
    printf 'Oslo,Stavanger,30\n' >>flows.csv
    read_as links.csv --demands flows.csv
    mentions warnings 'are added up (1, such as "Oslo" to "Stavanger")'
    printf 'Oslo,Stavanger,40\n' >>flows.csv
    read_as links.csv --demands flows.csv
    mentions warnings 'flows.csv:4: the row repeats' '(1 such'
}

test_multiples_in_a_heading() {
    local heading
    for heading in 'Circuits (E1)' 'Trunks (x30)' 'Circuits [T1s]' 'Lines (10G)'; do
        printf 'From,To,%s\nA,B,4\n' "$heading" >links.csv
        refused 'multiply the numbers out' eval links.csv
    done
    # shellcheck disable=SC2016 # these are dollars
    for heading in 'Setup cost ($k)' 'Price per Mb/s ($000)' 'Setup cost (kEUR)' \
        'Price per Mb/s (k€)' 'Cost per trunk (per E1)'; do
        printf 'From,To,%s\nA,B,4\n' "$heading" >links.csv
        read_as links.csv
        mentions warnings 'prices are read as they stand'
    done
    for heading in 'Trunks (2026)' 'Trunks (installed)' 'Channels (64k)' 'Setup cost (SEK)' \
        'Cost ($/Mb/s/m)' 'Price (per Gb/s)'; do
        printf 'From,To,%s\nA,B,4\n' "$heading" >links.csv
        is_quiet links.csv
    done
}

test_half_a_per_cent_without_its_sign() {
    printf 'From,To,Trunks\nA,B,30\n' >links.csv
    printf 'From,To,Erlangs,Max blocking\nA,B,20,0.5\n' >flows.csv
    read_as links.csv --demands flows.csv
    mentions warnings 'flows.csv:2' 'add (%)'
    printf 'From,To,Erlangs,Max blocking (%%)\nA,B,20,0.5\n' >flows.csv
    is_quiet links.csv --demands flows.csv
    printf 'From,To,Erlangs,Max blocking\nA,B,20,0.05\nB,A,1,50%%\n' >flows.csv
    is_quiet links.csv --demands flows.csv
    read_as links.csv --demands flows.csv --max-blocking 0.5
    mentions warnings 'read as 50%: if you meant 0.5%'
    run 0 erlang b --load 20 --blocking 0.1 --format json
    holds '.warnings[0] | contains("if you meant 0.1%")'
    printf 'load,blocking\n20,0.5\n' >rows.csv
    run 0 erlang b --input rows.csv --format json
    holds '.warnings[0] | contains("add \"(%)\"")'
    printf 'load,blocking (%%)\n20,20\n' >rows.csv
    run 0 erlang b --input rows.csv --format json
    holds '.warnings == []'
}

test_an_increase_is_not_taken_for_a_value() {
    files
    refused '1.2 for +20%' eval links.csv --demands flows.csv --scale +20%
    refused '1.2 for +20%' whatif links.csv --demands flows.csv --scale 1,+50%
    refused 'the new value' whatif links.csv --demands flows.csv --set Oslo-Bergen.capacity=+10M
    refused 'the new value' whatif links.csv --demands flows.csv --set Oslo-to-Stavanger.rate=+1M
    run 0 whatif links.csv --demands flows.csv --set Oslo-Bergen.note=+1 --growth +20% --years 1
}

test_a_missing_weight_among_others() {
    printf 'From,To,Metric\nA,B,10\nB,C,\nA,C,20\n' >links.csv
    read_as links.csv
    mentions warnings 'links.csv:3: a link without a weight has 1' 'up to 20'
    printf 'From,To,Metric\nA,B,10\nB,C,1\nA,C,20\n' >links.csv
    is_quiet links.csv
    run 0 whatif links.csv --uniform 1M --add-link from=A,to=c --format json
    holds '.warnings | any(contains("give weight=")) and any(contains("did you mean \"C\""))'
    run 0 whatif links.csv --uniform 1M --add-link from=A,to=C,weight=1 --format json
    holds '.warnings | all(contains("weight") | not)'
}

test_packets_and_calls_in_two_files() {
    printf 'From,To,Capacity (Mb/s),Trunks\nA,B,100,50\n' >links.csv
    printf 'From,To,Mbps\nA,B,10\n' >data.csv
    printf 'From,To,Erlangs\nA,B,28\n' >voice.csv
    run 0 size links.csv --demands data.csv --demands voice.csv --max-blocking 1% \
        --max-utilization 70% --format json
    holds '.warnings | any(contains("in one table")) and all(contains("no effect") | not)'
    refused 'if they are calls' size links.csv --demands data.csv --max-blocking 1%
}

test_a_circuit_id_names_its_link() {
    printf 'From,To,Circuit ID\nA,B,C-7\n' >links.csv
    run 0 whatif links.csv --uniform 1M --set C-7.capacity=1G --format json
    holds '[.changes[].id] == ["A-B"]'
}

test_bare_delays_that_look_like_milliseconds() {
    files
    printf 'from,to,rate,Max latency\nOslo,Bergen,1,20\nBergen,Oslo,1,30\n' >slow.csv
    read_as links.csv --demands slow.csv --mean-delay 5
    mentions warnings 'slow.csv:2: column "Max latency": 20' '(ms)' '--mean-delay 5' 5ms
    holds '.warnings | length == 2'
    mentions saved.json '"max_delay": "20 s"' '"mean_delay": "5 s"'
    mv saved.json net.json
    is_quiet net.json --max-delay 0.02 --max-mean-wait 20 --mean-delay 5s
    printf 'from,to,delay\nA,B,0.5\n' >slow.csv
    read_as slow.csv
    mentions warnings '0.5 has no unit'
    printf 'from,to,delay (s)\nA,B,2\n' >slow.csv
    is_quiet slow.csv
    echo '{"netdim": 1, "links": [{"from": "A", "to": "B", "delay": 4}, {"from": "B", "to": "C", "delay": 5}]}' >net.json
    read_as net.json
    holds '.warnings | length == 1 and (.[0] | contains("write 4ms"))'
}

test_bare_rates_in_options() {
    files
    read_as links.csv --capacity 100 --uniform 5
    mentions warnings '--capacity: 100 has no unit' 100Mb/s '--uniform: 5'
    mentions saved.json '"capacity": 100' '"rate": 5'
    read_as links.csv --gravity 2000000 --unit Mb/s
    mentions warnings '--unit is for files' 2000000Mb/s
    is_quiet links.csv --capacity 1e9 --uniform 5k
    run 1 whatif links.csv --demands flows.csv --set Oslo-Bergen.capacity=200 --format json
    mentions stdout 'write 200Mb/s'
    printf 'from,to,modules\nA,B,10@5\n' >links.csv
    read_as links.csv
    mentions warnings 'modules: 10 has no unit'
}

test_an_overridden_unit() {
    files
    printf 'Gb/s,Bergen\nOslo,1\n' >matrix.csv
    read_as links.csv --demands matrix.csv --unit kb/s
    mentions warnings 'links.csv, "Capacity (Mb/s)"' 'matrix.csv, "Gb/s"' 'leave --unit out'
    mentions saved.json '"capacity": "100 kb/s"' '"rate": "1 kb/s"'
    read_as links.csv --demands matrix.csv --unit erlang
    holds '.warnings | length == 2'
    is_quiet links.csv --demands flows.csv --unit Mbps
    echo 'graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 capacity_gbps 2 ] ]' >net.gml
    read_as net.gml --unit Mb/s
    mentions warnings 'overrides the unit in net.gml'
    printf 'META ( unit = GBITPERSEC )\nNODES ( A B )\nLINKS ( L ( A B ) 1 0 0 0 ( ) )\n' >net.txt
    read_as net.txt --unit Mb/s
    mentions warnings overrides
}

test_a_type_of_line_is_no_circuit() {
    printf 'From,To,Circuit\nA,B,E1\nB,C,E1\nC,A,fibre\n' >links.csv
    read_as links.csv
    mentions warnings '"E1"' srlg
    cp saved.json stdout
    holds 'all(.links[]; has("circuit") | not)'
    printf 'From,To,Circuit,Mode\nA,B,7,one-way\nB,A,7,one-way\nB,C,8,\n' >links.csv
    is_quiet links.csv
    cp saved.json stdout
    holds '[.links[].circuit] == ["7", "7", "8"]'
    printf 'From,To,Mode\nA,B,single-mode\n' >links.csv
    refused 'rename it' eval links.csv
}

test_a_misspelt_node() {
    local name
    for name in Bergn Bregen Bérgen 'Bergen DC'; do
        printf 'from,to\nOslo,Bergen\n%s,Stavanger\n' "$name" >links.csv
        read_as links.csv
        mentions warnings "\"$name\"" '"Bergen"' 'no path between them'
    done
    printf 'from,to\nOslo,Bergen\nBergen,Stavanger\nStavangar,Oslo\n' >links.csv
    read_as links.csv
    mentions warnings '"Stavanger" and "Stavangar"' 'only one link'
    printf 'id,name\nOslo\nBergen\nStavanger\nStavangar\n' >nodes.csv
    read_as links.csv --nodes nodes.csv
    holds 'all(.warnings[]; contains("spell") | not)'
    printf '%s\n' from,to Site1,Site2 Site3,Site4 'Site A,Hub' 'Site B,Hub' CoreA,Hub CoreB,Hub LON,LAN \
        'Paris,Paris DC' >links.csv
    is_quiet links.csv
    echo '{"netdim": 1, "links": [{"from": "Oslo", "to": "Bergen"}, {"from": "bergen", "to": "Voss"}]}' >net.json
    read_as net.json
    mentions warnings '"bergen"'
}

test_a_table_in_the_wrong_place() {
    files
    printf ',OSL,BGO\nOSL,,4\nBGO,3,-\n' >matrix.csv
    refused '--demands flows.csv' size links.csv flows.csv
    refused 'square matrix: give traffic with --demands' eval matrix.csv
    refused '("OSL", "BGO") are not the network'"'"'s nodes ("Oslo"' eval links.csv --demands matrix.csv
    printf 'Speed,Price\n1G,5\n' >table.csv
    refused --catalogue eval table.csv
    printf 'Links\nVon,Nach,Mb/s\nA,B,5\n' >table.csv
    refused 'line 2 has "Von", "Nach"' eval table.csv
    printf 'Source,Peer\nA,B\n' >table.csv
    refused '--column to=HEADING' eval table.csv
    printf 'from,to,time,duration\n100,200,09:30:00,60\n' >table.csv
    refused 'netdim traffic' eval table.csv
    printf '"",5550100,2026-03-02 09:30:00,60\n' >table.csv
    refused 'netdim traffic' eval links.csv --demands table.csv
}

test_a_file_of_the_wrong_kind() {
    local format
    files
    for format in json csv xlsx; do
        run 0 eval links.csv --demands flows.csv --output "result.$format"
        refused 'is a result' eval "result.$format"
    done
    run 0 eval links.csv --output result.html
    refused 'web page' eval links.csv --demands result.html
    refused 'netdim batch' eval "$SOURCE_DIR/topologies/growth-study.json"
    refused --catalogue eval "$SOURCE_DIR/data/catalogues/e1.json"
    refused 'it is a network' eval links.csv --catalogue "$SOURCE_DIR/topologies/offices.json"
    printf '%%PDF-1.7\n' >file
    refused 'a PDF' eval file
    printf '\xd0\xcf\x11\xe0\xa1\xb1' >file
    refused 'old .xls' eval file
    printf 'PK\x03\x04%26smimetypeapplication/vnd.oasis.opendocument.spreadsheet' '' >file
    refused .ods eval links.csv --demands file
}

test_sndlib_meta_on_one_line() {
    local meta
    for meta in '( unit = GBITPERSEC )' '(origin = lab (east) unit=GBITPERSEC)' \
        '(\n origin = a) unit = b\n unit = GBITPERSEC )'; do
        printf 'META %b\nNODES ( A B )\nLINKS ( L ( A B ) 2 0 0 0 ( ) )\n' "$meta" >net.txt
        is_quiet net.txt
        mentions saved.json '"capacity": "2 Gb/s"'
    done
}

test_unit_erlang_drops_the_prices_of_a_graph() {
    echo 'graph [ node [ id 0 ] node [ id 1 ]
          edge [ source 0 target 1 capacity 24 setup_cost 100 modules "1G@5" ] ]' >net.gml
    is_quiet net.gml --unit erlang
    cp saved.json stdout
    holds '.links[0] | del(.id, .from, .to) == {trunks: 24}'
}

run_tests
