#!/bin/bash
# Classes of service: their keys, their table, and the files that hold them.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# So fast that a delay is its propagation, to a thousandth.
make_ring() {
    cat >ring.json <<'END'
{ "netdim": 1,
  "targets": {"max_delay": "30ms"},
  "classes": [{"id": "voice", "packet_size": 200, "max_delay": "8ms"},
              {"id": "best-effort", "priority": 2}],
  "links": [{"id": "AB", "from": "A", "to": "B", "capacity": "100G", "delay": "5ms"},
            {"id": "AC", "from": "A", "to": "C", "capacity": "100G", "delay": "4ms"},
            {"id": "BC", "from": "B", "to": "C", "capacity": "100G", "delay": "6ms"}],
  "flows": [{"id": "v", "from": "A", "to": "B", "rate": "1G", "class": "voice"},
            {"id": "w", "from": "A", "to": "C", "rate": "2G", "max_delay": "12ms", "class": "voice"},
            {"id": "d", "from": "B", "to": "C", "rate": "5G", "class": "best-effort", "priority": 1},
            {"id": "x", "from": "C", "to": "A", "rate": "1G"}] }
END
}

test_a_flow_beats_its_class_which_beats_the_network() {
    make_ring
    run 0 eval ring.json --format json
    holds '[.flows[] | [.class, .target_delay_s]] ==
           [["voice", 0.008], ["voice", 0.012], ["best-effort", 0.03], [null, 0.03]]'
    holds '.classes[0] | .id == "voice" and .flows == 2 and .offered_bps == 3e9 and .missed == 0 and
           .target_delay_s == 0.008 and .worst_flow == "v" and (.worst_delay_s | near(0.005; 1e-3))'
    run 1 eval ring.json --class voice.max_delay=3ms --format json
    holds '[.flows[].status] == ["missed", "ok", "ok", "ok"] and [.classes[].missed] == [1, 0]'
    run 0 eval ring.json --class voice.max_delay= --format json
    holds '[.flows[].target_delay_s] == [0.03, 0.012, 0.03, 0.03]'
}

test_the_priority_of_a_class_is_served() {
    cat >line.json <<'END'
{ "netdim": 1, "links": [{"from": "A", "to": "B", "capacity": 8000}],
  "flows": [{"from": "A", "to": "B", "rate": 2000, "class": "gold"},
            {"from": "A", "to": "B", "rate": 4000, "class": "lead"}],
  "classes": [{"id": "gold"}, {"id": "lead", "priority": 2}] }
END
    # Cobham: a service of 1 s leaves a residue of 0.75 s, over 0.75, or over 0.75 * 0.25.
    run 0 eval line.json --format json
    holds '(.classes[0].worst_delay_s | near(2; 1e-12)) and (.classes[1].worst_delay_s | near(5; 1e-12))'
    run 0 simulate line.json --precision 3% --format json
    holds '(.classes[0].worst_delay_s | near(2; 0.1)) and (.classes[1].worst_delay_s | near(5; 0.1))'
}

test_whatif_gives_the_worst_case_and_takes_changes() {
    make_ring
    run 1 whatif ring.json --fail-each link --format json
    holds '.classes[0] | .status == "missed" and .missed == 1 and .worst_flow == "v" and
           .worst_scenario == "link AB" and (.worst_delay_s | near(0.011; 1e-3))'
    run 1 whatif ring.json --fail-each link --failure-max-delay 50ms --format json
    holds '[.classes[].target_delay_s] == [0.008, 0.05]'
    run 0 whatif ring.json --fail-each link --set voice.max_delay=20ms --format json
    holds '.summary.before_failing == 1 and (.changes[0] | .kind == "class" and .before == "8 ms")'
    run 0 whatif ring.json --set x.class=voice --set v.class= --set w.max_delay= \
        --add-flow id=n,from=B,to=A,rate=1G,class=voice --format json
    holds '[.flows[].target_delay_s] == [0.03, 0.008, 0.03, 0.008, 0.008] and .classes[0].flows == 3'
}

test_calls_are_sized_by_their_class() {
    printf 'from,to\nA,B\nB,C\n' >links.csv
    printf 'from,to,erlangs,Service class\nA,B,10,Emergency\nB,C,10,public\n' >calls.csv
    # By the Erlang B table, 10 E need 21 trunks for 0.1%, and 17 for 2%.
    run 0 size links.csv --demands calls.csv --max-blocking 2% --class emergency.max_blocking=0.1% --format json
    holds '[.trunks[].trunks] == [21, 17] and [.classes[] | [.offered_erlangs, .target_blocking]] == [[10, 0.001], [10, 0.02]]'
}

test_tables_name_classes_in_many_ways() {
    make_ring
    local heading
    for heading in class CoS QoS 'Class of Service' traffic_class; do
        printf 'from,to,Mb/s,%s,max_delay\nA,B,1,Voice,\nA,C,1,voice,9ms\nB,C,1,,\n' "$heading" >flows.csv
        run 0 eval ring.json --demands flows.csv --format json
        holds '[.flows[].target_delay_s] == [0.008, 0.009, 0.03] and .warnings == []'
    done
    printf 'from,to,Mb/s,CoS,QoS\nA,B,1,vioce,EF\n' >flows.csv
    run 0 eval ring.json --demands flows.csv
    mentions stdout 'the class "vioce" is not among' '"QoS" ("CoS" is read instead)'
}

test_saving_keeps_what_is_a_flows_own() {
    make_ring
    run 0 eval ring.json --class voice.max_loss=1% --save saved.json
    cp saved.json stdout
    holds '.classes == [{id: "voice", packet_size: "200 B", max_delay: "8 ms", max_loss: "1%"}, {id: "best-effort", priority: 2}]'
    holds '[.flows[] | del(.id, .from, .to, .rate)] ==
           [{class: "voice"}, {class: "voice", max_delay: "12 ms"}, {class: "best-effort", priority: 1}, {}]'
}

test_the_text_has_classes_beside_the_summary_and_csv_keeps_its_table() {
    make_ring
    run 0 eval ring.json
    [[ $(grep -E '^(Classes|Links)$' stdout | xargs) == 'Classes Links' ]] || fail 'out of order'
    run 0 eval ring.json --format csv
    mentions stdout capacity_bps
}

test_mistakes_are_named() {
    make_ring
    sed 's/"class": "voice"}/"class": "vioce"}/' ring.json >slip.json
    run 2 eval slip.json
    mentions stderr slip.json:8 'did you mean "voice"'
    sed 's/"priority": 2/"rate": 2/' ring.json >slip.json
    run 2 eval slip.json
    mentions stderr slip.json:4 'unknown key of a class "rate"'
    sed 's/"id": "best-effort"/"id": "Voice"/' ring.json >slip.json
    run 2 eval slip.json
    mentions stderr slip.json:4 'another class'
    run 2 eval ring.json --class vocie.max_delay=1ms
    mentions stderr --class 'did you mean "voice"'
    run 2 eval ring.json --class voice
    mentions stderr NAME.KEY=VALUE
    run 2 whatif ring.json --set vocie.max_delay=1ms
    mentions stderr 'did you mean "voice"'
}

run_tests
