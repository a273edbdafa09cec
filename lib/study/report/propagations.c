#include "study/report/propagations.h"

#include "eval/report/propagation.h"
#include "scenario/snapshot.h"

/* In units of nd_scenario_work: some tenth of a second. */
#define MOST_WORK 3e6

static void find(nd_propagations *known, int number) {
    const nd_sweep *sweep = known->sweep;
    const nd_scenario scenario = nd_scenario_at(sweep->scenarios, number);
    nd_snapshot snapshot;
    nd_error error;
    /* It has been evaluated before, so only memory can fail. */
    if (nd_snapshot_take(&snapshot, sweep->scenarios, &scenario, sweep->threads, &error) == ND_OK) {
        known->by_flow_s[number] = nd_flow_propagations_s(&snapshot.evaluation, known->pool);
    }
    known->pool->failed |= known->by_flow_s[number] == NULL;
    known->found_count++;
    nd_snapshot_free(&snapshot);
}

double nd_propagation_in(nd_propagations *known, int scenario, int flow) {
    const nd_sweep *sweep = known->sweep;
    if (!known->is_wanted) {
        known->is_wanted = true;
        known->worst_scenario = nd_sweep_worst(sweep);
        known->by_flow_s = ND_NEW(known->pool, const double *, sweep->count);
    }
    if (known->pool->failed) {
        return NAN;
    }
    if (known->by_flow_s[scenario] == NULL &&
        (known->found_count * nd_scenario_work(sweep->scenarios->network) < MOST_WORK ||
         scenario == known->worst_scenario)) {
        find(known, scenario);
    }
    known->is_cut |= known->by_flow_s[scenario] == NULL;
    return known->by_flow_s[scenario] == NULL ? NAN : known->by_flow_s[scenario][flow];
}

void nd_propagations_note(const nd_propagations *known, nd_notes *assumptions) {
    nd_notes_add_if(assumptions, known->is_cut,
                    "the propagation of overloaded flows is worked out in only %d scenario%s; name "
                    "another with --fail to see it there",
                    known->found_count, nd_plural(known->found_count));
}
