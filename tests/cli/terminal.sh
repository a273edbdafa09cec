#!/bin/bash
# Progress and interrupts on a terminal. Each run would take far longer than its test: it is
# interrupted once it shows progress, or has a temporary file.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

WIPE=$'\r\e[K'
BAR='\[[# ]{20}\] '
ENDLESS_SIMULATION=(simulate pair.json --precision 0.0001% --time-limit 1h)

# on_terminal STATUSES ACTION PATTERN ARGUMENT...: as run, and stderr is what the terminal got.
on_terminal() {
    local status=0
    python3 "$SOURCE_DIR/tests/cli/terminal.py" "$2" "$3" "$NETDIM" "${@:4}" >stderr || status=$?
    [[ " $1 " == *" $status "* ]] || fail "netdim ${*:4}: exit $status, not $1"
}

progress_fits_and_is_wiped() {
    local shown
    shown=$(<stderr)
    [[ $shown == *"$WIPE" ]] || fail 'the progress line is left'
    ! grep -qE '^.{50}' <<<"${shown//"$WIPE"/$'\n'}" || fail 'a line is wider than the terminal'
}

no_temporary_file_is_left() {
    [[ -z $(find . -name '*netdim-*') ]] || fail "left behind: $(find . -name '*netdim-*')"
}

pair() {
    echo '{"netdim": 1, "links": [{"from": "A", "to": "B", "trunks": 10}],
           "flows": [{"from": "A", "to": "B", "erlangs": 7}]}' >pair.json
}

# 40 nodes, each joined to the three after it, and a flow between each two.
mesh() {
    jq -n '{netdim: 1,
        links: [range(40) as $n | (1, 2, 7) as $step | {from: "n\($n)",
            to: "n\(($n + $step) % 40)", capacity: "10G",
            modules: [{capacity: "1G", cost: (10 + $n * $step % 7)}, {capacity: "4G", cost: 31}]}],
        flows: [range(40) as $a | range($a) as $b |
            {from: "n\($a)", to: "n\($b)", rate: "\(10 + $a * $b % 83)M"}]}' >mesh.json
}

# study JOB...: the simulation that never ends, and then those.
study() {
    pair
    jq -n --argjson more "[$1]" '{netdim: 1, jobs: ([{name: "long", run: $ARGS.positional}] + $more)}' \
        --args -- "${ENDLESS_SIMULATION[@]}" >study.json
}

test_ctrl_c_ends_a_simulation_with_the_figures_so_far() {
    pair
    on_terminal 0 ctrl-c "${BAR}calls: precision" "${ENDLESS_SIMULATION[@]}" --format json
    progress_fits_and_is_wiped
    holds '.summary.stopped_by == "interrupt"'
}

test_ctrl_c_ends_sizing_with_the_best_plan_so_far() {
    mesh
    on_terminal 0 ctrl-c "$BAR" size mesh.json --max-utilization 80% --routing optimal --time-limit 1h --save plan.json \
        --format json
    progress_fits_and_is_wiped
    holds '.summary.cost > 0'
    run 0 eval plan.json
}

test_ctrl_c_ends_a_sweep_and_spares_the_old_result() {
    mesh
    echo old >worst.csv
    on_terminal 130 ctrl-c "${BAR}[0-9,]+ of " whatif mesh.json --fail-each link --depth 3 \
        --threads 1 --output worst.csv
    progress_fits_and_is_wiped
    [[ $(<worst.csv) == old ]] || fail 'the old result is changed'
    no_temporary_file_is_left
}

test_ctrl_c_ends_a_batch_and_keeps_the_finished_jobs_alone() {
    study '{"name": "quick", "run": ["erlang", "b", "--load", "7", "--servers", "10"]}'
    on_terminal 130 ctrl-c "${BAR}1 of 2 jobs" batch study.json --out out --threads 2
    [[ $(echo out/*) == out/quick.result.json ]] || fail "kept: $(echo out/*)"
    no_temporary_file_is_left
}

# The thread that simulates is free to take the signal while the others write.
test_a_signal_waits_for_the_files_of_every_job() {
    study "$(jq -n '{name: "b{load}", for: {load: [range(1; 5000)]},
        run: ["erlang", "b", "--load", "{load}", "--servers", "10"]}')"
    local signal
    for signal in INT TERM HUP; do
        on_terminal $((128 + $(kill -l $signal))) SIG$signal "$signal/.netdim-*" \
            batch study.json --out $signal --threads 3
        no_temporary_file_is_left
        jq -e .summary $signal/*.json >/dev/null || fail 'a result is not whole'
    done
}

run_tests
