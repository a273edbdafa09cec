#!/bin/bash
# XML keeps its letters in whatever encoding it declares.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# keeps DECLARED SAVED NAME [PADDING]
keeps() {
    iconv -f UTF-8 -t "$2" >net.graphml <<EOF
<?xml version='1.0' encoding = '$1'?>
<graphml><graph edgedefault="undirected">$(printf '%*s' "${4-0}" '')
<node id="$3"/><node id="B"/><edge source="$3" target="B"/>
</graph></graphml>
EOF
    run 0 eval net.graphml --format json
    holds ".links[0].from == \"$3\""
}

test_the_declared_encoding_holds() {
    keeps ISO-8859-2 ISO-8859-2 Łódź
    keeps windows-1251 CP1251 Тверь
    keeps Shift_JIS SHIFT_JIS 表参道
    keeps ISO-2022-JP ISO-2022-JP 大阪
    holds '.assumptions | any(test("Windows-1252")) | not'
}

test_letters_may_come_late_or_across_the_end_of_a_piece() {
    local padding
    for padding in 65436 65437 65438 65439 65440 65441 65442 65443 140000; do
        keeps GBK GBK 乌鲁木齐 "$padding"
    done
}

test_a_file_saved_again_as_utf8_is_read_so() {
    keeps ISO-8859-2 UTF-8 Łódź
    keeps UTF-16 UTF-8 Łódź
}

test_an_unknown_encoding_is_guessed_aloud() {
    keeps ANSI CP1252 Malmö
    holds '.assumptions | any(test("Windows-1252"))'
}

run_tests
