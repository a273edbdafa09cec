#!/bin/bash
# Unlimited trunks, prices for calls, and overflow for all flows at once.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# Erlang B, and the least that a tie line and its overflow cost, by trying every size.
# shellcheck disable=SC2016 # jq's variables
readonly BEST='def b($a; $n): reduce range(1; $n + 1) as $k (1; $a * . / ($k + $a * .));
    def best($a; $trunk; $erlang): [range(60) | . * $trunk + $erlang * $a * b($a; .)] | min;'

write_network() {
    cat >links.csv <<'END'
from,to,trunks,cost per trunk,price per minute
A,P,Unlimited,,0.01
B,P,unlimited,,
C,P,unlimited,,0.02
A,B,,25,
B,C,,40,
END
    printf 'from,to,erlangs\nA,B,14\nC,B,6\n' >flows.csv
    net=(links.csv --demands flows.csv --overflow-via P --max-blocking 1% --format json)
}

test_trunks_are_bought_while_they_pay() {
    write_network
    run 0 size "${net[@]}" --save plan.json
    holds "$BEST .summary.cost | near(best(14; 25; 79.2) + best(6; 40; 158.4); 1e-9)"
    holds '.summary | .status == "optimal" and (.cost / (.trunk_cost + .call_cost) | near(1; 1e-9))'
    holds '([.materials[].cost] | add) / .summary.cost | near(1; 1e-9)'
    mentions stdout "7920 minutes"
    mentions plan.json '"trunks": "unlimited"'
    run 0 simulate plan.json --format json
    holds '.trunks[1] | .blocking_low == 0 and .carried_erlangs / .model_carried_erlangs < 1.2'
    run 0 size "${net[@]}" --minutes-per-erlang 2200
    holds "$BEST .summary.cost | near(best(14; 25; 22) + best(6; 40; 44); 1e-9)"
}

test_the_busiest_matrix_pays_and_failures_do_not() {
    write_network
    printf 'from,to,erlangs\nA,B,5\nC,B,9\n' >evening.csv
    run 0 size "${net[@]}" --demands evening.csv --survive link
    # Without the carrier, 14 E and 9 E need 23 and 17 trunks.
    holds '.summary.trunk_cost == 25 * 23 + 40 * 17'
    holds "$BEST .summary.call_cost | near(79.2 * 14 * b(14; 23) + 158.4 * 9 * b(9; 17); 1e-9)"
    run 0 size "${net[@]}" --demands evening.csv
    holds "$BEST .summary.cost | near(best(14; 25; 79.2) + best(9; 40; 158.4); 1e-9)"
}

test_unlimited_trunks_block_nothing_in_any_model() {
    write_network
    printf 'from,to,erlangs,width\nA,P,900,1\nC,P,40,6\n' >wide.csv
    for model in fixed-point thinned independent; do
        run 0 eval links.csv --demands wide.csv --loss-model "$model" --format json
        holds '.summary.max_blocking == 0 and .trunks[2].carried_erlangs == 240'
    done
}

test_without_overflow_the_bound_allows_for_lost_calls() {
    printf 'from,to,cost_per_trunk,cost_per_erlang,trunks\nA,B,3,10,\nB,C,,,unlimited\n' >links.csv
    printf 'from,to,erlangs\nA,C,10\n' >flows.csv
    run 0 size links.csv --demands flows.csv --max-blocking 1% --format json
    holds "$BEST .summary.cost | near(54 + 100 * (1 - b(10; 18)); 1e-9)"
    holds '.summary.lower_bound | near(54 + 99; 1e-6)'
    run 2 size links.csv --demands flows.csv --max-blocking 1% --routing optimal
    mentions stderr "prices for calls"
    run 2 size links.csv --demands flows.csv --max-blocking 1% --growth 9% --years 2
    mentions stderr "prices for calls"
}

test_held_calls_keep_to_their_routes() {
    printf 'from,to,trunks\nA,B,9\nA,C,5\nC,B,99\nA,D,3\nD,B,99\n' >links.csv
    printf 'from,to,erlangs,overflow route\nA,B,4,D\n' >flows.csv
    run 0 convert links.csv --demands flows.csv --call-routes held --save held.json
    run 0 whatif held.json --fail A-B --format json
    holds "$BEST .summary.max_blocking | near(b(4; 3); 1e-6)"
    run 1 whatif held.json --fail A-B+A-D
    run 0 whatif held.json --fail A-B+A-D --call-routes rerouted --format json
    holds "$BEST .summary.max_blocking | near(b(4; 5); 1e-6)"
}

# At 1%, 30 E need 42 trunks and 2 E need 7.
test_a_failure_takes_one_span() {
    printf 'from,to,trunk_step\nA,B,24\nB,C,30\n' >links.csv
    printf 'from,to,erlangs,matrix\nA,B,2,day\nB,C,2,day\nA,B,30,night\n' >flows.csv
    run 0 size links.csv --demands flows.csv --max-blocking 1% --survive member --save plan.json \
        --format json
    holds '[.plan[].trunks] == [72, 60]'
    run 0 whatif plan.json --fail-each member --format json
    holds "$BEST .summary.max_blocking | near(b(30; 48); 1e-9)"
}

run_tests
