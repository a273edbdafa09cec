#!/bin/bash
# What every command shares: options, messages, output and exit statuses.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

group=(erlang b --load 1 --servers 1)

# refused TEXT ARGUMENT...: exit 2, no result, and one line that mentions the text.
refused() {
    run 2 "${@:2}"
    mentions stderr "$1"
    [[ ! -s stdout && $(wc -l <stderr) == 1 ]] || fail "not one line on standard error alone"
}

test_options_come_in_any_order_and_form() {
    run 0 --format json erlang --load=1 b --servers 1
    holds '.netdim == 1 and .ok and (.summary.blocking | near(0.5; 1e-14))'
}

test_help_wins_over_the_rest_of_the_line() {
    run 0 erlang b --load many --help
    mentions stdout 'Usage: netdim erlang b' --servers
    run 0 -h
    mentions stdout Commands: erlang
    run 0 --version
    grep -qx 'netdim [0-9.]*' stdout
}

test_help_fits_a_terminal() {
    local command
    for command in eval size erlang 'erlang b' 'erlang c'; do
        # shellcheck disable=SC2086 # a command may be two words
        run 0 $command --help
        ! grep '.\{81\}' stdout || fail "$command has a long line"
    done
}

test_slips_are_named_with_the_likely_meaning() {
    refused 'name a command'
    refused 'did you mean "erlang"' erlnag b
    refused 'name a model: b, c' erlang
    refused 'did you mean --servers' erlang b --sevrers 3
    refused 'did you mean --servers' erlang b -servers 3
    refused 'did you mean 1%' erlang b --load 1 --blocking 1
    refused 'text, json, csv' "${group[@]}" --format yaml
    refused 'needs NETWORK' eval
}

test_the_right_command_is_named() {
    local samples=$SOURCE_DIR/topologies
    refused 'netdim erlang b?' erlangb --load 1
    refused 'netdim erlang c --patience' erlang a
    refused 'netdim eval' "$samples/backbone.json"
    refused 'netdim traffic' "$samples/calls.csv"
    refused 'netdim traffic' eval "$samples/calls.csv"
    refused 'netdim batch' size "$samples/growth-study.json" --max-delay 1ms
    refused 'netdim eval' traffic "$samples/backbone.json"
    refused 'netdim queue network' queue "$SOURCE_DIR/tests/formats/1/stations-open.json"
    run 0 "${group[@]}" -o result.json
    refused --save eval result.json
    # These are a link's ends too.
    printf 'start,end,capacity\nA,B,fast\n' >links.csv
    refused links.csv:2 eval links.csv
    ! grep 'netdim traffic' stderr || fail "links were taken for calls"
    run 0 help erlang B
    mentions stdout 'Usage: netdim erlang b'
}

test_the_right_option_is_named() {
    touch groups.csv
    refused 'did you mean --servers' erlang b --lines 3
    refused 'did you mean --format json' "${group[@]}" --json
    refused 'option of erlang c' "${group[@]}" --wait-probability 1%
    refused 'did you mean --input groups.csv' erlang b groups.csv
    refused 'did you mean --hold 3min' erlang b --hold 3 min
    refused '--within 20s' erlang c --service-level 80/20
}

test_a_target_has_both_its_names() {
    run 0 erlang b --load 6 --max-blocking 1% --format json
    holds '.command == "erlang" and .summary.model == "b" and .summary.servers == 13'
    run 0 size "$SOURCE_DIR/tests/formats/1/traffic.json" --blocking 99% --format json
    holds '[.plan[].trunks] == [1, 1]'
    refused 'given twice' erlang b --load 6 --blocking 1% --max-blocking 2%
}

test_a_file_is_not_taken_for_a_folder() {
    mkdir results
    refused 'did you mean --output' "${group[@]}" --out result.csv
    refused 'give --output jobs.csv' batch study.json --out jobs.csv
    refused 'is --out' batch study.json --output results
    refused 'end the name in .html' "${group[@]}" -o report.pdf
    refused 'end the name in .json' size net.json --save plan.xlsx
}

test_a_bare_delay_is_pointed_out() {
    run 0 eval "$SOURCE_DIR/tests/formats/1/plan.json" --max-delay 20 --format json
    holds 'any(.warnings[]; contains("if you meant 20ms"))'
}

test_no_argument_is_ignored() {
    refused '--load: given twice' "${group[@]}" --load 2
    refused '--budget does not apply to eval' eval net.json --budget 1
    refused 'unexpected argument "Gb/s"' eval net.json --capacity 10 Gb/s
    refused '--summary takes no value' "${group[@]}" --summary=no
    refused '--load needs a value' erlang b --load --servers 1
    refused '--load needs a value' erlang b --load
    refused '-5 is negative' erlang b --load -5
    refused 'not both' "${group[@]}" --summary --table rows
    refused 'no table "rows"' "${group[@]}" --table rows
}

test_messages_hold_no_control_characters() {
    refused 'unknown command' $'\e[2J\nx'
    ! grep -q $'\e' stderr || fail "an escape reached the terminal"
}

test_the_output_file_implies_the_format() {
    run 0 "${group[@]}" -o result.json
    [[ ! -s stdout && $(jq .summary.servers result.json) == 1 ]]
    run 0 "${group[@]}" --output result.json --format csv
    mentions result.json load_erlangs,
}

test_a_refusal_leaves_the_old_output() {
    echo old >result.txt
    refused 'no table' "${group[@]}" --table rows --output result.txt
    [[ $(<result.txt) == old ]]
    refused 'there is no folder absent' "${group[@]}" --output absent/result.txt
}

test_a_failed_write_is_a_system_failure() {
    local words status
    for words in "${group[*]}" --help --version; do
        status=0
        # shellcheck disable=SC2086 # several words
        "$NETDIM" $words >/dev/full 2>stderr || status=$?
        [[ $status == 3 && $(wc -l <stderr) == 1 ]] || fail "$words: exit $status"
    done
}

run_tests
