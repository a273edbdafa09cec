/* The table `trunks`. */
#include "eval/parts.h"

enum { ID, FROM, TO, TRUNKS, OFFERED, CARRIED, OCCUPANCY, BLOCKING };

static const nd_column TRUNK_COLUMNS[] = {
    [ID] = ND_TEXT_COLUMN("id", "link"),
    [FROM] = ND_TEXT_COLUMN("from", "from"),
    [TO] = ND_TEXT_COLUMN("to", "to"),
    [TRUNKS] = ND_NUMBER_COLUMN("trunks", "trunks", ND_COUNT),
    [OFFERED] = ND_NUMBER_COLUMN("offered_erlangs", "offered", ND_LOAD),
    [CARRIED] = ND_NUMBER_COLUMN("carried_erlangs", "carried", ND_LOAD),
    [OCCUPANCY] = ND_NUMBER_COLUMN("occupancy", "occupancy", ND_UTILIZATION),
    [BLOCKING] = ND_NUMBER_COLUMN("blocking", "blocking", ND_PROBABILITY),
};

void nd_add_trunks_table(const nd_evaluation *evaluation, nd_result *result) {
    const nd_network *network = evaluation->network;
    nd_table *table =
        nd_result_add_table(result, "trunks", TRUNK_COLUMNS, ND_COUNT_OF(TRUNK_COLUMNS));
    if (!nd_shows_layer(network, ND_CALLS)) {
        return;
    }
    for (int link = 0; link < network->links.count; link++) {
        const double trunks = network->links.items[link].trunks;
        const double offered = evaluation->blocking.offered_erlangs[link];
        const nd_loss loss = evaluation->blocking.loss[link];
        nd_start_link_row(table, network, 2 * link,
                          trunks > 0 ? loss.blocking : -1 / (1 + offered));
        nd_row_number(table, TRUNKS, trunks);
        nd_row_number(table, OFFERED, offered);
        if (trunks > 0) {
            nd_row_number(table, CARRIED, offered * loss.passing);
            nd_row_number(table, OCCUPANCY, offered * loss.passing / trunks);
            nd_row_number(table, BLOCKING, loss.blocking);
        }
    }
}
