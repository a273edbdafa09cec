#!/bin/bash
# The bill of materials of a plan.
# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

write_network() {
    cat >net.json <<'END'
{"netdim": 1, "targets": {"max_utilization": "100%", "max_blocking": "1%"},
 "links": [
  {"from": "A", "to": "B", "trunk_step": 24, "cost_per_trunk": 2, "capacity": "10G", "trunks": 24,
   "modules": [{"capacity": "10G", "cost": 7}, {"capacity": "1G", "cost": 1}]},
  {"from": "B", "to": "C", "modules": [{"capacity": "10G", "cost": 9}], "setup_cost": 100},
  {"from": "C", "to": "D", "cost_per_mbps": 0.5}],
 "flows": [{"from": "A", "to": "C", "rate": "21.5G"}, {"from": "C", "to": "D", "rate": "40M"},
           {"from": "A", "to": "B", "erlangs": 30}]}
END
}

bill() {
    holds "[.materials[] | [.item, .count, (.cost | round)]] | sort == ($1 | sort)"
    # shellcheck disable=SC2016 # jq's variable
    holds '.summary.cost as $cost | [.materials[].cost] | add | near($cost; 1e-9)'
}

# 30 E at 1% take 42 trunks, which is two spans.
test_like_items_are_added_up_over_the_links() {
    write_network
    run 0 size net.json --format json
    bill '[["10 Gb/s module", 5, 41], ["1 Gb/s module", 2, 2], ["span of 24 trunks", 2, 96],
           ["capacity by the Mb/s", null, 20], ["set-up and routing", null, 100]]'
}

test_what_is_installed_is_not_bought_again() {
    write_network
    run 0 size net.json --keep-installed --format json
    bill '[["10 Gb/s module", 4, 34], ["1 Gb/s module", 2, 2], ["span of 24 trunks", 1, 48],
           ["capacity by the Mb/s", null, 20], ["set-up and routing", null, 100]]'
}

test_the_bill_of_several_years_is_that_of_all_their_orders() {
    write_network
    run 0 size net.json --growth 50% --years 2 --format json
    # shellcheck disable=SC2016 # jq's variable
    holds '([.orders[].cost] | add) as $cost | [.materials[].cost] | add | near($cost; 1e-9)'
}

run_tests
