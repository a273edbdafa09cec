#!/bin/bash
# Costs keep the currency of their prices.
# shellcheck disable=SC2016 # the dollars are money

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# size_with CATALOGUE ARGUMENT...: buys two modules of 10 Gb/s.
size_with() {
    echo '{"netdim": 1, "links": [{"from": "A", "to": "B"}], "flows": [{"from": "A", "to": "B", "rate": "15G"}]}' >line.json
    run 0 size line.json --max-utilization 90% --catalogue "$@"
}

test_it_comes_from_a_cell_a_heading_or_a_column() {
    local table currency
    while IFS='|' read -r table currency; do
        printf '%b\n' "$table" >prices.csv
        size_with prices.csv --format json
        holds ".summary | .cost == 1800 and .currency == $currency"
    done <<'END'
speed,price\n10G,$900|"$"
speed,price\n10G,900 eur|"EUR"
speed,price\n10G,CNY 900|"CNY"
speed,Price (£/month)\n10G,900|"£"
speed,cost_usd\n10G,900|"USD"
speed,price,Currency\n10G,900,CHF|"CHF"
speed,Price (EUR 000)\n10G,900|null
speed,price\n10G,900|null
END
}

test_it_comes_from_the_format_of_a_workbook() {
    local code currency
    while read -r currency code; do
        jq -n --arg code "$code" '{prices: [["speed", "price"], ["10G", [900, $code]]]}' |
            run_python "$SOURCE_DIR/tests/cli/xlsx_make.py" prices.xlsx
        size_with prices.xlsx --format json
        holds ".summary | .cost == 1800 and .currency == $currency"
    done <<'END'
"$" _("$"* #,##0.00_)
"€" #,##0\ [$€-407]
null [$-409]#,##0
END
}

test_every_format_shows_it_and_a_saved_plan_keeps_it() {
    echo '{"netdim": 1, "currency": "$", "modules": [{"capacity": "10G", "cost": 900}]}' >prices.json
    size_with prices.json --save plan.json
    mentions stdout 'The plan costs $1,800,'
    run 0 size plan.json -o plan.xlsx
    run_python "$SOURCE_DIR/tests/cli/xlsx_dump.py" plan.xlsx >stdout
    holds '.plan | (.rows[0] | index("cost")) as $at | [.rows[1][$at], .formats[1][$at]] == [1800, "\"$\"#,##0"]'
    printf 'speed,price\n10G,700 EUR\n' >prices.csv
    run 0 size plan.json --catalogue prices.csv
    mentions stdout 'The plan costs 1,400 EUR,' 'is in EUR'
    printf 'speed,price\n10G,1\n' >bare.csv
    run 0 size plan.json --catalogue bare.csv --format json
    holds '.summary | has("currency") | not'
}

test_a_column_of_currencies_is_read_and_must_agree() {
    printf 'speed,price,Currency\n10G,900,CHF\n100G,5000,EUR\n' >prices.csv
    size_with prices.csv --format json
    holds '.warnings | length == 1 and (.[0] | contains("prices in EUR are added to those in CHF"))'
}

test_a_currency_is_a_word_or_a_sign() {
    echo '{"netdim": 1, "currency": "\"0", "links": []}' >odd.json
    run 2 eval odd.json
    mentions stderr odd.json:1 'not a sign or a code'
}

run_tests
