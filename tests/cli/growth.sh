#!/bin/bash
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# On AB in years 0 to 3, with --growth 10%: 40, 41, 57.1 and 95.81 Mb/s.
make_line() {
    cat >net.json <<'END'
{ "netdim": 1, "classes": [{"id": "legacy", "growth": "-50%"}],
  "links": [{"id": "AB", "from": "A", "to": "B", "capacity": "100M", "cost_per_mbps": 1}],
  "flows": [{"id": "video", "from": "A", "to": "B", "rate": "10M", "growth": "100%"},
            {"id": "mail", "from": "A", "to": "B", "rate": "10M"},
            {"id": "tdm", "from": "A", "to": "B", "rate": "20M", "class": "legacy"}] }
END
}

peak_is() {
    run 0 whatif "${@:2}" --format json
    holds ".summary.max_utilization | near($1; 1e-12)"
}

test_a_flow_or_its_class_grows_at_its_own_pace() {
    make_line
    peak_is 0.9581 net.json --growth 10% --years 3
    holds '.assumptions | any(. == "2 of 3 flows have their own growth: -50% to 100% a year")'
    peak_is 0.925 net.json --years 3
    peak_is 0.8375 net.json --growth -50% --years 3
    peak_is 0.4625 net.json --years 3 --scale 0.25,0.5
    peak_is 0.4 net.json --years 3 --set video.growth=0
    peak_is 0.55 net.json --years 3 --set video.growth= \
        --class legacy.growth=0 --add-flow from=A,to=B,rate=15M,growth=-0.2
    run 1 whatif net.json --years 3 --max-utilization 50% --headroom --format json
    holds '.summary | .exhausted_year == 2 and (.headroom | near(1.25; 1e-8))'
}

test_years_need_something_that_grows() {
    echo 'from,to,capacity
A,B,100M' >links.csv
    echo 'id,from,to,rate
f,A,B,10M' >flows.csv
    run 2 whatif links.csv --demands flows.csv --years 2
    mentions stderr 'of their own'
    run 2 size links.csv --demands flows.csv --max-utilization 50% --years 2
    peak_is 0.4 links.csv --demands flows.csv --years 2 --set f.growth=100%
    run 2 whatif links.csv --demands flows.csv --years 2 --set f.growth=-100%
    mentions stderr 'no traffic'
    run 2 whatif links.csv --demands flows.csv --years 2 --set f.growth=20
    mentions stderr 'did you mean 20%'
    run 2 whatif links.csv --demands flows.csv --years 30 --set f.growth=5000%
    mentions stderr 'fewer --years'
}

test_tables_have_it_under_several_headings() {
    printf 'from,to,capacity\nA,B,100M\n' >links.csv
    local column
    for column in 'growth,0.5,-0.5' 'CAGR,50%,-50%' 'Annual growth %,50,-50' \
        'Growth (%/yr),50,-50' 'growth rate,+50% p.a.,-50% a year'; do
        IFS=, read -r heading up down <<<"$column"
        printf 'from,to,rate,%s\nA,B,20M,%s\nA,B,8M,%s\nA,B,1M,\n' "$heading" "$up" "$down" >flows.csv
        peak_is 0.51 links.csv --demands flows.csv --growth 100% --years 2
    done
    for cell in high 20; do
        printf 'from,to,rate,growth\nA,B,20M,%s\n' "$cell" >flows.csv
        peak_is 0.3 links.csv --demands flows.csv --growth 50% --years 1
        holds '.warnings | any(contains("add (%)"))'
    done
}

test_it_is_saved_and_converted() {
    make_line
    run 0 convert net.json --save again.json
    peak_is 0.925 again.json --years 3
    run 0 convert net.json --save again.csv
    peak_is 0.925 again.csv --demands again-flows.csv --years 3
    run 0 whatif net.json --set mail.growth=123.456789012345% --save set.json
    run 0 convert set.json --save twice.json
    cmp set.json twice.json || fail 'the growth changed on the way'
}

test_calls_grow_too() {
    cat >trunk.json <<'END'
{ "netdim": 1, "links": [{"from": "A", "to": "B", "trunks": 1}],
  "flows": [{"from": "A", "to": "B", "erlangs": 0.1, "max_blocking": "20%", "growth": 1}] }
END
    run 1 whatif trunk.json --growth 5% --years 3 --format json
    holds '.trunks[0] | .exhausted_year == 2 and (.worst_blocking | near(0.8 / 1.8; 1e-12))'
}

test_a_tunnel_reserves_what_its_flow_has_grown_to() {
    make_line
    jq '.tunnels = [{id: "t", from: "A", to: "B"}] | .links[0].reservable = "50%"' net.json >te.json
    "$NETDIM" whatif te.json --years 3 --format json >stdout
    holds '.tunnels[0].exhausted_year == 2'
}

test_availability_is_that_of_the_worst_year() {
    make_line
    run 0 whatif net.json --years 3 --availability --set AB.availability=99% --format json
    holds '.summary.min_availability | near(0.99; 1e-9)'
    run 1 whatif net.json --years 4 --availability --set AB.availability=99% --format json
    holds '.summary.min_availability == 0'
}

test_orders_follow_each_flow() {
    make_line
    run 0 size net.json --max-utilization 50% --growth 10% --years 3 --format json
    holds '[.years[].cumulative_cost * 100 | round] == [8000, 8200, 11420, 19162]'
    holds '.years[3].scale | near(95.81 / 40; 1e-12)'
    run 0 size net.json --max-utilization 50% --years 1 --class legacy.growth=-90% --format json
    holds '[.years[].cost | round] == [80, 0] and .summary.cost_at_once == null'
}

run_tests
