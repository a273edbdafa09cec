#!/bin/bash
# Spreadsheets as planners write them: formats of cells, prices, and several sheets.
# shellcheck disable=SC2016 # the dollars in single quotes are money

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# book FILE SHEETS: see xlsx_make.py.
book() {
    run_python "$SOURCE_DIR/tests/cli/xlsx_make.py" "$1" <<<"$2"
}

# saved ARGUMENT...: puts the network, as it was read, into stdout.
saved() {
    run 0 convert "$@" --save saved.json --format json
    holds '.warnings == []'
    cp saved.json stdout
}

test_a_cell_is_read_as_its_format_shows_it() {
    book net.xlsx '{
      "Links": [["From", "To", "Capacity", "Max utilization (%)", "Delay", "Setup cost"],
                ["A", "B", [10, "0\" Gb/s\""], [0.8, "0%"], [2, "0.0\\ \\m\\s"], [1200, "[$$-409]#,##0"]],
                ["B", "C", [2e7, "0.0,,\" Mb/s\""], 70, "3 ms", [12000, "0,\"k\""]],
                ["C", "D", [5, "#,##0_);[Red](#,##0)"], [60, "0\"%\""], "4 ms", [9, "0.00\\ \"€\""]]],
      "Calls": [["From", "To", "Erlangs", "GoS (%)"], ["A", "B", 1, [0.07, "0.00%"]],
                ["A", "C", 1, [0.005, "0.0%"]], ["A", "D", 1, 2]]}'
    saved net.xlsx
    holds '[.links[] | [.capacity, .max_utilization, .delay, .setup_cost]] ==
           [["10 Gb/s", "80%", "2 ms", 1200], ["20 Mb/s", "70%", "3 ms", 12000], ["5 Mb/s", "60%", "4 ms", 9]]'
    holds '[.flows[].max_blocking] == ["7%", "0.5%", "2%"]'
}

test_prices_may_have_a_currency() {
    local cell
    for cell in '"$1,200"' '1 200 €' '"€1,200"' '"1.200,00 EUR"' '"kr 1200,-"' '£1200.00' "CHF 1'200.-"; do
        printf 'from,to,setup cost\nA,B,%s\n' "$cell" >links.csv
        saved links.csv
        holds '.links[0].setup_cost == 1200'
    done
    printf 'from;to;setup cost\nA;B;1.200 €\nB;C;€ 7,50\n' >links.csv
    saved links.csv
    holds '[.links[].setup_cost] == [1200, 7.5]'
    printf 'from,to,setup cost\nA,B,1.200 €\n' >links.csv
    run 2 eval links.csv
    mentions stderr --decimal
    printf 'from,to,setup cost\nA,B,$5\nB,C,6 USD\nC,D,5 €\n' >links.csv
    run 2 eval links.csv
    mentions stderr links.csv:4 'one currency'
    printf 'from,to,capacity\nA,B,$5\n' >links.csv
    run 2 eval links.csv
}

test_a_heading_says_what_a_price_is_for() {
    local heading
    for heading in 'Price per Mb/s:3000' 'Cost (€/Mbps/month):3000' 'Monthly cost per Gb/s ($):3' \
        'cost_per_mbps:3000'; do
        printf 'from,to,%s,Price/trunk\nA,B,3000,7\n' "${heading%:*}" >links.csv
        saved links.csv
        holds ".links[0] | .cost_per_mbps == ${heading#*:} and .cost_per_trunk == 7"
    done
    printf 'from,to,Monthly cost\nA,B,3000\n' >links.csv
    run 0 eval links.csv --format json
    mentions stdout 'cost per Mb/s' weight
}

test_a_catalogue_may_be_a_table() {
    printf 'from,to,km\nA,B,10\n' >links.csv
    printf '%s\n' 'Tariff 2027' 'Product,Speed (Gb/s),Channels,Price USD,Price per km' \
        'GE,1,,"$1,200",2' 'FE,100 Mb/s,,$300,' 'E1,,30,$60,3' >prices.csv
    saved links.csv --catalogue prices.csv
    holds '.links[0] | .trunk_step == 30 and .cost_per_trunk == 3 and .modules ==
           [{capacity: "1 Gb/s", cost: 1220, name: "GE"}, {capacity: "100 Mb/s", cost: 300, name: "FE"}]'
    printf 'name,capacity,cost\nGE,1G,\n' >prices.csv
    run 2 eval links.csv --catalogue prices.csv
    mentions stderr prices.csv:2 'no cost'
    printf 'trunks,cost\n24,1\n30,2\n' >prices.csv
    run 2 eval links.csv --catalogue prices.csv
    mentions stderr prices.csv:3 'one span'
    run 2 eval links.csv --catalogue links.csv
    mentions stderr name,capacity,cost
}

test_a_catalogue_may_be_a_sheet() {
    book net.xlsx '{"Links": [["From", "To"], ["A", "B"]], "Traffic": [["From", "To", "Mb/s"], ["A", "B", 150]],
                    "Prices": [["Mb/s", "Price"], [100, 7], [1000, 20]]}'
    run 0 size net.xlsx --catalogue net.xlsx --max-utilization 80% --format json
    holds '.summary.cost == 14 and .warnings == []'
    run 0 size net.xlsx --max-utilization 80% --format json
    mentions stdout '[Prices] is not read' --catalogue
}

# One erlang on two trunks is blocked a fifth of the time.
test_one_sheet_of_calls_goes_with_each_sheet_of_packets() {
    book net.xlsx '{"Links": [["From", "To", "Mb/s", "Trunks"], ["A", "B", 100, 2]],
                    "Erlangs": [[null, "A", "B"], ["A", null, 1]],
                    "2027": [["From", "To", "Rate"], ["A", "B", 40]],
                    "2028": [["From", "To", "Rate"], ["A", "B", 70]]}'
    run 0 eval net.xlsx --format json
    holds '.summary | .max_utilization == 0.4 and (.max_blocking | near(0.2; 1e-9))'
    saved net.xlsx
    holds '[.flows_name, .matrices[].name] == ["2027", "2028"] and
           [.matrices[0].flows[] | .rate // .erlangs] == ["70 Mb/s", 1]'
}

# Erlang B tables: 10 E need 18 trunks for 1%.
test_packets_and_calls_may_have_links_of_their_own() {
    book net.xlsx '{"IP": [["From", "To", "Capacity"], ["A", "B", 1], ["B", "C", 1]],
                    "TDM": [["From", "To", "Trunks"], ["C", "A", 2]],
                    "Data": [["From", "To", "Rate"], ["A", "C", 40]],
                    "Voice": [["From", "To", "Erlangs"], ["A", "C", 10]]}'
    run 0 size net.xlsx --max-blocking 1% --max-utilization 50% --save plan.json
    cp plan.json stdout
    holds '[.links[] | [.capacity, .trunks]] == [["80 Mb/s", 0], ["80 Mb/s", 0], [0, 18]]'
}

test_a_sheet_is_chosen_in_the_workbook_of_demands() {
    book links.xlsx '{"Links": [["From", "To"], ["A", "B"]]}'
    book traffic.xlsx '{"2027": [["Gb/s", "B"], ["A", 1]], "2028": [["Gb/s", "B"], ["A", 2]]}'
    saved links.xlsx --demands traffic.xlsx --sheet 2028
    holds '[.flows[].rate] == ["2 Gb/s"]'
    run 2 eval links.xlsx --demands traffic.xlsx --sheet 2029
    run 2 eval traffic.xlsx
    mentions stderr 'traffic.xlsx[2027]' --demands
}

test_a_row_may_have_both_packets_and_calls() {
    printf 'from,to\nA,B\n' >links.csv
    printf '%s\n' 'id,from,to,Data (Mb/s),Voice (Erl),max delay,GoS,paths' 'x,A,B,5,3,9 ms,1%,A-B' \
        'y,B,A,0,4,9 ms,2%,' >flows.csv
    saved links.csv --demands flows.csv
    holds '[.flows[] | [.id, .rate // .erlangs, .max_delay // .max_blocking, (.paths | length)]] ==
           [["x", "5 Mb/s", "9 ms", 1], ["x#2", 3, "1%", 1], ["y#2", 4, "2%", 0]]'
}

test_a_column_parts_flows_into_matrices() {
    printf 'from,to\nA,B\n' >links.csv
    printf '%s\n' matrix,id,from,to,rate,priority day,a,A,B,1,1 night,a,A,B,2,2 day,b,B,A,3,2 >flows.csv
    saved links.csv --demands flows.csv
    holds '.flows_name == "day" and [.flows[] | [.rate, .priority]] == [["1 Mb/s", null], ["3 Mb/s", 2]] and
           [.matrices[] | [.name, .flows[].rate]] == [["night", "2 Mb/s"]]'
    echo ,c,A,B,1 >>flows.csv
    run 2 eval links.csv --demands flows.csv
    mentions stderr flows.csv:5 empty
}

test_a_corner_or_a_title_gives_the_unit() {
    local pair
    printf 'from,to\nA,B\n' >links.csv
    for pair in 'E:2' 'Load (E):2' 'Gb/s (busy hour):"2 Gb/s"' 'kbps from/to:"2 kb/s"' 'Gb:"2 Gb/s"' \
        'Traffic 2027 Gbps\n:"2 Gb/s"' 'The 100 Gb/s ring\n:"2 Mb/s"' 'Plan E:"2 Mb/s"'; do
        printf '%b,A,B\nA,,2\n' "${pair%:*}" >matrix.csv
        saved links.csv --demands matrix.csv
        holds ".flows[0] | (.rate // .erlangs) == ${pair#*:}"
    done
    for pair in GB/day 'Gb/month' 'Calls (minutes)'; do
        printf '%s,A,B\nA,,2\n' "$pair" >matrix.csv
        run 2 eval links.csv --demands matrix.csv
        mentions stderr matrix.csv:1 'no unit of traffic'
    done
}

# Each link's busier direction at 80%, times its price.
test_the_example_is_sized() {
    run 0 size "$SOURCE_DIR/topologies/sites.csv" --demands "$SOURCE_DIR/topologies/sites-traffic.csv" \
        --max-utilization 80% --format json
    holds '.warnings == [] and (.summary.cost | near((120 * 3 + 260 * 2.4 + 300 * 3.6 + 40 * 3 + 100 * 2.4 +
           100 * 2 + 40 * 5 + 80 * 4.5) / 0.8; 1e-9))'
}

run_tests
