#!/bin/bash
# A time such as 1:30 is read in every kind of file, and the assumptions say how.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

SAID='any(.assumptions[]; contains("1:30 is minutes and seconds"))'

# One server at half its capacity makes a customer wait for one service.
test_in_a_network_of_queues() {
    echo '{"netdim": 1, "stations": [{"id": "a", "arrival_rate": "20 per hour",
           "service_time": "1:30"}]}' >q.json
    run 0 queue network q.json --format json
    holds "(.summary.mean_wait_s | near(90; 1e-12)) and $SAID"
}

test_in_a_network_and_its_tables() {
    echo '{"netdim": 1, "links": [{"from": "A", "to": "B", "capacity": "1G", "delay": "1:30"}],
           "flows": [{"from": "A", "to": "B", "rate": "1M"}]}' >n.json
    printf 'from,to,capacity,delay\nA,B,1G,1:30\n' >links.csv
    run 0 eval n.json --format json
    holds "(.summary.mean_delay_s | near(90; 1e-6)) and $SAID"
    run 0 eval links.csv --uniform 1M --format json
    holds "(.summary.mean_delay_s | near(90; 1e-6)) and $SAID"
}

test_a_delay_that_may_have_lost_its_s() {
    printf 'from,to,capacity,delay\nA,B,1G,5m\n' >links.csv
    run 2 eval links.csv --uniform 1M
    mentions stderr links.csv:2 'could be ms or min'
    printf 'from,to,capacity\nA,B,1G\n' >links.csv
    run 0 eval links.csv --uniform 1M --max-delay 5m --format json
    mentions stdout 'if you meant 5ms'
}

run_tests
