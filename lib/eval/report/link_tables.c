/* The table `links`, and what other tables share with it. */
#include "eval/report/parts.h"

#include <math.h>

#include "eval/judge.h"
#include "eval/packets/packet_models.h"
#include "model/geometry.h"
#include "model/voice.h"

enum { ID, FROM, TO };
enum { STATUS = TO + 1, CAPACITY, LOAD, VOICE, UTILIZATION, TARGET_UTILIZATION };
enum { WAIT = TARGET_UTILIZATION + 1, PROPAGATION, DELAY, LOSS, ARRIVAL_CV2 };

static const nd_column LINK_COLUMNS[] = {
    [ID] = ND_TEXT_COLUMN("id", "link"),
    [FROM] = ND_TEXT_COLUMN("from", "from"),
    [TO] = ND_TEXT_COLUMN("to", "to"),
    [STATUS] = ND_TEXT_COLUMN("status", "status"),
    [CAPACITY] = ND_NUMBER_COLUMN("capacity_bps", "capacity", ND_RATE),
    [LOAD] = ND_NUMBER_COLUMN("load_bps", "load", ND_RATE),
    [VOICE] = ND_NUMBER_COLUMN("voice_bps", "voice", ND_RATE),
    [UTILIZATION] = ND_NUMBER_COLUMN("utilization", "utilization", ND_UTILIZATION),
    [TARGET_UTILIZATION] = ND_NUMBER_COLUMN("target_utilization", NULL, ND_UTILIZATION),
    [WAIT] = ND_NUMBER_COLUMN("mean_wait_s", NULL, ND_TIME),
    [PROPAGATION] = ND_NUMBER_COLUMN("propagation_s", NULL, ND_TIME),
    [DELAY] = ND_NUMBER_COLUMN("delay_s", "delay", ND_TIME),
    [LOSS] = ND_NUMBER_COLUMN("loss", "loss", ND_PROBABILITY),
    [ARRIVAL_CV2] = ND_NUMBER_COLUMN("arrival_cv2", "arrival cv2", ND_NUMBER),
};

double nd_rank(nd_standing standing, double value) {
    /* Squeezed into 0..1 on a log scale, which keeps tiny and huge values apart. */
    const double size = isnan(value) ? 0 : fmin(fmax(log(value) + 750, 1), 1500) / 1501;
    return standing + size;
}

double nd_link_rank(nd_standing standing, double utilization, double load_bps) {
    /* Links without a capacity come last, by load. */
    return nd_rank(standing, isnan(utilization) ? load_bps * 1e-100 : utilization);
}

void nd_start_link_row(nd_table *table, const nd_network *network, int arc, double rank) {
    nd_table_add_row(table, rank);
    nd_row_text(table, ID, nd_link_id(network, nd_arc_link(arc)));
    nd_row_text(table, FROM, nd_node_id(network, nd_arc_tail(network, arc)));
    nd_row_text(table, TO, nd_node_id(network, nd_arc_head(network, arc)));
}

/* The mean over the packets that take the arc. */
static double mean_wait_s(const nd_evaluation *evaluation, int arc) {
    const nd_loads *loads = &evaluation->loads;
    double sum = 0;
    for (int level = 0; level < loads->level_count; level++) {
        const double packets_per_s = loads->level_packets_per_s[level * loads->arc_count + arc];
        if (packets_per_s > 0) {
            sum += packets_per_s * nd_arc_wait_s(evaluation, arc, level);
        }
    }
    return sum / loads->packets_per_s[arc];
}

static void add_link_row(const nd_evaluation *evaluation, int arc, nd_table *table) {
    const nd_network *network = evaluation->network;
    const nd_loads *loads = &evaluation->loads;
    const nd_link *link = &network->links.items[nd_arc_link(arc)];
    const nd_standing standing = nd_link_standing(network, link, nd_queue_bps(loads, network, arc));
    const double utilization = evaluation->utilization[arc];
    const double propagation_s = nd_link_propagation_s(network, link);
    nd_start_link_row(table, network, arc, nd_link_rank(standing, utilization, loads->bps[arc]));
    nd_row_text(table, STATUS,
                nd_link_is_out(network, nd_arc_link(arc)) ? "down" : ND_STANDING_NAMES[standing]);
    nd_row_number(table, CAPACITY, link->capacity_bps);
    nd_row_number(table, LOAD, loads->bps[arc]);
    nd_row_number(table, VOICE, nd_voice_bps(network, link) / (link->mode == ND_SHARED ? 2 : 1));
    nd_row_number(table, UTILIZATION, utilization);
    nd_row_number(table, TARGET_UTILIZATION, nd_link_max_utilization(network, link));
    nd_row_number(table, PROPAGATION, propagation_s);
    if (link->capacity_bps > 0 && loads->packets_per_s[arc] > 0) {
        const double wait_s = mean_wait_s(evaluation, arc);
        const double sending_s =
            loads->bps[arc] / loads->packets_per_s[arc] / nd_data_capacity_bps(network, link);
        nd_row_number(table, WAIT, wait_s);
        nd_row_number(table, DELAY, wait_s + sending_s + propagation_s);
    }
    if (!isnan(link->buffer) && evaluation->queues != NULL) {
        nd_row_number(table, LOSS, nd_arc_loss(evaluation, arc));
    }
    if (network->models.delay == ND_QNA && evaluation->queues != NULL &&
        loads->packets_per_s[arc] > 0) {
        nd_row_number(table, ARRIVAL_CV2, evaluation->queues[arc].arrival_cv2);
    }
}

static bool has_layer(const nd_network *network, nd_traffic traffic) {
    for (int index = 0; index < network->links.count; index++) {
        const nd_link *link = &network->links.items[index];
        if (!isnan(nd_size_of(link, traffic)) || (traffic == ND_PACKETS && nd_has_codec(link))) {
            return true;
        }
    }
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        if (nd_matrix_has(&network->matrices.items[matrix], traffic)) {
            return true;
        }
    }
    return false;
}

bool nd_shows_layer(const nd_network *network, nd_traffic traffic) {
    return has_layer(network, traffic) || (traffic == ND_PACKETS && !has_layer(network, ND_CALLS));
}

void nd_add_links_table(const nd_evaluation *evaluation, nd_result *result) {
    nd_table *table = nd_result_add_table(result, "links", LINK_COLUMNS, ND_COUNT_OF(LINK_COLUMNS));
    if (evaluation->is_blank || !nd_shows_layer(evaluation->network, ND_PACKETS)) {
        return;
    }
    for (int arc = 0; arc < nd_arc_count(evaluation->network); arc++) {
        if (nd_arc_exists(evaluation->network, arc)) {
            add_link_row(evaluation, arc, table);
        }
    }
}
