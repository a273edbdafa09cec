#!/bin/bash
# netdim simulate

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# network LINKS FLOWS
network() {
    echo "{\"netdim\": 1, \"links\": [$1], \"flows\": [$2]}" >net.json
}

AB='"from": "A", "to": "B"'
BC='"from": "B", "to": "C"'

test_threads_do_not_change_the_result() {
    network "{$AB, \"capacity\": \"8M\", \"trunks\": 2}" "{$AB, \"rate\": \"4M\"}, {$AB, \"erlangs\": 2}"
    run 0 simulate net.json --threads 1 --format json
    holds '.summary.stopped_by == "precision" and (.flows[0].delay_s | near(0.002; 0.02))'
    holds '(.flows[1].blocking | near(0.4; 0.02)) and (.links[0].utilization | near(0.5; 0.02))'
    mv stdout one
    run 0 simulate net.json --threads 3 --format json
    cmp one stdout
}

test_an_unstable_link_spares_other_flows() {
    network "{$AB, \"capacity\": \"8M\"}, {$BC, \"capacity\": \"8M\"}" \
        "{$AB, \"rate\": \"12M\"}, {$BC, \"rate\": \"4M\"}"
    run 1 simulate net.json --precision 3% --format json
    holds '.flows[0].status == "overloaded" and .flows[0].delay_s == null'
    holds '.flows[1].delay_s | near(0.002; 0.06)'
}

test_an_unstable_waiting_group_is_reported() {
    network "{$AB, \"trunks\": 2, \"waiting\": true}" "{$AB, \"erlangs\": 3}"
    run 1 simulate net.json
    mentions stdout unstable
}

test_a_rare_loss_is_a_bound() {
    network "{$AB, \"trunks\": 30}" "{$AB, \"erlangs\": 2}"
    run 0 simulate net.json --max-blocking 0.01% --format json
    holds '.flows[0] | .blocking == null and .blocking_high > 0 and .blocking_verdict == "met"'
}

test_the_delay_target_is_for_the_slowest_path() {
    network "{$AB, \"capacity\": \"8M\"}, {$AB, \"capacity\": \"8M\", \"delay\": \"4ms\"}" \
        "{$AB, \"rate\": \"8M\"}"
    run 1 simulate net.json --max-delay 5ms --format json
    holds '.flows[0] | (.delay_s | near(0.004; 0.02)) and (.worst_delay_s | near(0.006; 0.02))'
    holds '.flows[0].status == "missed"'
}

test_it_runs_where_no_model_does() {
    network "{$AB, \"capacity\": \"8M\", \"buffer\": 3}" \
        "{$AB, \"rate\": \"2M\"}, {$AB, \"rate\": \"2M\", \"priority\": 2}"
    run 0 simulate net.json --precision 5% --format json
    holds '.flows[0] | .model_delay_s == null and .delay_s > 0'
    mentions stdout "no model values"
}

test_a_run_that_ends_in_its_warm_up_has_no_figures() {
    network "{$AB, \"capacity\": \"8M\"}" "{$AB, \"rate\": \"7.9999M\"}"
    run 1 simulate net.json --time-limit 50ms --format json
    holds '.summary.stopped_by == "time-limit" and .flows[0].delay_s == null'
}

test_a_variability_needs_its_law() {
    network "{$AB, \"trunks\": 2}" "{$AB, \"erlangs\": 2}"
    run 2 simulate net.json --hold-cv2 4
    mentions stderr lognormal
}

run_tests
