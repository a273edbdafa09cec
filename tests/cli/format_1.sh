#!/bin/bash
# The files of the first release open whole and mean what they meant: see tests/formats/1/README.md.
# shellcheck disable=SC2016 # the variables in single quotes are jq's

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# Leaves no way to write to the originals.
copy_files() {
    cp -R "$SOURCE_DIR/tests/formats/1/." .
    chmod -R u+w .
}

# figure TABLE ID KEY EXPRESSION: the JSON in stdout has that figure.
figure() {
    holds "[.$1[] | select(.id == \"$2\")][0].$3 | near($4; 1e-9)"
}

# keeps SAVED AGAIN: every value of the first is in the second, at the same place.
keeps() {
    jq -n --slurpfile old "$1" --slurpfile new "$2" \
        '[$old[0] | tostream | select(length == 2) | . as [$path, $value] |
          select(($new[0] | getpath($path)) != $value)]' >stdout
    holds '. == []'
}

has_figures_of_network() {
    # M/M/1, and one degree of the equator at 5 µs/km.
    figure flows web delay_s '12000 / 4e6 + 6371 * (1 | atan) / 45 * 5e-6'
    figure flows first delay_s '8000 / 6e6 + 0.001'
    # M/M/1/5 at half load: state n has the probability 2^(5-n) / 63.
    figure flows lossy loss '1 / 63'
    figure flows lossy delay_s '57 / 63 / (500 * 62 / 63) + 0.003'
    figure flows split delay_s '0.75 * 8000 / 2e6 + 0.25 * 8000 / 6e6'
    # Two trunks, then the one of two that is not reserved: B(1, 3).
    figure flows voice blocking '1 / 16'
    # Erlang C(1, 2).
    figure flows help wait_probability '1 / 3'
    figure flows help mean_wait_s 60
}

test_network() {
    copy_files
    run 0 eval network.json --format json
    has_figures_of_network
    figure flows first percentile_delay_s '8000 / 6e6 * (20 | log) + 0.001'
    run 1 whatif network.json --fail duct --fail CD --format json
    holds '[.scenarios[] | [.matrix, .unrouted_bps]] | sort ==
           [["day", 0], ["day", 2e6], ["day", 6e6], ["night", 0], ["night", 0], ["night", 6.5e6]]'
}

test_other_models() {
    copy_files
    run 0 eval bursts.json --format json
    # Krämer and Langenbach-Belz.
    figure flows bursts delay_s '0.001 * (3 + 0.5) / 2 * (-0.2 | exp) + 0.001 + 0.001'
    figure flows video blocking '1 / 16'
    # Cobham: a residual service of 0.5 ms.
    run 0 eval priorities.json --format json
    figure flows first delay_s '0.0005 / 0.75 + 0.002'
    figure flows second delay_s '0.0005 / 0.75 / 0.5 + 0.002'
}

test_typed_network() {
    copy_files
    run 0 eval typed.json --format json
    figure flows A-to-C delay_s '2 * 8000 / 4e6 + 0.001 + 0.002'
}

# The keys that the schema had at the release.
test_networks_use_every_key() {
    copy_files
    jq -s '[.[] | paths | map(strings) | join(".")] | unique' \
        network.json bursts.json priorities.json typed.json >stdout
    holds 'def under($place): map(select(test("^\($place)[^.]+$"))) | length;
           [under("", "nodes.", "links.", "links.modules.", "flows.", "flows.paths.", "matrices.",
                  "targets.", "models.")] == [11, 5, 24, 4, 23, 5, 3, 12, 4]'
}

test_saving_again_loses_nothing() {
    local file
    copy_files
    for file in network bursts priorities plan routed-plan traffic; do
        run 0 convert "$file.json" --save again.json
        keeps "$file.json" again.json
    done
}

test_plans() {
    copy_files
    run 0 eval plan.json --format json
    figure flows voice blocking '[range(19) | pow(6; .) / (. + 1 | tgamma)] | last / add'
    figure flows data delay_s '8000 / 26e6'
    # Three steps of 6 trunks at 10, and a module of each size.
    run 0 size plan.json --format json
    holds '.summary.cost == 180 + 4 + 10'
    # On its shortest path, were that built, the flow would take one hop.
    run 0 eval routed-plan.json --format json
    figure flows data delay_s '2 * 8000 / 4e6'
    # From the Erlang B table, at 1%.
    run 0 size traffic.json --format json
    holds '[.plan[].trunks] == [5, 4]'
}

test_lists_and_graphml() {
    copy_files
    run 0 eval lists.csv --nodes lists-nodes.csv --demands lists-flows.csv --save again.json \
        --format json
    has_figures_of_network
    jq '{nodes, links, flows} | del(.links[].modules[]?, (.flows[] | .paths[]?, .overflow[]?) |
        .name, .note)' network.json >held.json
    keeps held.json again.json
    run 0 convert network.graphml --save again.json
    jq 'del(.flows)' held.json >topology.json
    keeps topology.json again.json
}

test_sndlib() {
    local file
    copy_files
    for file in sndlib.xml sndlib.txt; do
        run 0 eval "$file" --format json
        figure flows data delay_s '8000 / 26e6'
        run 0 size "$file" --max-utilization 50% --format json
        holds '.summary.cost == 4 + 10'
    done
}

test_stations() {
    copy_files
    run 0 queue network stations-open.json --format json
    figure stations first mean_wait_s '0.5 * (3 + 0.5) / 2 * (-0.2 | exp)'
    figure stations second mean_in_system '0.25 * 2'
    # The machine repairman: the processor is idle with the probability B(1, 2).
    run 0 queue network stations-closed.json --format json
    figure stations cpu utilization '1 - 1 / 5'
}

test_catalogue() {
    copy_files
    jq '.links[0].length = 10' plan.json >measured.json
    run 0 size measured.json --catalogue catalogue.json --format json
    holds '.summary.cost | near(5 * (5 + 0.5 * 10) + (100 + 2 * 10); 1e-9)'
}

test_study_with_and_without_its_results() {
    local folder
    copy_files
    for folder in results fresh; do
        run 0 batch study.json --out "$folder" --format json
        holds '[.jobs[].name] == ["b-1", "b-2", "plan-{as-saved}"] and
               (.jobs[0].blocking | near(1 / 5; 1e-9)) and (.jobs[1].blocking | near(2 / 5; 1e-9)) and
               (.jobs[2].max_utilization | near(24 / 50; 1e-9))'
    done
}

test_shards() {
    copy_files
    run 1 whatif routed-plan.json --fail-each link --out parts --format json
    holds '[.scenarios[] | [.name, .unrouted_bps]] | sort ==
           [["base", 0], ["link A-B", 4e6], ["link A-C", 0], ["link B-C", 4e6]]'
}

run_tests
