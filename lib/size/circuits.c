#include "size/circuits.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#include "base/text/number.h"
#include "model/voice.h"

/* The cheapest of the link's modules with that capacity, or ND_NONE. */
static int find_module(const nd_network *network, const nd_link *link, double capacity_bps) {
    int found = ND_NONE;
    for (int at = 0; at < link->modules.count; at++) {
        const nd_module *modules = network->modules.items + link->modules.first;
        if (modules[at].capacity_bps == capacity_bps &&
            (found == ND_NONE || modules[at].cost < modules[found].cost)) {
            found = at;
        }
    }
    return found;
}

static bool offers_modules_of(const nd_network *network, const nd_link *one, const nd_link *other) {
    for (int at = other->modules.first; at < other->modules.first + other->modules.count; at++) {
        if (find_module(network, one, network->modules.items[at].capacity_bps) == ND_NONE) {
            return false;
        }
    }
    return true;
}

static bool are_open(const nd_link *one, const nd_link *other, nd_traffic traffic) {
    return !one->fixed && !other->fixed && nd_link_is_built(one, traffic) &&
           nd_link_is_built(other, traffic);
}

/* Whether the same sizes can be bought for both. */
static bool are_alike(const nd_network *network, const nd_link *one, const nd_link *other,
                      nd_traffic traffic, bool keeps_installed) {
    if (!are_open(one, other, traffic) ||
        (keeps_installed &&
         fmax(nd_size_of(one, traffic), 0) != fmax(nd_size_of(other, traffic), 0))) {
        return false;
    }
    return traffic == ND_CALLS ? one->trunk_step == other->trunk_step
                               : nd_voice_bps(network, one) == nd_voice_bps(network, other) &&
                                     offers_modules_of(network, one, other) &&
                                     offers_modules_of(network, other, one);
}

static void fold(nd_network *folded, nd_link *first, nd_link *second) {
    const int start = folded->modules.count;
    for (int at = 0; at < first->modules.count; at++) {
        nd_module module = folded->modules.items[first->modules.first + at];
        const int twin = find_module(folded, second, module.capacity_bps);
        module.cost +=
            twin == ND_NONE ? 0 : folded->modules.items[second->modules.first + twin].cost;
        folded->modules.items[folded->modules.count++] = module;
    }
    first->modules.first = start;
    first->cost_per_mbps += second->cost_per_mbps;
    first->cost_per_trunk += second->cost_per_trunk;
    first->setup_cost += second->setup_cost;
    second->modules.count = 0;
    second->cost_per_mbps = second->cost_per_trunk = second->setup_cost = 0;
}

nd_status nd_fold_circuits(nd_folded *folded, const nd_network *network, const int *halves,
                           nd_traffic traffic, bool keeps_installed, nd_pool *pool,
                           nd_error *error) {
    size_t module_count = (size_t)network->modules.count;
    for (int link = 0; link < network->links.count; link++) {
        module_count += halves[link] > link ? (size_t)network->links.items[link].modules.count : 0;
    }
    *folded = (nd_folded){*network, ND_NEW(pool, int, network->links.count)};
    nd_link *links = folded->network.links.items = ND_NEW(pool, nd_link, network->links.count);
    folded->network.modules.items = ND_NEW(pool, nd_module, module_count);
    ND_TRY_MEMORY(!pool->failed, error);
    for (int at = 0; at < network->modules.count; at++) {
        folded->network.modules.items[at] = network->modules.items[at];
    }
    for (int link = 0; link < network->links.count; link++) {
        const int half = halves[link];
        links[link] = network->links.items[link];
        folded->halves[link] = ND_NONE;
        if (half != ND_NONE && half < link &&
            are_alike(network, &links[half], &links[link], traffic, keeps_installed)) {
            fold(&folded->network, &links[half], &links[link]);
            folded->halves[link] = half;
            folded->halves[half] = link;
        }
    }
    return ND_OK;
}

/* Gives `link` what `first` has bought for their circuit, at its own prices. */
static void take_share(const nd_size_problem *problem, nd_traffic traffic, int first, int link,
                       nd_layer_plan *plan) {
    const nd_network *network = problem->network;
    const nd_link *own = &network->links.items[link];
    const nd_span bought = network->links.items[first].modules;
    const double added = fmax(0, plan->sizes[first] - nd_kept_size(problem, link, traffic));
    plan->sizes[link] = plan->sizes[first];
    if (traffic == ND_CALLS || bought.count == 0) {
        plan->costs[link] =
            added * (traffic == ND_CALLS ? own->cost_per_trunk : own->cost_per_mbps / 1e6);
        return;
    }
    plan->costs[link] = 0;
    if (link != first) {
        memset(plan->module_counts[link], 0, (size_t)own->modules.count * sizeof(double));
    }
    for (int at = 0; at < bought.count; at++) {
        const double count = plan->module_counts[first][at];
        const double capacity_bps = network->modules.items[bought.first + at].capacity_bps;
        const int type = link == first ? at : find_module(network, own, capacity_bps);
        assert(type != ND_NONE); /* only halves that offer the same modules are folded */
        plan->module_counts[link][type] += link == first ? 0 : count;
        plan->costs[link] += count * network->modules.items[own->modules.first + type].cost;
    }
}

typedef struct {
    nd_size_problem problem; /* as given, but for its floors and its watch */
    const int *halves;
    nd_traffic traffic;
    bool is_plain;
    nd_folded folded;
    double *floors;
} circuit_sizer;

static bool sizes_plain_trunks(const circuit_sizer *job) {
    return job->is_plain && job->traffic == ND_CALLS;
}

static nd_status call_sizer(const circuit_sizer *job, const nd_size_problem *problem,
                            nd_layer_plan *plan, nd_error *error) {
    if (!job->is_plain) {
        return nd_size_by_trial(problem, job->traffic, plan, error);
    }
    return (job->traffic == ND_CALLS ? nd_size_trunks : nd_size_capacities)(problem, plan, error);
}

/* The sizer of plain trunks has a size for each link, and ties only the least that they need. */
static nd_status size_once(const circuit_sizer *job, nd_layer_plan *plan, nd_error *error) {
    nd_size_problem problem = job->problem;
    problem.halves = job->folded.halves;
    if (sizes_plain_trunks(job)) {
        problem.watch = nd_watch_share(&problem.watch, 0.7);
        return call_sizer(job, &problem, plan, error);
    }
    problem.network = &job->folded.network;
    ND_TRY(call_sizer(job, &problem, plan, error));
    for (int link = 0; plan->feasible && link < problem.network->links.count; link++) {
        if (problem.halves[link] > link) {
            take_share(&job->problem, job->traffic, link, link, plan);
            take_share(&job->problem, job->traffic, link, problem.halves[link], plan);
        }
    }
    return ND_OK;
}

/* Halves with unlike steps may never meet, so they are raised only once. False if none is raised.
 */
static bool raise_floors(circuit_sizer *job, const double *sizes, bool is_first) {
    const nd_link *links = job->problem.network->links.items;
    bool is_raised = false;
    for (int link = 0; link < job->problem.network->links.count; link++) {
        const int half = job->halves[link];
        const bool is_tied = half != ND_NONE &&
                             are_open(&links[link], &links[half], job->traffic) &&
                             (is_first || job->folded.halves[link] != ND_NONE);
        job->floors[link] = job->problem.floors == NULL ? 0 : job->problem.floors[link];
        if (is_tied) {
            is_raised |= nd_exceeds(sizes[half], sizes[link]);
            job->floors[link] = fmax(sizes[link], sizes[half]);
        } else if (!links[link].fixed && (half != ND_NONE || !sizes_plain_trunks(job))) {
            job->floors[link] = sizes[link];
        }
    }
    job->problem.floors = job->floors;
    return is_raised;
}

static nd_status size_alike(circuit_sizer *job, nd_layer_plan *plan, nd_error *error) {
    ND_TRY(size_once(job, plan, error));
    const double bound = plan->lower_bound;
    for (bool is_first = true; plan->feasible && raise_floors(job, plan->sizes, is_first);
         is_first = false) {
        const nd_stop earlier = plan->stop;
        ND_TRY(size_once(job, plan, error));
        plan->stop = nd_worse_stop(earlier, plan->stop);
        plan->lower_bound = bound;
        plan->baseline_cost = NAN;
    }
    return ND_OK;
}

nd_status nd_size_circuits(const nd_size_problem *problem, const int *halves, nd_traffic traffic,
                           bool is_plain, nd_layer_plan *plan, nd_error *error) {
    const nd_network *network = problem->network;
    circuit_sizer job = {*problem, halves, traffic, .is_plain = is_plain};
    bool has_circuits = false;
    for (int link = 0; link < network->links.count; link++) {
        has_circuits |= halves[link] != ND_NONE;
    }
    if (!has_circuits) {
        return call_sizer(&job, problem, plan, error);
    }
    nd_pool pool = {0};
    job.floors = ND_NEW(&pool, double, network->links.count);
    nd_status status = nd_fold_circuits(&job.folded, network, halves, traffic,
                                        problem->keeps_installed, &pool, error);
    if (status == ND_OK) {
        status = size_alike(&job, plan, error);
    }
    nd_pool_free(&pool);
    return status;
}

void nd_warn_of_unlike_halves(const nd_network *network, const int *halves,
                              const nd_layer_plan *plan) {
    int count = 0;
    int first = ND_NONE;
    for (int link = network->links.count - 1; link >= 0; link--) {
        const int half = halves[link];
        if (half > link &&
            !(network->links.items[link].fixed && network->links.items[half].fixed) &&
            (nd_exceeds(plan->sizes[link], plan->sizes[half]) ||
             nd_exceeds(plan->sizes[half], plan->sizes[link]))) {
            count++;
            first = link;
        }
    }
    if (count > 0) {
        nd_notes_add(plan->warnings,
                     "the halves of %d circuit%s differ in size (%s%s and %s), as one is fixed or "
                     "unbuilt, or they come in different steps",
                     count, nd_plural(count), count > 1 ? "such as " : "",
                     nd_link_id(network, first), nd_link_id(network, halves[first]));
    }
}
