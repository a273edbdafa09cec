#!/bin/bash
# One shared-risk group under many spellings, and several in one cell.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# triangle CELL CELL: the groups of the only two links at A.
triangle() {
    printf 'from,to,capacity,srlg\nA,B,100,"%s"\nA,C,100,"%s"\nC,B,100,\n' "$1" "$2" >links.csv
}

# loses RATE FILE: the most that one group's failure leaves without a path.
loses() {
    printf 'from,to,rate\nA,B,40\n' >flows.csv
    run $(($1 > 0)) whatif "$2" --demands flows.csv --fail-each srlg --format json
    holds ".summary.unrouted_bps == $1"
}

test_spellings_and_separators() {
    local cell
    for cell in duct-7 DUCT_7 duct7 'Duct  07' 'Ｄｕｃｔ ７' 'x, duct 7' 'duct 7;x;' 'x|Duct 7' \
        'x / duct 7' 'duct 7/x' $'x\r\nduct 7' "['x', 'duct 7']" 'x，duct 7'; do
        triangle 'Duct 7' "$cell"
        loses 40000000 links.csv
    done
    for cell in 101.0 '7 101' 7/101; do
        triangle 101 "$cell"
        loses 40000000 links.csv
    done
    triangle Ærø ærø
    run 1 whatif links.csv --demands flows.csv --fail ÆRØ
}

test_other_names_stay_apart() {
    local pair
    for pair in '1-12=11-2' 'ge-0/0/1=ge-0/0/2' 'x;n/a=y;n/a' 'x;None=y;None' 'duct 10=duct 100'; do
        triangle "${pair%=*}" "${pair#*=}"
        loses 0 links.csv
    done
}

test_what_may_be_a_list_is_named() {
    triangle duct 'bridge + duct'
    loses 0 links.csv
    holds '.warnings | any(contains("does not fail with \"duct\""))'
}

test_other_formats() {
    echo '{"netdim": 1, "links": [{"from": "A", "to": "B", "capacity": "1G", "srlg": ["Duct 7"]},
        {"from": "A", "to": "B", "capacity": "1G", "srlg": "x, DUCT_7"}]}' >net.json
    loses 40000000 net.json
    echo 'graph [ node [ id 0 label "A" ] node [ id 1 label "B" ]
        edge [ source 0 target 1 capacity 100 srlg "Duct 7" ]
        edge [ source 0 target 1 capacity 100 srlg "x|duct-7" ] ]' >net.gml
    loses 40000000 net.gml
}

run_tests
