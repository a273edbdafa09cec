#!/bin/bash
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

make_ring() {
    cat >ring.json <<'END'
{ "netdim": 1,
  "links": [{"id": "AB", "from": "A", "to": "B", "capacity": "100M", "srlg": ["duct"]},
            {"id": "AC", "from": "A", "to": "C", "capacity": "100M", "srlg": ["duct"]},
            {"id": "BC", "from": "B", "to": "C", "capacity": "100M"}],
  "flows": [{"id": "b", "from": "A", "to": "B", "rate": "60M"},
            {"id": "c", "from": "A", "to": "C", "rate": "30M", "paths": [{"links": ["AC"]}]}] }
END
}

test_stranded_traffic_ranks_worst_and_a_failed_node_is_counted_apart() {
    make_ring
    run 1 whatif ring.json --fail-each link,node,srlg --format json
    holds '.summary | .scenarios == 8 and .failing == 1 and .worst_scenario == "srlg duct"'
    holds '.scenarios[0] | .name == "srlg duct" and .unrouted_bps == 9e7'
    holds '.scenarios[] | select(.name == "node B") | .failed_node_bps == 6e7 and .status == "ok"'
    holds '.links[0] | .utilization == 0.6 and .worst_utilization == 0.9 and .worst_scenario == "link AC"'
}

test_named_failures_strike_alone_or_at_once() {
    make_ring
    run 1 whatif ring.json --fail AB --fail 'AB+node:C' --format json
    holds '[.scenarios[].name] == ["link AB + node C", "link AB", "base"]'
    run 2 whatif ring.json --fail dcut
    mentions stderr 'did you mean "duct"'
}

test_a_circuit_fails_as_one() {
    cat >pair.json <<'END'
{ "netdim": 1,
  "links": [{"id": "out", "from": "A", "to": "B", "mode": "one-way", "circuit": "c"},
            {"id": "back", "from": "B", "to": "A", "mode": "one-way", "circuit": "c"}],
  "flows": [{"from": "A", "to": "B", "rate": 1}, {"from": "B", "to": "A", "rate": 2}] }
END
    run 1 whatif pair.json --fail-each link --fail back --format json
    holds '.summary | .scenarios == 2 and .unrouted_bps == 3 and .worst_scenario == "link out"'
}

test_growth_scales_and_headroom() {
    make_ring
    run 1 whatif ring.json --growth 20% --years 4 --format json
    holds '.links[0].exhausted_year == 3 and .links[2].exhausted_year == null'
    run 1 whatif ring.json --scale 1,2 --headroom --fail-each link --format json
    holds '.summary.worst_scenario == "scale 2, link AB" and (.summary.headroom | near(1 / 0.9; 1e-8))'
    run 0 whatif ring.json --headroom --max-delay 1ms --format json
    holds '.summary | (.headroom | near(92 / 60; 1e-8)) and .headroom_limit == "flow b"'
    run 1 whatif ring.json --headroom --fail duct --format json
    holds '.summary | .headroom == 0 and .headroom_scenario == "srlg duct"'
}

test_one_trunk_runs_out_when_its_flow_misses() {
    cat >trunk.json <<'END'
{ "netdim": 1, "links": [{"from": "A", "to": "B", "trunks": 1}],
  "flows": [{"from": "A", "to": "B", "erlangs": 0.1, "max_blocking": "20%"}] }
END
    run 1 whatif trunk.json --growth 100% --years 3 --headroom --format json
    holds '.trunks[0] | .exhausted_year == 2 and (.worst_blocking | near(0.8 / 1.8; 1e-12))'
    holds '.summary.headroom | near(2.5; 1e-8)'
}

test_changes_are_shown_before_and_after_and_saved() {
    make_ring
    run 0 whatif ring.json --remove AC --set b.rate=20M --set 'AB.srlg=' --save new.json \
        --add-link id=CD,from=C,to=D,capacity=10M --add-flow id=d,from=C,to=D,rate=1M \
        --set 'd.paths=CD' --set 'BC.modules=1G@5;10G@20' --format json
    holds '.summary | .before_max_utilization == 0.6 and .max_utilization == 0.5'
    holds '.changes[1] | .before == "60 Mb/s" and .after == "20 Mb/s"'
    holds '.links[0] | .before_worst_utilization == 0.6 and .worst_utilization == 0.5'
    holds '.flows[2] | .id == "d" and .before_worst_delay_s == null'
    run 0 eval new.json --format json
    holds '.summary | .links == 3 and .flows == 3 and .max_utilization == 0.5'
    run 0 whatif ring.json --remove b --add-flow id=b,from=B,to=C,rate=1M --format json
    holds '[.flows[].id] == ["c", "b"]'
}

test_bad_changes_are_named() {
    make_ring
    run 2 whatif ring.json --set AB.capacty=1G
    mentions stderr '--set AB.capacty=1G' '"capacity"'
    run 2 whatif ring.json --set AC.to=B
    mentions stderr 'listed path'
    run 2 whatif ring.json --add-flow from=A,to=Z,rate=1
    mentions stderr 'unknown node "Z"'
    run 2 whatif ring.json --add-link from=A
    mentions stderr 'from= and to='
}

test_a_sweep_too_large_gives_its_count() {
    run 2 whatif "$SOURCE_DIR/topologies/backbone.json" --fail-each link --depth 3 --max-scenarios 99
    mentions stderr '1,562 scenarios'
}

test_threads_and_shards_give_the_same_bytes() {
    local network study
    for network in backbone national-trunks; do
        study=(whatif "$SOURCE_DIR/topologies/$network.json" --fail-each 'link,node' --format json)
        run 1 "${study[@]}" --threads 1
        mv stdout whole
        run 1 "${study[@]}" --threads 3
        cmp stdout whole
        run 1 "${study[@]}" --out parts/deep --shard 1/3
        run 1 "${study[@]}" --out parts/deep --shard 3/3
        run 1 "${study[@]}" --out parts/deep
        holds '.summary | .reused > 0 and .reused < .scenarios'
        cmp <(jq 'del(.summary.reused)' stdout) <(jq . whole)
        run 1 "${study[@]}" --out parts/deep --scale 1.1
        holds '.summary.reused == 0'
        truncate -s -1 parts/deep/*
        run 1 "${study[@]}" --out parts/deep
        holds '.summary.reused == 0'
    done
}

run_tests
