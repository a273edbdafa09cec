#include "size/design/network.h"

#include <stdlib.h>
#include <string.h>

#include "model/edits/circuits.h"
#include "model/geometry.h"
#include "route/paths/shortest.h"
#include "size/circuits.h"

/* Of what a delay target leaves after the quickest path's propagation, a detour may use this. */
#define DETOUR_SHARE 0.6
#define BREAKPOINT_GROWTH 1.04

typedef struct {
    nd_network_design *made;
    const nd_network *network;
    const nd_size_options *options;
    nd_traffic traffic;
    bool is_relaxed;
    nd_folded folded;
    ND_ARRAY(nd_demand) demands;
    ND_ARRAY(nd_path) choices;
    nd_ints choice_arcs;
    nd_names keys; /* of the demands, if there are several matrices */
    nd_graph by_delay;
    nd_shortest shortest;
    int *hop_counts; /* by node, of its quickest path */
    /* Sums over the flows with a target of what each asks of one link, and their count. */
    double wanted_spare_bps, wanted_blocking, target_count;
    double total_amount;
    nd_pool scratch;
} designer;

static void find_quickest(designer *job, int destination) {
    const nd_graph *graph = &job->by_delay;
    nd_shortest_find(&job->shortest, graph, destination);
    job->hop_counts[destination] = 0;
    for (int rank = 1; rank < job->shortest.reached_count; rank++) {
        const int node = job->shortest.order[rank];
        job->hop_counts[node] = graph->node_count;
        for (int at = graph->out.starts[node]; at < graph->out.starts[node + 1]; at++) {
            const nd_edge *edge = &graph->out.edges[at];
            if (nd_edge_forwards(graph, job->shortest.distances, job->shortest.distances[node],
                                 edge) &&
                job->hop_counts[edge->node] < job->hop_counts[node]) {
                job->hop_counts[node] = job->hop_counts[edge->node] + 1;
            }
        }
    }
}

/* Notes what the flow's target asks of each link, and limits its detours. */
static void apply_targets(designer *job, const nd_profile *profile, nd_demand *demand) {
    const nd_network *network = job->network;
    const double hop_count = job->hop_counts[demand->source] + 0.5;
    if (job->traffic == ND_CALLS) {
        const double target = nd_flow_max_blocking(network, profile);
        demand->amount *= job->is_relaxed ? (isnan(target) ? 0 : 1 - target) : profile->width;
        job->wanted_blocking += isnan(target) ? 0 : target / hop_count;
        job->target_count += !isnan(target);
        return;
    }
    const double quickest_s = job->shortest.distances[demand->source];
    const double path_s = fmin(nd_flow_max_delay_s(network, profile),
                               nd_measure_target(network, profile, ND_PERCENTILE_DELAY));
    const double spare_s =
        fmin(path_s - quickest_s,
             fmax(network->targets.mean_delay_s - quickest_s, network->targets.mean_delay_s / 4));
    if (spare_s > 0 && !job->is_relaxed) {
        demand->max_propagation_s = quickest_s + DETOUR_SHARE * spare_s;
        job->wanted_spare_bps += 8 * nd_packet_bytes(profile) * hop_count / spare_s;
        job->target_count++;
    }
}

static void copy_choices(designer *job, const nd_matrix *matrix, nd_span paths, nd_demand *demand) {
    demand->choices = (nd_span){job->choices.count, 0};
    for (int at = paths.first; at < paths.first + paths.count; at++) {
        nd_path path = matrix->paths.items[at];
        const int *arcs = matrix->path_arcs.items + path.arcs.first;
        if (!nd_graph_lets_through(&job->by_delay, arcs, path.arcs.count)) {
            continue;
        }
        demand->choices.count++;
        path.arcs.first = job->choice_arcs.count;
        job->scratch.failed |=
            !ND_APPEND(&job->choice_arcs, arcs, path.arcs.count) || !ND_PUSH(&job->choices, path);
        for (int hop = path.arcs.first; hop < job->choice_arcs.count; hop++) {
            int *arc = &job->choice_arcs.items[hop];
            const int half = job->made->halves[nd_arc_link(*arc)];
            *arc = half != ND_NONE && half < nd_arc_link(*arc) ? 2 * half + 1 : *arc;
        }
    }
}

/* The demand of the same flow in an earlier matrix, or else the next. */
static int demand_number(designer *job, const nd_matrix *matrix, int flow) {
    if (job->network->matrices.count == 1 || job->is_relaxed) {
        return job->demands.count;
    }
    nd_flow_name name;
    char key[sizeof name.text + 32];
    snprintf(key, sizeof key, "%d %d %s", matrix->flows.items[flow].from,
             matrix->flows.items[flow].to, nd_flow_id(job->network, matrix, flow, &name));
    return nd_names_add(&job->keys, key);
}

static int add_demand(designer *job, const nd_matrix *matrix, int index) {
    const nd_flow *flow = &matrix->flows.items[index];
    const nd_profile *profile = nd_flow_profile(matrix, index);
    nd_demand demand = {flow->amount, flow->from, flow->to, fmin(profile->max_hops, INFINITY),
                        INFINITY,     {0, 0}};
    if (profile->traffic != job->traffic || flow->amount == 0 ||
        isinf(job->shortest.distances[flow->from])) {
        return ND_NONE;
    }
    apply_targets(job, profile, &demand);
    const int number = demand.amount > 0 ? demand_number(job, matrix, index) : ND_NONE;
    job->scratch.failed |= demand.amount > 0 && number == ND_NONE;
    if (number == job->demands.count) {
        copy_choices(job, matrix,
                     job->options->keeps_to_listed_paths ? profile->paths : (nd_span){0, 0},
                     &demand);
        job->scratch.failed |= !ND_PUSH(&job->demands, demand);
    } else if (number != ND_NONE) {
        job->demands.items[number].amount = fmax(job->demands.items[number].amount, demand.amount);
    }
    return number;
}

static void add_matrix(designer *job, int index) {
    const nd_matrix *matrix = &job->network->matrices.items[index];
    const int node_count = job->network->nodes.count;
    int *starts = ND_NEW(&job->scratch, int, node_count + 1);
    int *order = ND_NEW(&job->scratch, int, matrix->flows.count);
    int *numbers = job->made->demands[index] =
        ND_NEW(&job->made->design.pool, int, matrix->flows.count);
    if (job->scratch.failed || numbers == NULL) {
        return;
    }
    nd_matrix_by_destination(matrix, node_count, starts, order);
    for (int node = 0; node < node_count; node++) {
        for (int at = starts[node]; at < starts[node + 1] && !job->scratch.failed; at++) {
            if (at == starts[node]) {
                find_quickest(job, node);
            }
            numbers[order[at]] = add_demand(job, matrix, order[at]);
        }
    }
}

static void price_capacity(designer *job, const nd_link *link, double installed,
                           nd_design_link *priced) {
    const double target = nd_link_max_utilization(job->network, link);
    const double usable = fmin(target, 1);
    const double spare_bps = job->target_count > 0 ? job->wanted_spare_bps / job->target_count : 0;
    priced->free_load = fmin(installed * usable, installed - spare_bps);
    priced->routing_cost = link->routing_cost / 1e6;
    if (link->fixed) {
        /* Without a capacity it fails only a target that depends on it. */
        const bool is_open = isnan(link->capacity_bps) && isnan(target) && job->is_relaxed;
        priced->free_load = is_open ? job->total_amount : fmax(priced->free_load, 0);
    } else if (link->modules.count == 0) {
        priced->unit_cost = link->cost_per_mbps / 1e6 / usable;
        priced->setup_cost += link->cost_per_mbps / 1e6 * fmax(-priced->free_load, 0);
        priced->free_load = fmax(priced->free_load, 0);
    } else {
        nd_breakpoint *modules =
            ND_NEW(&job->made->design.pool, nd_breakpoint, link->modules.count);
        for (int at = 0; modules != NULL && at < link->modules.count; at++) {
            const nd_module *module = &job->network->modules.items[link->modules.first + at];
            modules[priced->module_count++] =
                (nd_breakpoint){module->capacity_bps * usable, module->cost};
        }
        priced->modules = modules;
    }
}

static double erlangs_for(double trunks, double blocking) {
    double low = 0;
    double high = trunks / (1 - blocking);
    for (int round = 0; round < 30; round++) {
        const double middle = (low + high) / 2;
        *(nd_erlang_b(middle, trunks) > blocking ? &high : &low) = middle;
    }
    return low;
}

/* To bound, a trunk carries an erlang. To search, each size of group is a module, of which a link
 * takes one. */
static void price_trunks(designer *job, const nd_link *link, double installed,
                         nd_design_link *priced) {
    const double blocking =
        job->target_count > 0 ? fmin(job->wanted_blocking / job->target_count, 0.5) : 0.01;
    const int most =
        job->is_relaxed ? 1 : 32 + (int)(log(job->total_amount + 2) / log(BREAKPOINT_GROWTH));
    nd_breakpoint *groups = ND_NEW(&job->made->design.pool, nd_breakpoint, most);
    priced->is_shared = true;
    priced->free_load = job->is_relaxed ? installed : erlangs_for(installed, blocking);
    priced->free_load = link->fixed && isnan(link->trunks) && job->is_relaxed ? job->total_amount
                                                                              : priced->free_load;
    priced->modules = groups;
    for (double steps = 1; groups != NULL && !link->fixed && priced->module_count < most;) {
        const double trunks = steps * link->trunk_step;
        const double load = job->is_relaxed
                                ? trunks
                                : erlangs_for(installed + trunks, blocking) - priced->free_load;
        groups[priced->module_count++] =
            (nd_breakpoint){fmax(load, 1e-9), trunks * link->cost_per_trunk};
        if (load > job->total_amount) {
            break;
        }
        steps = ceil(steps * BREAKPOINT_GROWTH);
    }
}

static void price_link(designer *job, int index, nd_design_link *priced) {
    const nd_link *link = &job->network->links.items[index];
    const double size = nd_size_of(link, job->traffic);
    const double installed = link->fixed || job->options->keeps_installed ? fmax(size, 0) : 0;
    const bool is_built =
        job->options->keeps_installed && (link->trunks > 0 || link->capacity_bps > 0);
    /* Packets and calls pay for a link once between them. */
    const bool is_paid = job->is_relaxed && job->traffic == ND_CALLS &&
                         nd_matrix_has(&job->network->matrices.items[0], ND_PACKETS);
    *priced = (nd_design_link){.is_shared = link->mode == ND_SHARED,
                               .setup_cost = is_built || is_paid ? 0 : link->setup_cost,
                               .unit_cost = NAN,
                               .propagation_s = nd_link_propagation_s(job->network, link)};
    (job->traffic == ND_CALLS ? price_trunks : price_capacity)(job, link, installed, priced);
    job->made->is_exact &=
        !link->fixed || !isnan(size) || !isnan(nd_link_max_utilization(job->network, link));
}

/* A nanosecond a hop makes the fewest hops the quickest where links have no length. */
static nd_status weigh_by_delay(designer *job, nd_error *error) {
    nd_graph *graph = &job->by_delay;
    ND_TRY(
        nd_graph_build(ND_INTACT(job->network, NULL), job->traffic, &job->scratch, graph, error));
    for (int at = 0; at < 2 * graph->out.starts[graph->node_count]; at++) {
        nd_edge *edge = &(at % 2 ? graph->in : graph->out).edges[at / 2];
        const nd_link *link = &job->network->links.items[nd_arc_link(edge->arc)];
        edge->weight =
            1e-9 + (job->traffic == ND_CALLS ? 0 : nd_link_propagation_s(job->network, link));
    }
    nd_shortest_create(&job->shortest, graph, &job->scratch);
    job->hop_counts = ND_NEW(&job->scratch, int, graph->node_count);
    return ND_OK;
}

static void *kept_copy(nd_pool *pool, const void *items, int count, size_t item_size) {
    void *copy = nd_pool_alloc(pool, (size_t)count, item_size);
    return copy == NULL || count == 0 ? copy : memcpy(copy, items, (size_t)count * item_size);
}

static void keep_lists(designer *job) {
    nd_design *design = &job->made->design;
    nd_pool *pool = &design->pool;
    design->demands = kept_copy(pool, job->demands.items, job->demands.count, sizeof(nd_demand));
    design->choices = kept_copy(pool, job->choices.items, job->choices.count, sizeof(nd_path));
    design->choice_arcs =
        kept_copy(pool, job->choice_arcs.items, job->choice_arcs.count, sizeof(int));
    design->demand_count = pool->failed ? 0 : job->demands.count;
    job->total_amount = nd_design_total(design);
}

/* Makes a circuit of packets one duplex link, if a load costs the same either way. Other halves
 * stay apart, which can only lower the bound. */
static nd_status join_circuits(designer *job, nd_error *error) {
    const nd_network *network = job->network;
    int *halves = ND_NEW(&job->scratch, int, network->links.count);
    ND_TRY(halves == NULL ? ND_OUT_OF_MEMORY(error) : nd_find_halves(network, halves, error));
    for (int link = 0; link < network->links.count; link++) {
        const nd_link *one = &network->links.items[link];
        const nd_link *other = halves[link] == ND_NONE ? one : &network->links.items[halves[link]];
        if (job->traffic == ND_CALLS || one->routing_cost != other->routing_cost ||
            fmin(nd_link_max_utilization(network, one), 1) !=
                fmin(nd_link_max_utilization(network, other), 1)) {
            halves[link] = ND_NONE;
        }
    }
    ND_TRY(nd_fold_circuits(&job->folded, network, halves, job->traffic,
                            job->options->keeps_installed, &job->made->design.pool, error));
    job->network = &job->folded.network;
    job->made->halves = job->folded.halves;
    for (int link = 0; link < network->links.count; link++) {
        const int half = job->folded.halves[link];
        if (half > link) {
            nd_link *links = job->folded.network.links.items;
            links[link].mode = ND_DUPLEX;
            links[half].fixed = true;
            links[half].capacity_bps = 0;
        }
    }
    return ND_OK;
}

static nd_status build(designer *job, nd_error *error) {
    ND_TRY(join_circuits(job, error));
    const nd_network *network = job->network;
    nd_design *design = &job->made->design;
    ND_TRY(nd_graph_build(ND_INTACT(network, NULL), job->traffic, &design->pool, &design->graph,
                          error));
    ND_TRY(weigh_by_delay(job, error));
    design->links = ND_NEW(&design->pool, nd_design_link, network->links.count);
    job->made->demands = ND_NEW(&design->pool, int *, network->matrices.count);
    for (int matrix = 0;
         matrix < (job->is_relaxed ? 1 : network->matrices.count) && !design->pool.failed;
         matrix++) {
        add_matrix(job, matrix);
    }
    keep_lists(job);
    job->made->is_exact = job->traffic == ND_PACKETS && job->target_count == 0 &&
                          network->matrices.count == 1 &&
                          nd_has_plain_packets(network, &network->matrices.items[0]);
    for (int link = 0; link < network->links.count && !design->pool.failed; link++) {
        price_link(job, link, &design->links[link]);
    }
    return design->pool.failed || job->scratch.failed ? ND_OUT_OF_MEMORY(error) : ND_OK;
}

nd_status nd_network_design_create(nd_network_design *made, const nd_network *network,
                                   const nd_size_options *options, nd_traffic traffic,
                                   nd_design_purpose purpose, nd_error *error) {
    designer job = {made, network, options, traffic, .is_relaxed = purpose == ND_DESIGN_TO_BOUND};
    *made = (nd_network_design){
        .design = {.link_count = network->links.count,
                   .is_one_module = traffic == ND_CALLS ? !job.is_relaxed : options->is_one_module,
                   .is_single_path =
                       options->is_single_path || (traffic == ND_CALLS && !job.is_relaxed)}};
    const nd_status status = build(&job, error);
    free(job.demands.items);
    free(job.choices.items);
    free(job.choice_arcs.items);
    nd_names_free(&job.keys);
    nd_pool_free(&job.scratch);
    return status;
}

nd_status nd_network_list_routing(nd_network *network, const nd_network_design *made,
                                  nd_routing *routing, nd_error *error) {
    for (int at = 0; at < routing->arcs.count; at++) {
        int *arc = &routing->arcs.items[at];
        const int half = made->halves[nd_arc_link(*arc)];
        *arc = half != ND_NONE && *arc % 2 == 1 ? 2 * half : *arc;
    }
    nd_span *path_flows = calloc((size_t)made->design.demand_count + 1, sizeof *path_flows);
    if (path_flows == NULL) {
        return ND_OUT_OF_MEMORY(error);
    }
    for (int at = 0; at < routing->path_flows.count; at++) {
        nd_span *own = &path_flows[routing->path_flows.items[at].demand];
        own->first = at - own->count++;
    }
    nd_status status = ND_OK;
    for (int index = 0; index < network->matrices.count; index++) {
        nd_matrix *matrix = &network->matrices.items[index];
        for (int flow = 0; flow < matrix->flows.count && status == ND_OK; flow++) {
            const int demand = made->demands[index][flow];
            status = demand == ND_NONE
                         ? ND_OK
                         : nd_routing_list(routing, path_flows[demand], matrix, flow, error);
        }
    }
    free(path_flows);
    return status;
}
