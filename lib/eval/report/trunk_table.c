/* The table `trunks`. */
#include "eval/report/parts.h"

#include <float.h>
#include <math.h>

#include "model/forwarding/service.h"

enum {
    ID,
    FROM,
    TO,
    TRUNKS,
    OFFERED,
    CARRIED,
    OCCUPANCY,
    BLOCKING,
    WAIT_PROBABILITY,
    MEAN_WAIT,
    STATUS
};

static const nd_column TRUNK_COLUMNS[] = {
    [ID] = ND_TEXT_COLUMN("id", "link"),
    [FROM] = ND_TEXT_COLUMN("from", "from"),
    [TO] = ND_TEXT_COLUMN("to", "to"),
    [TRUNKS] = ND_NUMBER_COLUMN("trunks", "trunks", ND_COUNT),
    [OFFERED] = ND_NUMBER_COLUMN("offered_erlangs", "offered", ND_LOAD),
    [CARRIED] = ND_NUMBER_COLUMN("carried_erlangs", "carried", ND_LOAD),
    [OCCUPANCY] = ND_NUMBER_COLUMN("occupancy", "occupancy", ND_UTILIZATION),
    [BLOCKING] = ND_NUMBER_COLUMN("blocking", "blocking", ND_PROBABILITY),
    [WAIT_PROBABILITY] = ND_NUMBER_COLUMN("wait_probability", "share that waits", ND_PROBABILITY),
    [MEAN_WAIT] = ND_NUMBER_COLUMN("mean_wait_s", "mean wait", ND_TIME),
    [STATUS] = ND_TEXT_COLUMN("status", "status"), /* only where something is down */
};

void nd_add_trunks_table(const nd_evaluation *evaluation, nd_result *result) {
    const nd_network *network = evaluation->network;
    const bool has_status = nd_has_link_out(network);
    nd_table *table = nd_result_add_table(result, "trunks", TRUNK_COLUMNS,
                                          ND_COUNT_OF(TRUNK_COLUMNS) - !has_status);
    if (evaluation->is_blank || !nd_shows_layer(network, ND_CALLS)) {
        return;
    }
    for (int link = 0; link < network->links.count; link++) {
        const double trunks = network->links.items[link].trunks;
        const double reaching = evaluation->blocking.offered_erlangs[link];
        const double offered = reaching > DBL_MIN ? reaching : 0;
        const nd_loss loss = evaluation->blocking.loss[link];
        const nd_group_wait *wait =
            network->links.items[link].waiting ? &evaluation->blocking.waits[link] : NULL;
        const double hindered = wait == NULL ? loss.blocking : wait->probability;
        nd_start_link_row(table, network, 2 * link, trunks > 0 ? hindered : -1 / (1 + offered));
        if (has_status) {
            nd_row_text(table, STATUS, nd_link_is_out(network, link) ? "down" : "up");
        }
        nd_row_number(table, TRUNKS, trunks);
        nd_row_number(table, OFFERED, offered);
        if (trunks > 0) {
            const double carried = fmin(offered * loss.passing, trunks);
            nd_row_number(table, CARRIED, carried);
            nd_row_number(table, OCCUPANCY, isinf(trunks) ? NAN : carried / trunks);
            nd_row_number(table, BLOCKING, loss.blocking);
        }
        if (wait != NULL) {
            nd_row_number(table, WAIT_PROBABILITY, wait->probability);
            nd_row_number(table, MEAN_WAIT, wait->mean_s);
        }
    }
}
