#include "eval/report/path_list.h"

#include <math.h>

#include "eval/packets/packet_models.h"

enum { NODES, LINKS, SHARE, DELAY, PERCENTILE_DELAY, LOSS, BLOCKING, IS_OVERFLOW };

static const nd_column COLUMNS[] = {
    [NODES] = ND_LIST_COLUMN("nodes", NULL),
    [LINKS] = ND_LIST_COLUMN("links", "links"),
    [SHARE] = ND_NUMBER_COLUMN("share", "share", ND_PROBABILITY),
    [DELAY] = ND_NUMBER_COLUMN("delay_s", "delay", ND_TIME),
    [PERCENTILE_DELAY] = ND_NUMBER_COLUMN("percentile_delay_s", "percentile delay", ND_TIME),
    [LOSS] = ND_NUMBER_COLUMN("loss", "loss", ND_PROBABILITY),
    [BLOCKING] = ND_NUMBER_COLUMN("blocking", "blocking", ND_PROBABILITY),
    [IS_OVERFLOW] = ND_FLAG_COLUMN("overflow", NULL),
};

/* Where a flow's paths begin. */
typedef struct {
    nd_span parts; /* its aggregates, or its call routes */
    int step;      /* the first that leaves its source, in an aggregate that flows share */
    double path_count;
} path_start;

struct nd_path_list {
    const nd_evaluation *evaluation;
    nd_table *table;
    int max_paths;
    path_start *starts; /* by flow */
    int **next_steps;   /* by aggregate and step: the first step from its head, or ND_NONE */
    nd_span *choices;   /* by hop of the path at hand: the step taken, and those after it */
    const char **node_ids, **link_ids;
};

static void add_part(path_start *start, int part, double path_count) {
    start->parts.first = part - start->parts.count++;
    start->path_count += path_count;
}

/* `step_at` and `paths_from` are scratch, by place. */
static void index_aggregate(nd_path_list *list, int index, int *step_at, double *paths_from) {
    const nd_packet_routes *routes = &list->evaluation->packet_routes;
    const nd_aggregate *aggregate = &routes->aggregates.items[index];
    step_at[aggregate->end] = ND_NONE;
    paths_from[aggregate->end] = 1;
    for (int end = aggregate->step_count; end > 0;) {
        const int place = nd_step_tail(routes, aggregate, end - 1);
        step_at[place] = end - aggregate->steps[end - 1].ways;
        paths_from[place] = 0;
        for (; end > step_at[place]; end--) {
            const int head = nd_step_head(routes, aggregate, end - 1);
            list->next_steps[index][end - 1] = step_at[head];
            const bool is_repeat = end - 1 > step_at[place] &&
                                   aggregate->steps[end - 2].arc == aggregate->steps[end - 1].arc;
            paths_from[place] += is_repeat ? 0 : paths_from[head];
        }
    }
    for (int at = 0; at < aggregate->flow_count; at++) {
        const int entry = nd_entry_place(routes, aggregate, aggregate->flows[at]);
        list->starts[aggregate->flows[at]].step = step_at[entry];
        add_part(&list->starts[aggregate->flows[at]], index, paths_from[entry]);
    }
}

nd_path_list *nd_path_list_create(const nd_evaluation *evaluation, int max_paths, nd_table *flows,
                                  const char *name, nd_pool *pool) {
    const nd_packet_routes *routes = &evaluation->packet_routes;
    const int place_count = nd_place_count(routes); /* no path is at a place twice */
    nd_path_list list = {.evaluation = evaluation, .max_paths = max_paths};
    list.table = nd_table_add_child(flows, name, COLUMNS, ND_COUNT_OF(COLUMNS));
    list.starts = ND_NEW(pool, path_start, evaluation->matrix->flows.count);
    list.next_steps = ND_NEW(pool, int *, routes->aggregates.count);
    list.choices = ND_NEW(pool, nd_span, place_count);
    list.node_ids = ND_NEW(pool, const char *, place_count);
    list.link_ids = ND_NEW(pool, const char *, place_count);
    int *step_at = ND_NEW(pool, int, place_count);
    double *paths_from = ND_NEW(pool, double, place_count);
    nd_path_list *kept = ND_NEW(pool, nd_path_list, 1);
    for (int aggregate = 0; !pool->failed && aggregate < routes->aggregates.count; aggregate++) {
        list.next_steps[aggregate] =
            ND_NEW(pool, int, routes->aggregates.items[aggregate].step_count);
        if (!pool->failed) {
            index_aggregate(&list, aggregate, step_at, paths_from);
        }
    }
    if (pool->failed) {
        return NULL;
    }
    for (int route = 0; route < evaluation->call_routes.routes.count; route++) {
        add_part(&list.starts[evaluation->call_routes.routes.items[route].flow], route, 1);
    }
    *kept = list;
    return kept;
}

/* Of the path whose ids are in the list. */
static void start_row(nd_path_list *list, int hop_count, double share, double rank) {
    nd_table_add_row(list->table, rank);
    nd_row_list(list->table, NODES, list->node_ids, hop_count + 1);
    nd_row_list(list->table, LINKS, list->link_ids, hop_count);
    nd_row_number(list->table, SHARE, share);
}

static double path_loss(const nd_path_list *list, const nd_aggregate *aggregate, int hop_count) {
    double lost = 0;
    for (int hop = 0; hop < hop_count; hop++) {
        const int arc = aggregate->steps[list->choices[hop].first].arc;
        lost += (1 - lost) * nd_arc_loss(list->evaluation, arc);
    }
    return lost;
}

static double path_percentile_s(const nd_path_list *list, const nd_aggregate *aggregate,
                                int hop_count) {
    const nd_evaluation *evaluation = list->evaluation;
    const nd_packet_class *packets = &evaluation->packet_routes.classes[aggregate->packet_class];
    nd_path_delay delay = {0};
    for (int hop = hop_count - 1; hop >= 0; hop--) {
        const int arc = aggregate->steps[list->choices[hop].first].arc;
        delay = nd_path_delay_via(evaluation, packets, arc, delay);
    }
    return nd_path_percentile_s(nd_quantile_at(nd_percentile(evaluation->network)), delay);
}

static int repeats_of(const nd_aggregate *aggregate, nd_span choice) {
    return nd_step_repeats(&aggregate->steps[choice.first], choice.count);
}

static void add_packet_path(nd_path_list *list, const nd_aggregate *aggregate, int hop_count) {
    const nd_evaluation *evaluation = list->evaluation;
    const nd_packet_class *packets = &evaluation->packet_routes.classes[aggregate->packet_class];
    const nd_network *network = evaluation->network;
    double share = aggregate->share;
    double delay_s = 0;
    bool is_sized = true;
    for (int hop = 0; hop < hop_count; hop++) {
        const nd_step step = aggregate->steps[list->choices[hop].first];
        list->link_ids[hop] = nd_link_id(network, nd_arc_link(step.arc));
        list->node_ids[hop + 1] = nd_node_id(network, nd_arc_head(network, step.arc));
        share = share * repeats_of(aggregate, list->choices[hop]) / step.ways;
        if (isnan(evaluation->utilization[step.arc])) {
            is_sized = false;
        } else {
            delay_s += nd_hop_delay_s(&evaluation->hops, packets, step.arc);
        }
    }
    delay_s = is_sized || isinf(delay_s) ? delay_s : NAN;
    start_row(list, hop_count, share, delay_s);
    nd_row_number(list->table, DELAY, delay_s);
    if (evaluation->measures[ND_PERCENTILE_DELAY] != NULL) {
        nd_row_number(list->table, PERCENTILE_DELAY,
                      isfinite(delay_s) ? path_percentile_s(list, aggregate, hop_count) : delay_s);
    }
    if (evaluation->measures[ND_PACKET_LOSS] != NULL) {
        nd_row_number(list->table, LOSS, path_loss(list, aggregate, hop_count));
    }
}

/* Depth first, without recursion. Returns how many it listed. */
static int list_aggregate(nd_path_list *list, int index, int step, int most) {
    const nd_aggregate *aggregate = &list->evaluation->packet_routes.aggregates.items[index];
    const nd_network *network = list->evaluation->network;
    if (aggregate->entry != ND_NONE) {
        /* All its steps lie beyond the entry, so the first leaves it. */
        step = aggregate->step_count > 0 ? 0 : ND_NONE;
        list->node_ids[0] = nd_node_id(network, aggregate->entry % network->nodes.count);
    }
    int hop_count = 0;
    for (int listed = 1;; listed++) {
        for (; step != ND_NONE; step = list->next_steps[index][step]) {
            list->choices[hop_count++] = (nd_span){step, aggregate->steps[step].ways};
        }
        add_packet_path(list, aggregate, hop_count);
        while (hop_count > 0 && list->choices[hop_count - 1].count ==
                                    repeats_of(aggregate, list->choices[hop_count - 1])) {
            hop_count--;
        }
        if (hop_count == 0 || listed == most) {
            return listed;
        }
        nd_span *choice = &list->choices[hop_count - 1];
        const int taken = repeats_of(aggregate, *choice);
        *choice = (nd_span){choice->first + taken, choice->count - taken};
        step = list->next_steps[index][choice->first];
    }
}

static int list_call_route(nd_path_list *list, int index, int node) {
    const nd_evaluation *evaluation = list->evaluation;
    const nd_call_route *route = &evaluation->call_routes.routes.items[index];
    double blocking = nd_route_blocking(&evaluation->blocking, route);
    for (int hop = 0; hop < route->hops.count; hop++) {
        const int number = evaluation->call_routes.links.items[route->hops.first + hop];
        const nd_link *link = &evaluation->network->links.items[number];
        node = link->from == node ? link->to : link->from;
        list->link_ids[hop] = nd_link_id(evaluation->network, number);
        list->node_ids[hop + 1] = nd_node_id(evaluation->network, node);
        blocking = isnan(link->trunks) && !link->waiting ? NAN : blocking;
    }
    start_row(list, route->hops.count, nd_route_tried(&evaluation->blocking, route), blocking);
    nd_row_number(list->table, IS_OVERFLOW, route->is_overflow);
    nd_row_number(list->table, BLOCKING, blocking);
    return 1;
}

double nd_path_list_add(nd_path_list *list, int flow) {
    const nd_matrix *matrix = list->evaluation->matrix;
    const path_start *start = &list->starts[flow];
    const int source = matrix->flows.items[flow].from;
    list->node_ids[0] = nd_node_id(list->evaluation->network, source);
    int room = list->max_paths;
    for (int part = start->parts.first; room > 0 && part < start->parts.first + start->parts.count;
         part++) {
        room -= nd_flow_profile(matrix, flow)->traffic == ND_CALLS
                    ? list_call_route(list, part, source)
                    : list_aggregate(list, part, start->step, room);
    }
    return start->path_count;
}

void nd_warn_of_cut_paths(int max_paths, int flow_count, nd_result *result) {
    nd_notes_add_if(&result->warnings, flow_count > 0,
                    "only the first %d paths are listed for %d flow%s (see --max-paths); delays "
                    "and blocking are over all of them",
                    max_paths, flow_count, nd_plural(flow_count));
}
