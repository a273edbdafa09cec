/* The table `tunnels` of a study: each tunnel's longest path, or where it finds none. */
#include "study/report/worst_tunnels.h"

#include "eval/report/parts.h"
#include "model/forwarding/tunnels.h"
#include "scenario/severity.h"

enum { ID, FROM, TO, STATUS, WEIGHT, SCENARIO, YEAR, COLUMN_COUNT };

static const nd_column COLUMNS[COLUMN_COUNT] = {
    [ID] = ND_TEXT_COLUMN("id", "tunnel"),
    [FROM] = ND_TEXT_COLUMN("from", "from"),
    [TO] = ND_TEXT_COLUMN("to", "to"),
    [STATUS] = ND_TEXT_COLUMN("status", "status"),
    [WEIGHT] = ND_NUMBER_COLUMN("worst_weight", "longest path", ND_NUMBER),
    [SCENARIO] = ND_TEXT_COLUMN("worst_scenario", "in scenario"),
    [YEAR] = ND_NUMBER_COLUMN("exhausted_year", "unplaced in year", ND_COUNT),
};

void nd_add_worst_tunnels(const nd_sweep *sweep, nd_result *result) {
    const nd_network *network = sweep->scenarios->network;
    if (network->tunnels.count == 0) {
        return;
    }
    nd_table *table = nd_result_add_table(result, "tunnels", COLUMNS, COLUMN_COUNT);
    for (int at = 0; at < network->tunnels.count; at++) {
        const nd_worst *worst = &sweep->worst.tunnels[at];
        const bool is_unplaced = worst->value == ND_SEVERITY_UNROUTED;
        nd_table_add_row(table, nd_rank(is_unplaced ? ND_UNROUTED : ND_FINE, worst->value));
        nd_row_text(table, ID, nd_tunnel_id(network, at));
        nd_row_text(table, FROM, nd_node_id(network, network->tunnels.items[at].from));
        nd_row_text(table, TO, nd_node_id(network, network->tunnels.items[at].to));
        if (worst->scenario == ND_NONE) {
            nd_row_text(table, STATUS, "down");
            continue;
        }
        const nd_scenario scenario = nd_scenario_at(sweep->scenarios, worst->scenario);
        nd_row_text(table, STATUS, is_unplaced ? "unplaced" : "placed");
        nd_row_number(table, WEIGHT, is_unplaced ? NAN : worst->value);
        nd_row_text(table, SCENARIO, nd_scenario_name(sweep->scenarios, &scenario, &result->pool));
        if (worst->exhausted_year != ND_NONE) {
            nd_row_number(table, YEAR, worst->exhausted_year);
        }
    }
}
