#!/bin/bash
# From a capture, an inventory and counters to a failure study, held to the matrix from which
# topologies/live/make.py made the counters with a router of its own.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

live=$SOURCE_DIR/topologies/live
network=("$live/isis.log" --links "$live/inventory.xlsx" --column srlg=Duct)

test_the_true_matrix_gives_the_counters() {
    run 0 eval "${network[@]}" --demands "$live/true-flows.csv" --format json
    jq '[.links[] | {key: "\(.id) \(.from)", value: .load_bps}] | from_entries' stdout >true.json
    run 1 estimate "${network[@]}" --loads "$live/counters.csv" --format json
    holds "[.links[] | select(.measured_bps and .id != \"lee1-man1\")
            | .measured_bps / $(<true.json)[\"\\(.id) \\(.from)\"] | near(1; 0.04)]
           | length == 26 and all"
}

test_every_slip_is_named() {
    run 1 estimate "${network[@]}" --loads "$live/counters.csv" --format json
    holds '[.links[] | select(.counter == "unmeasured") | .id] == ["edi1-gla1", "edi1-gla1"]'
    holds '.warnings | any(test("lee1-man1 from lee1 to man1 is left out"))'
    holds '.warnings | any(contains("Mg0/RP0/CPU0/0"))'
    holds '.unmatched | any(.name | contains("EXE1"))'
}

test_the_worst_failure_is_found_to_three_per_cent() {
    run 1 whatif "${network[@]}" --demands "$live/true-flows.csv" --fail-each link,srlg --format json
    local truth
    truth=$(jq .summary.max_utilization stdout)
    run 1 estimate "${network[@]}" --loads "$live/counters.csv" --statistic p95 --save net.json
    run 1 whatif net.json --fail-each link,srlg --format json
    holds ".summary | .worst_scenario == \"srlg M1-south\" and (.max_utilization / $truth | near(1; 0.03))"
}

run_tests
