#!/bin/bash
# netdim batch. Trunk counts are from published Erlang B tables.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

TRUNKS='{"name": "t-{load}", "for": {"load": [6, "18"]},
         "run": ["erlang", "b", "--load", "{load}", "--blocking", "1%"]}'
SIZE='{"name": "size", "run": ["size", "net.json", "--max-blocking", "1%", "--save", "plan.json"]}'
CHECK='{"name": "check", "run": ["eval", "plan.json", "--output=check.csv"]}'

# study JOB...: writes s/study.json, and beside it a link with 6 erlangs.
study() {
    local IFS=,
    mkdir -p s
    echo "{\"netdim\": 1, \"jobs\": [$*]}" >s/study.json
    echo '{"netdim": 1, "links": [{"from": "A", "to": "B"}],
           "flows": [{"from": "A", "to": "B", "erlangs": 6}]}' >s/net.json
}

# batch STATUS OPTION...
batch() {
    run "$1" batch s/study.json --format json "${@:2}"
}

# refuses TEXT JOB...
refuses() {
    study "${@:2}"
    batch 2
    mentions stderr s/study.json: "$1"
}

test_a_grid_makes_every_combination() {
    study '{"name": "{{{load}}}-{blocking}", "for": {"load": [6, 18], "blocking": ["1%", "2%"]},
            "run": ["erlang", "b", "--load={load}", "--blocking", "{blocking}"]}'
    batch 0
    holds '[.jobs[].servers] == [13, 12, 28, 26]'
    holds '.jobs[1] | .name == "{6}-2%" and .for_blocking == "2%" and .blocking < 0.02'
}

test_the_worst_job_gives_the_status_and_stops_no_other() {
    local full='{"name": "full", "run": ["eval", "net.json", "--unit", "erlang", "--capacity", "1",
                                         "--max-blocking", "1%"]}'
    study "$full" "$TRUNKS"
    batch 1
    study '{"name": "lost", "run": ["eval", "lost.json"]}' "$full" "$TRUNKS" \
        '{"name": "nested", "run": ["batch", "study.json"]}' '{"name": "in", "run": ["eval", "-"]}'
    batch 2 --out out
    holds '[.jobs[].exit_status] == [2, 1, 0, 0, 2, 2] and .summary.errors == 3 and
           .summary.failing == 1'
    holds '.jobs[0].message | contains("s/lost.json")'
    mentions stdout 'cannot be a batch' 'is a stream'
    batch 2 --out out
    holds '.summary.reused == 3'
}

test_a_rerun_does_what_changed() {
    study "$TRUNKS" "$SIZE" "$CHECK"
    batch 0 --out out --threads 1
    jq .jobs stdout >first
    batch 0 --out out --threads 4
    holds ".summary.reused == 4 and .jobs == $(<first)"
    rm s/check.csv
    echo '{"summ' >out/.t-6.record
    batch 0 --out out
    holds '.summary.reused == 2'
    mentions s/check.csv blocking
    sed -i 's/"erlangs": 6/"erlangs": 18/' s/net.json
    batch 0 --out out
    holds '.summary.reused == 2 and .jobs[2].cost == 28'
    sed -i 's/"--blocking", "1%"/"--blocking", "2%"/' s/study.json
    batch 0 --out out
    holds '.summary.reused == 2 and .jobs[1].servers == 26'
}

test_an_old_plan_is_not_taken_for_a_new_one() {
    study "$SIZE" "$CHECK"
    batch 0 --out out
    rm s/net.json
    batch 2 --out out
    holds '.jobs[1].message | startswith("not run")'
    [[ ! -e out/check.result.json ]] || fail 'an old result is left'
}

# The record of the last job is a pipe, where the batch waits once the others are done.
test_a_killed_batch_resumes_to_the_same_results() {
    study "$TRUNKS" "$SIZE" "$CHECK"
    mkdir out
    mkfifo out/.check.record
    "$NETDIM" batch s/study.json --out out &
    local victim=$! status=0
    exec 3>out/.check.record
    kill -KILL "$victim"
    wait "$victim" || status=$?
    exec 3>&-
    [[ $status == 137 && ! -e out/check.result.json ]] || fail 'it was not killed midway'
    rm out/.check.record
    batch 0 --out out
    holds '.summary.reused == 3'
    jq .jobs stdout >resumed
    batch 0 --out whole
    holds ".summary.reused == 0 and .jobs == $(<resumed)"
    diff -r out whole
}

test_a_folder_of_demands_is_an_input() {
    study '{"name": "day", "run": ["whatif", "net.json", "--demands", "day"]}'
    mkdir s/day
    cp s/net.json s/day/09.json
    batch 0 --out out
    batch 0 --out out
    holds '.summary.reused == 1'
    cp s/net.json s/day/10.json
    batch 0 --out out
    holds '.summary.reused == 0'
}

test_names_stay_in_the_folder() {
    study '{"name": "{n}", "for": {"n": ["../up", "..%2Fup", ".."]}, "run": ["eval", "net.json"]}'
    batch 0 --out out
    [[ $(find . -name '*.result.json' | grep -c '^./out/[^/]*$') == 3 ]] || fail "$(find .)"
    refuses 'not a path' '{"name": "../up", "run": ["eval", "net.json"]}'
    refuses 'two jobs are named' '{"name": "{n}", "for": {"n": ["a", "A"]}, "run": []}'
}

test_a_faulty_study_is_refused_whole() {
    local values
    values="[$(seq -s, 100)]"
    refuses 1,000,000 "{\"name\": \"a\", \"run\": [],
                        \"for\": {\"a\": $values, \"b\": $values, \"c\": $values}}"
    refuses 'did you mean {load}' "${TRUNKS/t-\{load/t-\{laod}"
    refuses 'no values' '{"name": "a", "run": [], "for": {"a": []}}'
    refuses 'put that job first' "$CHECK" "$SIZE"
    refuses 'a file of its own' "$SIZE" '{"name": "b", "run": ["eval", "x", "-o", "./plan.json"]}'
    refuses 'its own input' "${SIZE/plan.json/net.json}"
    refuses 'overwrite the study' "${SIZE/plan.json/study.json}"
}

test_the_report_replaces_no_file_of_a_job() {
    study "$SIZE" '{"name": "days", "run": ["whatif", "net.json", "--demands", "days"]}'
    mkdir s/days
    cp s/net.json kept.json
    batch 2 --output s/net.json
    mentions stderr 'net.json, which job "size" reads'
    batch 2 --output s/./plan.json
    mentions stderr 'plan.json, which job "size" writes'
    batch 2 --output s/days/jobs.json
    mentions stderr 'job "days" reads'
    cmp s/net.json kept.json
}

test_gnu_parallel_gathers_a_study() {
    study "$TRUNKS" "$SIZE" "$CHECK"
    batch 0
    jq .jobs stdout >whole
    rm s/plan.json
    PARALLEL_HOME=$PWD "$SOURCE_DIR/data/netdim-parallel.sh" 4 batch s/study.json \
        --out "it's {} here" --format json >stdout
    holds ".summary.reused == 4 and .jobs == $(<whole)"
}

test_gnu_parallel_gathers_a_sweep() {
    local sweep=(whatif "$SOURCE_DIR/topologies/backbone.json" --fail-each link --scale 0.01
        --max-delay 1 --format json)
    "$NETDIM" "${sweep[@]}" >whole || [[ $? == 1 ]]
    PARALLEL_HOME=$PWD "$SOURCE_DIR/data/netdim-parallel.sh" 3 "${sweep[@]}" --out parts >stdout ||
        [[ $? == 1 ]]
    holds ".summary.reused == (.scenarios | length) and del(.summary.reused) == $(<whole)"
}

test_a_format_without_a_file_is_pointed_out() {
    jq -n '{netdim: 1, jobs: [{name: "a", run: ("erlang b --load 1 --servers 1 --format csv" / " ")}]}' \
        >study.json
    run 0 batch study.json --format json
    holds '.jobs[0].warnings[0] | contains("without --output")'
}

test_words_from_a_shell_are_explained() {
    jq -n '{netdim: 1, jobs: [["netdim", "eval"], ["erlang b"], ["erlang", "b", "--load 5"],
                              ["eval", "a.json", ">", "b.txt"], ["eval", "*.json"]] |
                             [to_entries[] | {name: "\(.key)", run: .value}]}' >study.json
    run 2 batch study.json --format json
    holds '[.jobs[].message | match("leave that one out|several words|--output|list them").string] ==
           ["leave that one out", "several words", "several words", "--output", "list them"]'
}

run_tests
