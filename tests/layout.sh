#!/bin/bash
# The shape of the source, as docs/architecture.md describes it.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

LAYERS='base numeric lp queue model io route eval scenario te size study sim traffic report command'
MOST_LINES_IN_SRC=400

# includes FOLDER: "FILE HEADER" for each include of the C files in it.
includes() {
    (cd "$SOURCE_DIR" && find "$1" -name '*.[ch]' -exec grep -H '^ *# *include' {} +) |
        sed -E 's/:[^"<]*["<]/ /; s/[">].*//'
}

test_every_folder_of_the_library_is_a_layer() {
    local folder
    for folder in "$SOURCE_DIR"/lib/*/; do
        [[ " $LAYERS " == *" $(basename "$folder") "* ]] || fail "$folder is not in LAYERS"
    done
}

test_includes_point_to_lower_layers() {
    includes lib >all
    mentions all 'lib/lp/lp.c lp/lp_model.h'
    awk -v layers="$LAYERS" '
        BEGIN { for (at = split(layers, names); at > 0; at--) rank[names[at]] = at }
        $2 ~ /^\.\./ { print }
        split($1, from, "/") > 2 && split($2, to, "/") > 1 && $2 != "report/result.h" &&
            rank[to[1]] > rank[from[2]]' all >stdout
    [[ ! -s stdout ]] || fail 'these include a higher layer:'
}

test_only_lp_knows_the_solver() {
    { includes lib && includes src; } >all
    mentions all 'lib/lp/lp.c glpk.h'
    awk '$1 !~ /^lib\/lp\// && ($2 == "glpk.h" || $2 == "lp/lp_model.h")' all >stdout
    [[ ! -s stdout ]] || fail 'these go round lp/lp.h:'
}

test_the_program_is_a_thin_caller_of_the_library() {
    includes src | awk -v layers=" $LAYERS " '
        split($2, to, "/") > 1 && index(layers, " " to[1] " ") && $2 != "report/result.h" &&
            to[1] !~ /^(base|command)$/' >stdout
    [[ ! -s stdout ]] || fail 'these reach past lib/command:'
    (($(cat "$SOURCE_DIR"/src/*.[ch] | wc -l) <= MOST_LINES_IN_SRC)) ||
        fail "src has over $MOST_LINES_IN_SRC lines: move the work to lib/command"
}

run_tests
