#!/bin/bash
# Holds the guides and the README to the program, as examples.bash describes.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"
# shellcheck source=tests/cli/examples.bash
. "$SOURCE_DIR/tests/cli/examples.bash"

# A guide's displays are its blocks that are fenced as `console`.
test_guides_run_as_shown() {
    local guide
    for guide in "$SOURCE_DIR"/docs/guide-*.md "$SOURCE_DIR/README.md"; do
        awk '/^```/ { if (shown) print "\f"; shown = /console$/; next } shown' "$guide" |
            run_examples "${guide##*/}"
        [[ -f ${guide##*/}/001.sh ]] || fail "$guide has no command"
    done
}

# Its first command, and the next indented block, which is the output.
test_readme_runs_as_shown() {
    awk '!part && sub(/^    .*build\/netdim /, "$ netdim ") { print; part = 1 }
         part == 1 && !NF { part = 2 }
         part >= 2 && /^    / { print; part = 3 }
         part == 3 && /^[^ ]/ { exit }' "$SOURCE_DIR/README.md" | run_examples README
    [[ -f README/001.shown ]] || fail "the README shows no output"
}

run_tests
