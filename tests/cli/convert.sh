#!/bin/bash
# netdim convert: the files that it writes, and its account of what they lack.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

make_network() {
    cat >net.json <<'END'
{ "netdim": 1, "targets": {"max_delay": "9 ms"},
  "nodes": [{"id": "New York", "lat": 40.7, "lon": -74}, {"id": "New_York"}, {"id": "=1+1"}],
  "links": [{"id": "a", "from": "New York", "to": "New_York", "capacity": "10G", "weight": 2,
             "srlg": ["duct", "bridge"], "modules": [{"capacity": "10G", "cost": 7}]},
            {"id": "b+", "from": "New_York", "to": "=1+1", "capacity": 1234567.891234, "weight": 3,
             "mode": "one-way", "name": "<b>\"x\" &amp; \\N"}],
  "flows": [{"from": "New York", "to": "New_York", "rate": "1M", "paths": [{"links": ["a"]}]},
            {"from": "New_York", "to": "=1+1", "erlangs": 2, "paths": [{"links": ["b+"]}]}] }
END
}

# lost ITEM:KEY:COUNT...
lost() {
    diff <(printf '%s\n' "$@") <(jq -r '.lost[] | "\(.item):\(.key // ""):\(.count)"' stdout)
}

test_csv_lists() {
    make_network
    run 0 convert net.json --save out.csv --format json
    lost flow:paths:1 targets:max_delay:1
    mentions out.csv id,from,to,capacity,weight,mode,srlg,modules,name \
        'a,New York,New_York,10 Gb/s,2,,"duct;bridge",10 Gb/s@7,' \
        "b+,New_York,'=1+1,1234567.891234 b/s,3,one-way"
    mentions out-nodes.csv 'New York,40.7,-74'
    mentions out-flows.csv id,from,to,rate,erlangs,paths ',New York,New_York,1 Mb/s,,a'
}

test_csv_lists_read_back() {
    make_network
    jq 'del(.targets, .flows[1].paths)' net.json >held.json
    run 0 convert held.json --save out.csv --format json
    holds .summary.complete
    run 0 convert held.json --save before.json
    run 0 convert out.csv --nodes out-nodes.csv --demands out-flows.csv --save after.json
    diff before.json <(grep -v flows_name after.json)
}

test_a_stream_takes_the_links_alone() {
    make_network
    run 0 convert net.json --save - --to csv --output result.json
    mentions stdout id,from,to,capacity
    mv result.json stdout
    lost node::3 flow::2 targets:max_delay:1
}

test_graphml_keeps_text_as_text() {
    make_network
    run 0 convert net.json --save out.graphml --format json
    lost flow::2 targets:max_delay:1
    mentions out.graphml '>&lt;b&gt;&quot;x&quot; &amp;amp; \N<' '>10 Gb/s<' '<edge id="b+"'
}

test_graphviz_keeps_text_as_text() {
    make_network
    run 0 convert net.json --save out.gv --format json
    lost link:weight:2 link:srlg:1 link:modules:1 flow::2 targets:max_delay:1
    mentions out.gv 'n2 -- n3 [label="b+\n1234567.891234 b/s\n<b>\"x\" &amp;amp; \\N", dir=forward]'
}

test_sndlib_gets_safe_and_distinct_ids() {
    make_network
    run 0 convert net.json --save out.txt --format json
    holds '[.renamed[].new_id] == ["New_York_2", "_1_1", "b_"] and (.summary.complete | not)'
    lost link:weight:2 link:mode:1 link:srlg:1 link:name:1 flow::1 flow:paths:1 targets:max_delay:1
    mentions stdout '1 link without modules will read as fixed'
    mentions out.txt 'a ( New_York_2 New_York ) 10000 0 0 0 ( 10000 7 )'
}

test_options_apply_and_json_loses_nothing() {
    make_network
    run 0 convert net.json --scale 3 --save out.json --format json
    holds '.summary.complete and .lost == [] and .warnings == []'
    mentions out.json '"rate": "3 Mb/s"'
}

test_no_input_is_overwritten() {
    make_network
    cp net.json out-flows.csv
    run 2 convert out-flows.csv --save out.csv
    mentions stderr 'would overwrite out-flows.csv'
    run 2 convert net.json --demands out-flows.csv --save out.csv
    run 2 convert net.json --save net.json --to dot
    run 2 convert net.json --save new.csv --output new-nodes.csv
    mkdir new-flows.csv
    run 2 convert net.json --save new.csv
    cmp net.json out-flows.csv
    [[ ! -e out.csv && ! -e new.csv ]] || fail "a refused run wrote a file"
}

test_the_format_must_be_known() {
    make_network
    run 2 convert net.json
    mentions stderr --save
    run 2 convert net.json --save out.pdf
    mentions stderr --to
}

run_tests
