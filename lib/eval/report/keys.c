#include "eval/report/keys.h"

#include <string.h>

#include "model/measures.h"
#include "model/voice.h"

static bool has_stem(const char *key, const char *const *stems, int count) {
    for (int at = 0; at < count; at++) {
        if (stems[at] != NULL && strstr(key, stems[at]) != NULL) {
            return true;
        }
    }
    return false;
}

static void drop_columns(nd_table *table, const char *const *stems, int count) {
    const int width = table->columns.count;
    int *kept = ND_NEW(&table->result->pool, int, width);
    int kept_count = 0;
    if (table->result->pool.failed) {
        return;
    }
    for (int column = 0; column < width; column++) {
        if (!has_stem(table->columns.items[column].key, stems, count)) {
            table->columns.items[kept_count] = table->columns.items[column];
            kept[kept_count++] = column;
        }
    }
    nd_cell *cells = table->cells.items;
    for (int row = 0; kept_count < width && row < nd_table_rows(table); row++) {
        for (int at = 0; at < kept_count; at++) {
            cells[row * kept_count + at] = cells[row * width + kept[at]];
        }
    }
    table->columns.count = kept_count;
    table->cells.count = nd_table_rows(table) * kept_count;
}

void nd_drop_keys(nd_result *result, const char *const *stems, int count) {
    drop_columns(&result->summary, stems, count);
    for (int at = 0; at < result->tables.count; at++) {
        drop_columns(result->tables.items[at], stems, count);
    }
}

void nd_drop_flow_keys(nd_table *flows, const nd_network *network, bool has_unbounded_delay) {
    const char *const stems[] = {network->classes.count > 0 ? NULL : "class",
                                 has_unbounded_delay ? NULL : "propagation"};
    if (flows != NULL) {
        drop_columns(flows, stems, ND_COUNT_OF(stems));
    }
}

/* The mean wait in `links` is that of packets. */
static void drop_waits_of_calls(nd_result *result) {
    static const char *const STEM = "mean_wait";
    drop_columns(&result->summary, &STEM, 1);
    for (int at = 0; at < result->tables.count; at++) {
        if (result->tables.items[at] != nd_result_table(result, "links")) {
            drop_columns(result->tables.items[at], &STEM, 1);
        }
    }
}

void nd_drop_keys_of_unused_models(nd_result *result, const nd_network *network,
                                   bool has_percentiles) {
    const bool has_buffers = nd_measure_is_used(network, ND_PACKET_LOSS);
    const bool has_waits = nd_measure_is_used(network, ND_WAIT);
    has_percentiles = has_percentiles || nd_measure_is_used(network, ND_PERCENTILE_DELAY);
    const char *const stems[] = {has_percentiles ? NULL : "percentile_delay",
                                 has_buffers ? NULL : "target_loss",
                                 has_buffers ? NULL : "worst_loss",
                                 has_buffers ? NULL : "loss_verdict",
                                 has_buffers ? NULL : "loss_saved",
                                 has_waits ? NULL : "wait_probability",
                                 nd_has_voice(network) ? NULL : "voice_bps",
                                 network->tunnels.count > 0 ? NULL : "unplaced_tunnels",
                                 network->models.delay == ND_QNA ? NULL : "arrival_cv2"};
    nd_drop_keys(result, stems, ND_COUNT_OF(stems));
    if (!has_waits) {
        drop_waits_of_calls(result);
    }
}
