#!/bin/bash
# Holds the man pages to the program.
#
# Options: netdim-COMMAND.1 names every option in the --help of the command and of its models, as
# `Fl -name`. Those that all commands share are in netdim.1 instead, and a command that takes a
# network may leave those of eval to netdim-eval.1 if it refers to that page. No page lists
# (`.It Fl`) an option that its command lacks.
#
# Examples: in the EXAMPLES section of every page, each literal display (.Bd -literal or .EX) is a
# terminal session:
#
#   $ netdim eval net.json \e     a command, run by bash; \e continues it on the next line
#   $ cat > net.json <<'EOF'      a here-document, up to its EOF, makes a file
#   Mean delay  2.5 ms            output: each line shown must be printed, in this order;
#   \&...                         runs of spaces count as one, and others may come between
#
# A page's examples run in order in one empty folder, with netdim on the PATH and a link to
# topologies/. A command must exit 0; netdim may exit 1, which is an answer too. A display without a
# command is not run. The roff escapes that are understood are those in `unescape`.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

unescape() {
    sed -e 's/\\&//g; s/\\-/-/g; s/\\(dq/"/g; s/\\(mc/µ/g; s/\\\[mc\]/µ/g; s/\\\[u00B5\]/µ/g' \
        -e "s/\\\\(aq/'/g" -e 's/\\e/\\/g'
}

# split_examples PAGE FOLDER: writes NNN.sh for each command, and NNN.shown for its output.
split_examples() {
    awk '/^\.S[Hh] / { wanted = /EXAMPLES/ }
         /^\.(Ed|EE)/ { if (literal) print "\f"; literal = 0 }
         literal { print }
         wanted && /^\.(Bd -literal|EX)/ { literal = 1 }' "$1" | unescape |
        awk -v folder="$2" '
            $0 == "\f" { name = ""; next }
            in_document { print >(name ".sh"); in_document = $0 != "EOF"; next }
            /^\$ / { name = sprintf("%s/%03d", folder, ++count); $0 = substr($0, 3); in_command = 1 }
            in_command { print >(name ".sh"); in_command = /\\$/; in_document = /<< *.?EOF/; next }
            name != "" && NF > 0 && $0 !~ /^ *\.\.\.$/ { print >(name ".shown") }'
}

# prints_in_order SHOWN PRINTED
prints_in_order() {
    awk '{ $1 = $1 }
         NR == FNR { shown[++count] = $0; next }
         found < count && ($0 "") == (shown[found + 1] "") { found++ }
         END { if (found < count) { print "not printed: " shown[found + 1]; exit 1 } }' "$1" "$2"
}

run_examples() {
    local page=$1 script status
    mkdir "$page" "$page/work"
    ln -s "$SOURCE_DIR/topologies" "$page/work/topologies"
    split_examples "$SOURCE_DIR/man/$page" "$page"
    [[ -f $page/001.sh || $page != *.1 ]] || fail "$page has no example"
    for script in $(compgen -G "$page/*.sh" | sort); do
        status=0
        (cd "$page/work" && PATH=${NETDIM%/*}:$PATH bash "../../$script") >stdout 2>&1 || status=$?
        [[ $status == 0 || ($status == 1 && $(<"$script") == netdim*) ]] ||
            fail "$page: exit $status from: $(<"$script")"
        [[ ! -f ${script%.sh}.shown ]] || prints_in_order "${script%.sh}.shown" stdout ||
            fail "$page: wrong output from: $(<"$script")"
    done
}

test_examples_run_as_shown() {
    local page
    for page in "$SOURCE_DIR"/man/*.[1-8]; do
        run_examples "${page##*/}"
    done
}

# The commands, or a command's models.
words_after() {
    "$NETDIM" "$@" --help | awk '/^$/ { listing = 0 }
                                 listing && /^  [^ ]/ { print $1 }
                                 /^(Commands|Models):/ { listing = 1 }'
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
