#!/bin/bash
# Graphs as NetworkX writes them, in JSON, GML and GraphML.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# pair MULTIGRAPH EDGES [GRAPH]
pair() {
    cat >net.json <<EOF
{"directed": false, "multigraph": $1, "graph": {${3-}}, "nodes": [{"id": "a"}, {"id": "b"}],
 "edges": [$2]}
EOF
}

ENDS='"source": "a", "target": "b"'

# Some of them lie across the ends of the pieces in which a file is read.
test_long_ids_stay_apart() {
    local base=1844674407370955
    {
        printf '%s\n' '{"graph": {"name": "NaN \" 12345678901234567890 \\"}, "nodes": ['
        seq -f "{\"id\": $base%04g}," 1 3999
        echo "{\"id\": [-${base}0001, 0]}], \"links\": ["
        paste -d ' ' <(seq -f "{\"source\": $base%04g," 1 3998) <(seq -f "\"target\": $base%04g}," 2 3999)
        echo "{\"source\": ${base}0001, \"target\": [-${base}0001, 0]}]}"
    } >net.json
    run 0 eval net.json --format json
    holds ".summary.nodes == 4000 and any(.links[]; .from == \"${base}3998\" and .to == \"${base}3999\")"
}

test_nan_is_absent_and_infinity_is_no_limit() {
    pair false "{$ENDS, \"capacity\": Infinity, \"delay\": NaN, \"srlg\": NaN, \"x\": -Infinity}"
    echo 'graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 capacity +INF delay NAN ] ]' >net.gml
    cat >net.graphml <<'EOF'
<graphml><key id="d0" for="edge" attr.name="capacity" attr.type="double"/>
<graph edgedefault="undirected"><node id="a"/><node id="b"/>
<edge source="a" target="b"><data key="d0">inf</data></edge></graph></graphml>
EOF
    local file
    for file in net.json net.gml net.graphml; do
        run 0 eval "$file" --uniform 1G --format json
        holds '.summary.max_utilization < 1e-6 and (.assumptions | any(test("unlimited capacity")))'
    done
    pair false "{$ENDS, \"capacity\": -Infinity}"
    run 2 eval net.json
    mentions stderr net.json:2 capacity
}

test_only_a_multigraph_has_parallel_edges() {
    local back='"source": "b", "target": "a"'
    pair true "{$ENDS, \"capacity\": 10, \"key\": 0}, {$ENDS, \"capacity\": 10, \"key\": 1}"
    run 0 eval net.json --uniform 4M --format json
    holds '.summary.max_utilization == 0.2'
    pair false "{$ENDS, \"capacity\": 10}, {$back, \"capacity\": 10}"
    run 0 eval net.json --uniform 4M --format json
    holds '.summary.max_utilization == 0.4 and (.warnings | any(test("count once: 1")))'
    run 0 eval net.json --uniform 4M --link-mode one-way --format json
    holds '.summary.max_utilization == 0.4 and .summary.unrouted == 0'
    pair false "{$ENDS, \"capacity\": 10}, {$back, \"capacity\": 20}"
    run 2 eval net.json
    mentions stderr net.json:2 multigraph
}

test_a_way_back_in_an_undirected_graph_is_questioned() {
    echo 'graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] edge [ source 1 target 0 ] ]' >net.gml
    run 0 eval net.gml --format json
    holds '.warnings | any(test("the other way.*--link-mode one-way"))'
    run 0 eval net.gml --link-mode one-way --format json
    holds '.warnings | any(test("the other way")) | not'
}

test_a_native_file_must_quote_long_ids() {
    echo '{"netdim": 1, "links": [{"from": 9007199254740993, "to": 1}]}' >net.json
    run 2 eval net.json
    mentions stderr 'put it in quotes'
}

test_defaults_that_came_from_graphml_apply() {
    pair false "{$ENDS}" '"node_default": {}, "edge_default": {"capacity": 8}'
    echo 'graph [ edge_default [ capacity 8 ] node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] ]' >net.gml
    local file
    for file in net.json net.gml; do
        run 0 eval "$file" --uniform 4M --format json
        holds '.summary.max_utilization == 0.5'
    done
}

test_risk_groups_come_as_python_prints_lists() {
    pair true "{$ENDS, \"SRLG\": [\"duct\"]}, {$ENDS, \"srlg\": \"['duct', 7]\"}, {$ENDS, \"srlg\": \"[]\"},
        {$ENDS, \"risk_group\": \"('duct',)\"}"
    run 0 eval net.json --save saved.json
    cp saved.json stdout
    holds '[.links[].srlg] == [["duct"], ["duct", "7"], null, ["duct"]]'
}

test_attributes_that_could_change_the_answer_give_a_warning() {
    pair false "{$ENDS, \"capacity\": 10, \"bandwidth\": 1, \"isisMetric\": 5, \"colour\": 1, \"group\": 2}"
    run 0 eval net.json --format json
    holds '.warnings | any(test("the answer: isisMetric;")) and any(test("capacity.*bandwidth"))'
    pair false "{$ENDS, \"capacity\": 10, \"bandwidth\": 10.0, \"colour\": 1}"
    run 0 eval net.json --uniform 1M --format json
    holds '.warnings == []'
}

run_tests
