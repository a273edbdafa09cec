#!/bin/bash
# Expected rates are (payload + 58 B) for each packet time, worked by hand.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

refused() {
    run 2 erlang b "${@:2}"
    mentions stderr "$1"
}

test_a_packet_holds_whole_frames() {
    printf '%s\n' 'codec,packet time (ms)' g711,10 g729,40 g723.1, ilbc, ilbc,30 opus, opus-24,60 \
        'Opus 6k,2.5' >codecs.csv
    run 0 erlang b --input codecs.csv --load 1 --servers 1 --format json
    holds '[.rows[].bandwidth_bps | round] ==
        [110400, 19600, 21867, 38400, 28800, 55200, 31733, 192000]'
    refused 'give 20ms or 30ms' --load 1 --servers 1 --codec g729 --packet-time 25ms
    refused 'at most 120 ms' --load 1 --servers 1 --codec opus --packet-time 140ms
    refused '1600 B' --load 1 --servers 1 --codec g711 --packet-time 200ms
    refused 'from 6 to 510' --load 1 --servers 1 --codec opus-2
    refused '--codec' --load 1 --servers 1 --packet-time 20ms
}

test_the_calls_that_fit_in_a_link() {
    run 0 erlang b --codec g729 --link-capacity 93.6k --load 2 --format json
    holds '.summary.servers == 3 and (.summary.blocking | near(4 / 19; 1e-14))'
    run 0 erlang b --codec g729 --link-capacity 62k --format json
    holds '.summary.servers == 1 and (.summary.load_erlangs | near(1 / 99; 1e-12))'
    refused 'less than the 31.2 kb/s' --codec g729 --link-capacity 2
    refused '--servers' --codec g729 --link-capacity 2M --servers 3
}

run_tests
