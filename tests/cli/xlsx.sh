#!/bin/bash
# --format xlsx, as another program reads it.
# shellcheck disable=SC2016 # the variables in single quotes are jq's

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

BACKBONE=$SOURCE_DIR/topologies/backbone.json

# read_book FILE: puts its sheets into stdout, as JSON.
read_book() {
    run_python "$SOURCE_DIR/tests/cli/xlsx_dump.py" "$1" >stdout
}

test_holds_what_json_holds() {
    run 1 eval "$BACKBONE" --paths -o result.json
    run 1 eval "$BACKBONE" --paths -o result.XLSX
    [[ ! -s stdout && ! -s stderr ]] || fail "something was printed"
    read_book result.XLSX
    jq --slurpfile json result.json '. + {json: $json[0]}' stdout >both
    mv both stdout
    local same='def same($a; $b): if ($a | type) == "number" then $b | near($a; 1e-15) else $a == $b end;'
    holds 'keys_unsorted[0] == "summary" and .summary.rows[0] == ["verdict", null, .json.verdict]'
    holds "$same"' (.summary.rows | map(select(.[0]) | {(.[0]): .[1]}) | add) as $sheet |
           $sheet.ok == false and (.json.summary | to_entries | all(same(.value; $sheet[.key])))'
    holds '[.summary.rows[] | select(.[0] == "assumption")[2]] == .json.assumptions'
    holds "$same"' .links.rows as $rows | .json.links as $links |
           ($links[0] | keys_unsorted) as $keys | $rows[0][:$keys | length] == $keys and ($rows | length) == ($links | length) + 1 and
           ([range($links | length) as $row | range($keys | length) as $at |
             same($links[$row][$rows[0][$at]]; $rows[$row + 1][$at])] | all)'
    holds '(.paths.rows[0] | index("links")) as $at | [.paths.rows[1:][] | [.[0], .[$at]]] ==
           [.json.flows[] | .id as $id | .paths[] | [$id, (.links | join(";"))]]'
    holds '.links | .frozen == "B2" and (.filter | test("^A1:[A-Z]+\\d+$")) and
           .formats[1][.rows[0] | index("utilization")] == "0.00%"'
}

test_rates_and_times_have_units_for_people() {
    cat >line.json <<'END'
{ "netdim": 1,
  "links": [{"from": "A", "to": "B", "capacity": "10G", "delay": "5ms"}],
  "flows": [{"from": "A", "to": "B", "rate": "12G"}, {"from": "B", "to": "A", "rate": "250M"}] }
END
    run 1 eval line.json -o line.xlsx
    read_book line.xlsx
    local cell='def cell($row; $key): (.rows[0] | index($key)) as $at | [.rows[$row][$at], .formats[$row][$at]];'
    holds "$cell"' .flows | cell(1; "rate_bps") == [12e9, "0.000,,,\" Gb/s\""] and
           cell(2; "rate_bps") == [250e6, "0.000,,\" Mb/s\""] and
           cell(1; "propagation_s")[0] == 0.005 and cell(1; "propagation_ms") == [5, "#,##0.000\" ms\""] and
           cell(1; "delay_ms")[0] == "unbounded"'
}

test_obeys_summary_and_table() {
    run 1 eval "$BACKBONE" --table flows -o one.xlsx
    read_book one.xlsx
    holds 'keys_unsorted == ["summary", "flows"]'
    run 0 erlang b --load 1 --servers 20 --summary -o none.xlsx
    read_book none.xlsx
    # B(1, 20) = 1 / (20! e), to 19 digits. As a percentage it would show as 0.
    holds 'keys == ["summary"] and (.summary | (.rows | map(.[0]) | index("blocking")) as $row |
           (.rows[$row][1] | near(1.5121013503012e-19; 1e-9)) and .formats[$row][1] == "0.000E+00")'
}

test_text_stays_text() {
    jq -rn '"site,load", (("=1+1", "http://example.org", "007", "<r>&</r>", "a\u0001b", "東京",
            "_x0041_x0042_", "y" * 32767, "😀" * 20000) + ",1")' >sites.csv
    run 0 erlang b --input sites.csv --servers 1 -o sites.xlsx
    read_book sites.xlsx
    # This reader leaves the escapes of inline strings as they are written.
    holds '[.rows.rows[1:][][0] | gsub("_x005F_"; "_")] ==
           ["=1+1", "http://example.org", "007", "<r>&</r>", "a\ufffdb", "東京", "_x0041_x0042_",
            "y" * 32767, "😀" * 16383 + "…"]'
    holds 'any(.rows.rows[]; .[0] == "_x005F_x0041_x005F_x0042_") and .rows.active == 0'
    holds 'any(.summary.rows[]; .[0] == "warning" and (.[2] | startswith("1 text is cut")))'
}

test_pipe_gets_the_same_bytes_and_nothing_is_left() {
    mkdir scratch
    export TMPDIR=$PWD/scratch
    run 1 eval "$BACKBONE" -o file.xlsx
    { "$NETDIM" eval "$BACKBONE" --format xlsx || true; } | cmp - file.xlsx
    rmdir scratch
    run 3 eval "$BACKBONE" --format xlsx
    mentions stderr scratch TMPDIR
}

test_lack_of_room_leaves_the_old_file() {
    local kilobytes
    mkdir scratch
    echo old >result.xlsx
    for kilobytes in 1 20 100; do
        (
            ulimit -f "$kilobytes"
            TMPDIR=$PWD/scratch run 3 eval "$BACKBONE" -o result.xlsx
        )
        [[ $(wc -l <stderr) == 1 && $(<result.xlsx) == old ]] || fail "not a clean failure"
    done
    rmdir scratch
    run 3 eval "$BACKBONE" --format xlsx -o /dev/full
    mentions stderr 'No space left'
}

test_terminal_is_refused_before_the_work() {
    python3 -c 'import pty, sys; pty.spawn(sys.argv[1:])' "$NETDIM" eval absent.json --format xlsx >stdout
    mentions stdout 'add --output FILE.xlsx'
}

run_tests
