#!/bin/bash
# What a workbook holds besides plain values: merged, hidden, scaled and uncalculated cells.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# book ROWS [STATEMENTS]: writes book.xlsx, whose sheet is `s` to the Python statements.
book() {
    run_python -c "
import openpyxl
b = openpyxl.Workbook()
s = b.active
for row in $1:
    s.append(row)
${2:-}
b.save('book.xlsx')"
}

# rewrite OLD NEW...: in the names and the text of the parts of book.xlsx.
rewrite() {
    run_python - "$@" <<'EOF'
import sys, zipfile
with zipfile.ZipFile("book.xlsx") as old:
    parts = [(name, old.read(name).decode()) for name in old.namelist()]
for one, other in zip(sys.argv[1::2], sys.argv[2::2]):
    assert any(one in name + text for name, text in parts), one
    parts = [(name.replace(one, other), text.replace(one, other)) for name, text in parts]
with zipfile.ZipFile("book.xlsx", "w") as new:
    for part in parts:
        new.writestr(*part)
EOF
}

capacities_are() {
    run 0 eval book.xlsx --format json
    holds "[.links[].capacity_bps] == ([$1] | map(., .))"
}

test_a_merged_cell_holds_for_each_row_but_layout_adds_nothing() {
    book "[['Links of the north'], ['from', 'to', 'capacity'], ['A', 'B', 10], [None, 'C'],
           ['C', 'D', 30], [], ['Total', None, 50]]" \
        "for r in 'A1:C1 A3:A4 C3:C4 A5:A6 B5:B6 C5:D6 A7:B7'.split(): s.merge_cells(r)"
    capacities_are 1e7,1e7,3e7
    holds '.summary.nodes == 4'
}

test_a_header_two_rows_high_is_one() {
    book "[['Ends', None, 'Capacity', 'id'], ['from', 'to', 'Gb/s'], ['A', 'B', 10, 'x']]" \
        "s.merge_cells('A1:B1'); s.merge_cells('D1:D2')"
    capacities_are 1e10
}

test_a_heading_over_two_columns_is_that_of_both() {
    book "[['from', 'to', 'capacity'], ['A', 'B', 10, 20]]" "s.merge_cells('C1:D1')"
    run 2 eval book.xlsx
    mentions stderr capacity
}

test_escapes_are_decoded_and_parts_found_by_relationship() {
    book "[['from', 'to', 'capacity'], ['one', 'two', 10]]"
    rewrite '>one<' '>a_x0020_b_xD83D__xDE00_<' '>two<' '>_x005F_x0041_ _x12_<' \
        workbook.xml main.xml styles.xml looks.xml xl/ book/
    run 0 eval book.xlsx --format json
    holds '.links[0] | .from == "a b\ud83d\ude00" and .to == "_x0041_ _x12_"'
}

test_a_scaled_number_is_read_as_its_heading_says_or_refused() {
    local scale="s['C2'].number_format = '#,##0.0,,,'"
    book "[['from', 'to', 'Capacity (Gb/s)'], ['A', 'B', 25e8]]" "$scale"
    capacities_are 25e8
    book "[['from', 'to', 'Capacity (b/s)'], ['A', 'B', 25e8]]" "$scale"
    capacities_are 25e8
    book "[['from', 'to', 'Capacity'], ['A', 'B', 25e8]]" "$scale"
    run 2 eval book.xlsx
    mentions stderr :2 'two readings'
}

test_a_cell_without_a_value_is_refused_where_it_is_used() {
    book "[['from', 'to', 'capacity', 'srlg'], ['A', 'B', 10, '=A2']]"
    run 2 eval book.xlsx
    mentions stderr :2 formula
    book "[['from', 'to', 'capacity'], ['A', '#N/A', 10]]"
    run 2 eval book.xlsx
    mentions stderr :2 '#N/A'
    book "[['from', 'to', 'capacity', 'owner'], ['A', 'B', 10, '=A2']]"
    capacities_are 1e7
    mentions stdout 'no stored value' 'first at D2'
}

test_zero_is_a_placeholder_only_in_a_workbook_never_calculated() {
    book "[['from', 'to', 'capacity', 'length'], ['A', 'B', 10, '=1-1']]"
    rewrite '</f>' '</f><v>0</v>'
    run 2 eval book.xlsx
    mentions stderr placeholder
    rewrite 'fullCalcOnLoad="1"' ''
    capacities_are 1e7
}

test_every_command_tells_of_what_is_hidden() {
    local hide="s.row_dimensions[3].hidden = s.column_dimensions['B'].hidden = True
b.create_sheet('old').sheet_state = 'hidden'"
    local told=('filtered out' 'first at A3' 'hidden columns' 'hidden sheets')
    book "[['from', 'to', 'capacity'], ['A', 'B', 10], ['B', 'C', 20]]" "$hide"
    capacities_are 1e7,2e7
    mentions stdout "${told[@]}"
    book "[['load', 'servers'], [1, 5], [2, 6]]" "$hide"
    run 0 erlang b --input book.xlsx --format json
    mentions stdout "${told[@]}"
    book "[['start', 'duration'], ['2026-03-02 09:00:00', 60], ['2026-03-02 11:00:00', 90]]" "$hide"
    run 0 traffic book.xlsx --format json
    mentions stdout "${told[@]}"
}

test_cells_far_to_the_right_cost_little() {
    local rows="[['from', 'to', 'capacity']] + [[f'n{i}', f'n{i + 1}', 1] for i in range(4000)]"
    book "$rows" "for r in range(2, 4002): s.cell(r, 16384, ' ')"
    run 0 eval book.xlsx --summary
    rewrite '> <' '>x<'
    run 2 eval book.xlsx --summary
    mentions stderr 'empty cells' --raise-limits
}

run_tests
