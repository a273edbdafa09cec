#!/bin/bash
# Holds the man pages to the program.
#
# Options: netdim-COMMAND.1 names every option in the --help of the command and of its models, as
# `Fl -name`. Those that all commands share are in netdim.1 instead, and a command that takes a
# network may leave those of eval to netdim-eval.1 if it refers to that page. No page lists
# (`.It Fl`) an option that its command lacks.
#
# Examples: in the EXAMPLES section of every page, each literal display (.Bd -literal or .EX) is run
# as examples.bash describes. The roff escapes that are understood are those in `unescape`.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"
# shellcheck source=tests/cli/examples.bash
. "$SOURCE_DIR/tests/cli/examples.bash"
# shellcheck source=tests/cli/help.bash
. "$SOURCE_DIR/tests/cli/help.bash"

unescape() {
    sed -e 's/\\&//g; s/\\-/-/g; s/\\(dq/"/g; s/\\(mc/µ/g; s/\\\[mc\]/µ/g; s/\\\[u00B5\]/µ/g' \
        -e "s/\\\\(aq/'/g" -e 's/\\e/\\/g'
}

# displays_of PAGE
displays_of() {
    awk '/^\.S[Hh] / { wanted = /EXAMPLES/ }
         /^\.(Ed|EE)/ { if (literal) print "\f"; literal = 0 }
         literal { print }
         wanted && /^\.(Bd -literal|EX)/ { literal = 1 }' "$1" | unescape
}

test_examples_run_as_shown() {
    local page
    for page in "$SOURCE_DIR"/man/*.[1-8]; do
        displays_of "$page" | run_examples "${page##*/}"
        [[ -f ${page##*/}/001.sh || $page != *.1 ]] || fail "$page has no example"
    done
}

options_of() {
    "$NETDIM" "$@" --help | sed -n 's/^  \(-., \)\{0,1\}--\([a-z0-9-]*\).*/\2/p'
}

# options_in PAGE LINE_PATTERN
options_in() {
    sed -n "/$2/p" "$SOURCE_DIR/man/$1" | unescape | grep -o 'Fl -[a-z0-9-]*' | cut -c 5- | sort -u
}

# compare_options PAGE, with the options that it must name in `own`, and those it may in `taken`.
compare_options() {
    local missing unknown
    missing=$(comm -23 own <(options_in "$1" .))
    [[ -z $missing ]] || fail "$1 does not describe:" "$missing"
    unknown=$(comm -13 taken <(options_in "$1" '^\.It '))
    [[ -z $unknown ]] || fail "$1 lists what is no option:" "$unknown"
}

test_pages_describe_every_option() {
    local command model
    options_of | sort | tee common own >taken
    mentions common format
    compare_options netdim.1
    for command in $(words_after); do
        mentions "$SOURCE_DIR/man/netdim.1" "Xr netdim-$command 1"
        for model in "" $(words_after "$command"); do
            options_of "$command" ${model:+"$model"}
        done | sort -u >taken
        comm -23 taken common >own
        if [[ $command != eval && $("$NETDIM" "$command" --help) == *" $command NETWORK "* ]]; then
            mentions "$SOURCE_DIR/man/netdim-$command.1" 'Xr netdim-eval 1'
            comm -23 taken <(options_of eval | sort) >own
        fi
        compare_options "netdim-$command.1"
    done
}

run_tests
