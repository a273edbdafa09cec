#!/bin/bash
# eval, size, whatif and simulate say what they leave out, and what to do about a mistake.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# triangle [JQ_CHANGE]
triangle() {
    jq -n '{netdim: 1, flows: [{from: "A", to: "B", rate: "4M"}],
            links: [{id: "direct", from: "A", to: "B", capacity: "10M"},
                    {from: "A", to: "C", capacity: "10M"}, {from: "C", to: "B", capacity: "10M"}]}
           | '"${1:-.}" >net.json
}

CALLS='.links[].trunks = 40 | .flows = [{from: "A", to: "B", erlangs: 2}]'

# warns TEXT ARGUMENT...
warns() {
    run 0 "${@:2}" --format json
    holds "any(.warnings[]; contains(\"$1\"))"
}

says() {
    holds ".verdict | contains(\"$1\")"
}

test_a_sound_question_gets_no_warning() {
    local command
    triangle
    for command in eval size whatif; do
        run 0 "$command" net.json --max-utilization 50% --format json
        holds '.warnings == []'
    done
}

test_the_verdict_tells_no_target_from_none_missed() {
    triangle
    run 0 whatif net.json --format json
    says 'no target is set'
    triangle '.links[0].max_utilization = "50%"'
    run 0 eval net.json --format json
    says 'no target is missed'
}

test_whatif_warns_of_links_without_a_size() {
    triangle 'del(.links[].capacity)'
    warns 'no capacity is given' whatif net.json --fail-each link --summary
    says 'without a size'
    triangle 'del(.links[1].capacity) | .links[2].capacity = "1G"'
    warns 'link direct' whatif net.json --fail-each link --summary
    triangle "$CALLS | del(.links[].trunks)"
    warns 'no trunks are given' whatif net.json
}

test_further_matrices_are_not_passed_over_quietly() {
    triangle '.matrices = [{name: "night", flows}]'
    warns 'first of 2 matrices' eval net.json
    warns 'first of 2 matrices' eval net.json --routing optimal
    warns 'first of 2 matrices' simulate net.json --precision 20%
}

test_a_link_named_by_its_ends_is_suggested() {
    local typed
    triangle
    for typed in A-B B-A BA 'B->A' link:B-A; do
        run 2 whatif net.json --fail "$typed"
        mentions stderr 'did you mean "direct"'
    done
    run 2 whatif net.json --set B-C.capacity=1G
    mentions stderr 'did you mean "C-B"'
}

# advises TEXT ARGUMENT...
advises() {
    run 2 "${@:2}"
    mentions stderr "$1"
}

test_mistakes_get_a_next_step() {
    triangle
    advises 'use --fail-each link' whatif net.json --fail link
    advises 'lists what can fail' whatif net.json --fail nowhere
    advises 'did you mean "A-to-B"' whatif net.json --set A-B.rate=1M
    advises 'is a node' whatif net.json --remove C
    advises 'lists their ids' whatif net.json --remove nowhere
    advises 'use mean-delay' size net.json --tradeoff max-blocking=1%
    advises '"buffer"' size net.json --max-loss 1%
    triangle 'del(.flows)'
    advises --uniform size net.json --budget 5
    advises --uniform size net.json --max-delay 1ms
    warns --uniform whatif net.json
    warns --uniform simulate net.json
}

test_failing_groups_needs_groups() {
    triangle
    run 2 whatif net.json --fail-each srlg
    mentions stderr 'no link has an srlg'
    run 2 size net.json --max-utilization 50% --survive srlg
    mentions stderr 'no link has an srlg'
    warns 'no link has an srlg' whatif net.json --fail-each link,srlg
    warns 'no link has an srlg' size net.json --max-utilization 50% --survive link,srlg
    run 0 whatif net.json --fail-each srlg --set direct.srlg=duct
}

test_size_names_the_links_that_stay_unbuilt() {
    triangle '.links[0].capacity = 0'
    warns '1 link unbuilt (direct)' size net.json --max-utilization 50%
    warns '1 link unbuilt (direct)' size net.json --max-utilization 50% --growth 5% --years 1
    run 0 size net.json --max-utilization 50% --routing optimal --format json
    holds '.warnings == []'
    # Year 0 leaves the detour at 0, which is no news in year 1.
    triangle
    run 0 size net.json --max-utilization 50% --growth 5% --years 1 --format json
    holds '.warnings == []'
}

test_options_without_effect_are_named() {
    triangle '.flows[0].max_delay = "1s"'
    warns 'time-limit has no effect' eval net.json --time-limit 5
    warns 'max_delay of its own' eval net.json --max-delay 1us
    warns 'loss model has no effect' eval net.json --loss-model thinned
    warns 'modules one has no effect' size net.json --modules one
    warns 'depth has no effect' whatif net.json --fail direct --depth 2
    warns 'hold-distribution has no effect' simulate net.json --hold-distribution fixed --precision 20%
    triangle "$CALLS"' | .flows[0].max_blocking = "5%"'
    warns 'max_blocking of its own' eval net.json --max-blocking 1%
    warns 'percentile has no effect' eval net.json --percentile 90%
    triangle '.links[].delay = "1s"'
    run 1 size net.json --max-delay 1ms --export-lp model.lp --format json
    holds 'any(.warnings[]; contains("nothing was written to model.lp"))'
}

test_text_has_no_noise() {
    triangle "$CALLS"
    run 0 eval net.json --format json
    holds '.summary.max_blocking | . > 0 and . < 1e-30'
    "$NETDIM" eval net.json >all
    "$NETDIM" whatif net.json --fail-each link >>all
    "$NETDIM" size net.json --max-blocking 1% --keep-installed --survive link >>all
    mentions all 'one call in a billion'
    ! grep -E '[0-9]e-[0-9]' all || fail "that is noise"
}

test_a_budget_says_what_it_buys() {
    triangle
    run 0 size net.json --budget 12 --format json
    says 'A budget of 12 buys a mean delay of 1 ms, proven to be the least. The plan costs 12.'
    run 1 size net.json --budget 7 --max-utilization 50% --format json
    says 'the cheapest plan that meets the targets costs 8'
}

# On chosen routes the bound is what the load alone costs.
test_a_weak_bound_is_not_blamed_on_the_plan() {
    triangle
    run 0 size net.json --mean-delay 1ms --routing optimal --format json
    says 'costs 12, the least that was found; the lower bound of 4 may be out of reach'
}

run_tests
