#!/bin/bash
# Users' scripts rely on the options, choices and result keys in tests/formats/interface.txt. A
# version may add to them, and `make update-interface` then adds them to the list; none may go.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

test_nothing_is_dropped_or_renamed() {
    local gone
    bash "$SOURCE_DIR/tests/formats/list-interface.sh" >today
    gone=$(LC_ALL=C comm -23 "$SOURCE_DIR/tests/formats/interface.txt" today)
    [[ -z $gone ]] || fail "these are in tests/formats/interface.txt, and no longer in the program:" "$gone"
}

# network_keys.sh does the same for the commands on a network. A batch also has its jobs' keys.
test_the_manual_names_the_keys_of_the_other_commands() {
    local command key count=0
    sed -nE '/^batch: jobs\./d; s/^(erlang|queue|traffic|batch)[^:]*: (.*\.)?([a-z][a-z0-9_]*)$/\1 \3/p' \
        "$SOURCE_DIR/tests/formats/interface.txt" | sort -u >keys
    while read -r command key; do
        grep -qE "^\.(It |Ss |Pq )?(.*Li .*)?\b$key\b" "$SOURCE_DIR"/man/netdim{"-$command",}.1 ||
            fail "netdim-$command.1 does not name $key"
        count=$((count + 1))
    done <keys
    ((count > 100))
}

run_tests
