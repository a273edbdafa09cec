#!/bin/bash
# Oversize input is refused by a limit that the user can raise, and a failed save says why.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# repeated COUNT TEXT
repeated() {
    awk -v count="$1" -v text="$2" 'BEGIN { while (count-- > 0) printf "%s", text }'
}

# read_only_when_raised FILE ARGUMENT...: the file, gzipped with a million blank lines after it.
read_only_when_raised() {
    { cat "$1" && repeated 1000000 '\n'; } | gzip >padded.gz
    run 2 "${@:2}" padded.gz
    mentions stderr 'lines or items' '--raise-limits 10'
    run 0 "${@:2}" padded.gz --raise-limits 10
}

test_each_command_lets_the_limits_be_raised() {
    printf 'from,to,capacity\nA,B,1G\n' >links.csv
    read_only_when_raised links.csv eval
    printf 'from,to,rate\nA,B,1M\n' >flows.csv
    read_only_when_raised flows.csv eval links.csv --demands
    printf 'load,servers\n1,5\n' >groups.csv
    read_only_when_raised groups.csv erlang b --input
    printf 'start,duration\n2026-03-02 09:00:00,60\n2026-03-02 11:00:00,90\n' >calls.csv
    read_only_when_raised calls.csv traffic
}

test_a_json_item_of_too_many_values_is_refused() {
    { printf '{"netdim":1,"nodes":[],"links":[{"srlg":[' && repeated 2000000 1, && printf '1]}]}'; } >net.json
    run 2 eval net.json
    mentions stderr 'values in one item' --raise-limits
}

test_an_element_of_too_many_attributes_is_refused() {
    printf '<graphml><graph edgedefault="undirected"><node id="a" %s/><node id="b"/>
        <edge source="a" target="b"/></graph></graphml>' "$(printf 'k%d=">" ' {1..300})" >net.graphml
    run 2 eval net.graphml
    mentions stderr '256 attributes' --raise-limits
    run 0 eval net.graphml --raise-limits 2 --capacity 1G
}

test_zeros_after_a_gzip_are_padding() {
    { printf 'from,to,capacity\nA,B,1G\n' | gzip && head -c 70000 /dev/zero; } >links.gz
    run 0 eval links.gz --format json
    holds '.summary.nodes == 2'
    echo more >>links.gz
    run 2 eval links.gz
    mentions stderr damaged
}

test_a_failed_save_gives_the_reason_in_every_format() {
    [[ -w /dev/full ]] || return 0
    local format
    { echo from,to,capacity,length && seq 400 | awk '{ print "n" $1 ",n" $1 + 1 ",1.5G,0.1" }'; } >links.csv
    for format in text json csv html xlsx; do
        run 3 eval links.csv --format "$format" --output /dev/full
        mentions stderr 'No space left'
    done
    for format in json graphml sndlib-xml sndlib-text dot; do
        run 3 convert links.csv --to "$format" --save /dev/full
        mentions stderr 'No space left'
    done
}

run_tests
