#include <math.h>

#include "eval/report/parts.h"
#include "study/report/tables.h"

static void add_capacity_gains(const nd_evaluation *evaluation, const nd_upgrades *upgrades,
                               nd_result *result) {
    enum { ID, CAPACITY, UTILIZATION, SAVED_PER_BPS, SAVED, LOSS_SAVED };
    static const nd_column COLUMNS[] = {
        [ID] = ND_TEXT_COLUMN("id", "link"),
        [CAPACITY] = ND_NUMBER_COLUMN("capacity_bps", "capacity", ND_RATE),
        [UTILIZATION] = ND_NUMBER_COLUMN("utilization", "utilization", ND_UTILIZATION),
        [SAVED_PER_BPS] = ND_NUMBER_COLUMN("saved_s_per_bps", NULL, ND_NUMBER),
        [SAVED] = ND_NUMBER_COLUMN("saved_by_a_tenth_s", "mean delay saved by 10% more", ND_TIME),
        [LOSS_SAVED] =
            ND_NUMBER_COLUMN("loss_saved_by_a_tenth", "loss saved by 10% more", ND_PROBABILITY),
    };
    nd_table *table = nd_result_add_table(result, "capacity_gains", COLUMNS, ND_COUNT_OF(COLUMNS));
    for (int at = 0; at < upgrades->capacities.count; at++) {
        const nd_capacity_gain *gain = &upgrades->capacities.items[at];
        const double *utilization = evaluation->utilization + 2 * (ptrdiff_t)gain->link;
        nd_table_add_row(table, isnan(gain->by_a_tenth.loss) ? gain->saved_s_per_bps
                                                             : gain->by_a_tenth.loss);
        nd_row_text(table, ID, nd_link_id(evaluation->network, gain->link));
        nd_row_number(table, CAPACITY, evaluation->network->links.items[gain->link].capacity_bps);
        nd_row_number(table, UTILIZATION, fmax(utilization[0], utilization[1]));
        nd_row_number(table, SAVED_PER_BPS, gain->saved_s_per_bps);
        nd_row_number(table, SAVED, gain->by_a_tenth.delay_s);
        nd_row_number(table, LOSS_SAVED, gain->by_a_tenth.loss);
    }
    if (upgrades->obstacle != NULL) {
        nd_notes_add(&result->warnings, "capacity_gains is empty: with buffers or qna %s",
                     upgrades->obstacle);
    }
}

static double without_noise(double gain) {
    return fabs(gain) < ND_TINY_BLOCKING ? 0 : gain;
}

static void add_trunk_gains(const nd_evaluation *evaluation, const nd_upgrades *upgrades,
                            nd_result *result) {
    enum { ID, TRUNKS, BLOCKING, IMPLIED_COST, SAVED_ERLANGS };
    static const nd_column COLUMNS[] = {
        [ID] = ND_TEXT_COLUMN("id", "link"),
        [TRUNKS] = ND_NUMBER_COLUMN("trunks", "trunks", ND_COUNT),
        [BLOCKING] = ND_NUMBER_COLUMN("blocking", "blocking", ND_PROBABILITY),
        [IMPLIED_COST] = ND_NUMBER_COLUMN("implied_cost", "implied cost", ND_NUMBER),
        [SAVED_ERLANGS] = ND_NUMBER_COLUMN("saved_erlangs", "saved by one more trunk", ND_LOAD),
    };
    nd_table *table = nd_result_add_table(result, "trunk_gains", COLUMNS, ND_COUNT_OF(COLUMNS));
    for (int at = 0; at < upgrades->trunks.count; at++) {
        const nd_trunk_gain *gain = &upgrades->trunks.items[at];
        nd_table_add_row(table, gain->saved_erlangs);
        nd_row_text(table, ID, nd_link_id(evaluation->network, gain->link));
        nd_row_number(table, TRUNKS, gain->trunks);
        nd_row_number(table, BLOCKING, gain->blocking);
        nd_row_number(table, IMPLIED_COST, without_noise(gain->implied_cost));
        nd_row_number(table, SAVED_ERLANGS, without_noise(gain->saved_erlangs));
    }
    if (upgrades->trunk_savings != ND_GAINS_SOLVED) {
        nd_notes_add(&result->assumptions, "what one more trunk saves is %s",
                     upgrades->trunk_savings == ND_GAINS_ESTIMATED
                         ? "estimated from its implied cost"
                         : "not worked out, as the network is too large or its links overflow onto "
                           "each other");
    }
}

void nd_add_upgrade_tables(const nd_evaluation *evaluation, const nd_upgrades *upgrades,
                           nd_result *result) {
    add_capacity_gains(evaluation, upgrades, result);
    add_trunk_gains(evaluation, upgrades, result);
}
