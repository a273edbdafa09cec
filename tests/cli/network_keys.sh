#!/bin/bash
# Which keys the results of eval, size, whatif and simulate have, and that the manual names them.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# network LINK_KEYS: packets over one link, and calls over the next.
network() {
    cat >net.json <<EOF
{"netdim": 1,
 "links": [{"from": "A", "to": "B", "capacity": "10M", "delay": "1ms"${1:+, $1}},
           {"from": "B", "to": "C", "capacity": "10M", "trunks": 4${2:+, $2}}],
 "flows": [{"from": "A", "to": "B", "rate": "4M"}, {"from": "B", "to": "C", "erlangs": 1, "hold": 60}]}
EOF
}

# keys_of ARGUMENT...: each table's name and heading, with the summary's first.
keys_of() {
    local table
    for table in summary $("$NETDIM" "$@" --table none 2>&1 | sed 's/.*it has: summary//; s/,//g'); do
        echo "$table: $("$NETDIM" "$@" --table "$table" --format csv 2>/dev/null | head -n 1)"
    done
}

same_keys() {
    diff <(keys_of "${FIRST[@]}") <(keys_of "$@") || fail "netdim $* has other keys"
}

test_a_result_without_a_plan_keeps_its_keys() {
    local question
    network
    for question in --paths --keep-installed '--survive link' '--routing optimal' '--budget 99' \
        '--growth 5% --years 1' '--tradeoff max-utilization=50%'; do
        [[ $question != --budget* ]] || question+=' --minimize max-blocking'
        read -ra FIRST <<<"size net.json $question --max-delay 5ms"
        keys_of "${FIRST[@]}" >found
        mentions found 'flows: id,' 'plan: id,'
        same_keys "${FIRST[@]/5ms/0.5ms}"
    done
    run 1 size net.json --max-delay 0.5ms --format json
    holds '.summary | .status == "infeasible" and .links == 2 and .missed == null and .max_blocking == null'
    holds '.plan + .links + .trunks + .flows == []'
}

test_keys_do_not_follow_the_target_that_is_varied() {
    network
    FIRST=(size net.json --budget 99 --minimize mean-delay)
    same_keys size net.json --budget 99 --minimize max-blocking
    same_keys size net.json --budget 1 --minimize mean-delay
    FIRST=(size net.json --tradeoff max-delay=5ms)
    same_keys size net.json --tradeoff max-blocking=1%
}

test_targets_are_named_as_targets() {
    local command
    network
    for command in eval whatif 'simulate --precision 20%' size; do
        # shellcheck disable=SC2086 # a command and its options
        run 0 $command net.json --max-delay 9ms --max-blocking 30% --max-utilization 90% --format json
        holds '.flows[0].target_delay_s == 0.009 and .flows[1].target_blocking == 0.3'
        holds '[.flows[], .links[] | keys[] | select(startswith("max_"))] == []'
    done
}

OPTIONAL='[del(.links[].mean_wait_s) | .. | objects | keys[] |
           capture("(?<stem>percentile|_loss|mean_wait|cv2|before_|exhausted|headroom|added_)").stem] | unique'

test_keys_that_do_not_apply_are_absent() {
    network
    run 0 whatif net.json --format json
    holds "$OPTIONAL == []"
    run 0 size net.json --max-utilization 50% --format json
    holds "$OPTIONAL == []"
    run 0 whatif net.json --set A-B.capacity=1G --growth 1% --years 1 --headroom --format json
    holds "$OPTIONAL"' == ["before_", "exhausted", "headroom"]'
    holds '.summary | has("exhausted_year") and .exhausted_year == null'
    run 0 eval net.json --percentile 90% --format json
    holds "$OPTIONAL"' == ["percentile"]'
    network '"buffer": 5' '"waiting": true'
    run 0 eval net.json --format json
    holds "$OPTIONAL"' == ["_loss", "mean_wait"]'
    # Erlang C(1, 4), in a column that has moved up.
    holds '.flows[1].wait_probability | near(1 / 49; 1e-9)'
}

test_scenarios_list_their_failures() {
    network
    run 1 whatif net.json --fail A-B --fail C --depth 2 --format json
    holds '[.scenarios[].failures] | sort == [[], ["link A-B"], ["link A-B", "node C"], ["node C"]]'
}

# described COMMAND ARGUMENT...: its page or that of eval names each key, or the figure that it is of.
described() {
    local key
    "$NETDIM" "$@" --format json >stdout || true
    holds '.summary | length > 5'
    grep -hE '^\.(It Li|Li|Pq Li|Ss) ' "$SOURCE_DIR"/man/netdim-{"$1",eval}.1 >named
    for key in $(jq -r '[.[] | .. | objects | keys[]] | unique[]' stdout |
        sed -E 's/^(before|model)_//; s/_(low|high)(_|$)/\2/; s/_verdict$/(_s)?/'); do
        grep -qwE -- "$key" named || fail "netdim-$1.1 does not name $key"
    done
}

test_the_manual_names_every_key() {
    network '"buffer": 5, "modules": [{"capacity": "10M", "cost": 1}]' '"waiting": true'
    described eval net.json --paths --percentile 90%
    described whatif net.json --fail-each link --growth 1% --years 1 --headroom --out parts \
        --set A-B.capacity=1G --percentile 90%
    described simulate net.json --precision 20%
    described size net.json --max-utilization 50% --growth 1% --years 1 --survive link
    network
    described eval net.json --delay-model qna
    described eval net.json --uniform 1M --routing optimal
    described size net.json --budget 99 --minimize max-blocking
    described size net.json --tradeoff max-blocking=1%
}

run_tests
