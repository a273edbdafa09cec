# Runs the examples of a page of the manual. Each display is what a terminal would show:
#
#   $ netdim eval net.json \      a command, run by bash; \ continues it on the next line
#   $ cat > net.json <<'EOF'      a here-document, up to its EOF, makes a file
#   Mean delay  2.5 ms            output: each line shown must be printed, in this order;
#   ...                           runs of spaces count as one, and others may come between
#
# A page's examples run in order in one empty folder, with netdim on the PATH and a copy of
# topologies/. A command must exit 0; netdim may exit 1, which is an answer too. A display without a
# command is not run.

# split_examples FOLDER: writes NNN.sh for each command, and NNN.shown for its output.
split_examples() {
    awk -v folder="$1" '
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

# run_examples PAGE: reads its displays, each ended by a line with a form feed, and runs them in
# the new folder PAGE/work.
run_examples() {
    local page=$1 script status
    mkdir "$page" "$page/work"
    cp -R "$SOURCE_DIR/topologies" "$page/work"
    chmod -R u+w "$page/work" # distcheck's source is read-only
    split_examples "$page"
    for script in $(compgen -G "$page/*.sh" | sort); do
        status=0
        (cd "$page/work" && PATH=${NETDIM%/*}:$PATH bash "../../$script") >stdout 2>&1 || status=$?
        [[ $status == 0 || ($status == 1 && $(<"$script") == netdim*) ]] ||
            fail "$page: exit $status from: $(<"$script")"
        [[ ! -f ${script%.sh}.shown ]] || prints_in_order "${script%.sh}.shown" stdout ||
            fail "$page: wrong output from: $(<"$script")"
    done
}
