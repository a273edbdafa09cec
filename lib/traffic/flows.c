/* The loads of a tally, as a network that can be sized. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/network.h"
#include "traffic/work.h"

enum { HOURS = ND_QUARTERS / 4, OWN_BUSY_HOURS = -1 };

/* The share by which a busy hour may exceed every hour of the clock without a warning. */
#define HIDDEN_PEAK 0.05

typedef struct {
    int load;
    int from, to;
} route;

typedef struct {
    const nd_traffic_work *work;
    nd_network *network;
    nd_names pairs; /* the ends of the links so far: both directions share one group of trunks */
    ND_ARRAY(route) routes;
} builder;

static nd_status add_route(builder *out, int load, const char *from, const char *to,
                           nd_error *error) {
    route way = {.load = load};
    ND_TRY(nd_network_add_node(out->network, from, &way.from, error));
    ND_TRY(nd_network_add_node(out->network, to, &way.to, error));
    const int link_number = way.from < way.to ? nd_names_add_pair(&out->pairs, way.from, way.to)
                                              : nd_names_add_pair(&out->pairs, way.to, way.from);
    ND_TRY_MEMORY(link_number != ND_NONE && ND_PUSH(&out->routes, way), error);
    const nd_link link = nd_link_between(way.from, way.to);
    return link_number == out->network->links.count
               ? nd_network_add_link(out->network, NULL, &link, error)
               : ND_OK;
}

static nd_status add_routes(builder *out, nd_error *error) {
    const nd_traffic_work *work = out->work;
    int local_count = 0;
    for (int load = work->tally.load_count > 1 ? 1 : 0; load < work->tally.load_count; load++) {
        const char *names[2] = {"outside", NULL};
        if (load > 0) {
            nd_group_names(work, load - 1, names);
        }
        const char *from = names[1] == NULL ? work->options->site : names[0];
        const char *to = names[1] == NULL ? names[0] : names[1];
        if (strcmp(from, to) == 0) {
            local_count++;
        } else if (nd_busy_hour_of(&work->tally.loads[load]).usage > 0) {
            ND_TRY(add_route(out, load, from, to, error));
        }
    }
    nd_notes_add_if(&work->result->warnings, local_count > 0,
                    "no flow is saved for %d group%s whose calls end at the node where they start",
                    local_count, nd_plural(local_count));
    return out->routes.count > 0
               ? ND_OK
               : ND_FAIL(error, "no flow to save: every call ends at the node where it starts");
}

static double erlangs_in(const builder *out, const route *way, int hour) {
    const nd_group_load *load = &out->work->tally.loads[way->load];
    return nd_group_erlangs(load, hour == OWN_BUSY_HOURS ? nd_busy_hour_of(load).usage
                                                         : nd_hour_usage(load, 4 * hour));
}

static nd_status fill_matrix(const builder *out, int hour, nd_error *error) {
    nd_matrix *matrix = nd_last_matrix(out->network);
    const nd_profile profile = nd_profile_of(ND_CALLS);
    int calls = 0;
    ND_TRY(nd_matrix_add_profile(matrix, &profile, &calls, error));
    for (int at = 0; at < out->routes.count; at++) {
        const route *way = &out->routes.items[at];
        const nd_flow flow = {.amount = erlangs_in(out, way, hour),
                              .from = way->from,
                              .to = way->to,
                              .profile = calls};
        ND_TRY(flow.amount > 0 ? nd_matrix_add_flow(matrix, NULL, flow, error) : ND_OK);
    }
    return nd_matrix_finish(matrix, out->network->nodes.count, error);
}

/* A busy hour from 09:30 is split between two matrices. Only a whole erlang is worth the warning.
 */
static void warn_of_a_split_hour(const builder *out) {
    const route *worst = NULL;
    double worst_busy = 0;
    double worst_saved = 0;
    for (const route *way = out->routes.items; way < out->routes.items + out->routes.count; way++) {
        const double busy = erlangs_in(out, way, OWN_BUSY_HOURS);
        double saved = 0;
        for (int hour = 0; hour < HOURS; hour++) {
            saved = fmax(saved, erlangs_in(out, way, hour));
        }
        if (busy > saved * (1 + HIDDEN_PEAK) && busy - saved > fmax(1, worst_busy - worst_saved)) {
            worst = way;
            worst_busy = busy;
            worst_saved = saved;
        }
    }
    if (worst != NULL) {
        nd_notes_add(&out->work->result->warnings,
                     "the busy hour from %s to %s has %s, but no hour of the clock has more than "
                     "%s: without --by-hour, each flow is saved at its busy hour's load",
                     nd_node_id(out->network, worst->from), nd_node_id(out->network, worst->to),
                     nd_show(ND_LOAD, worst_busy).text, nd_show(ND_LOAD, worst_saved).text);
    }
}

/* The busiest comes first, for the commands that take only one. */
static nd_status add_hours(const builder *out, nd_error *error) {
    double totals[HOURS] = {0};
    int busiest = 0;
    for (int hour = 0; hour < HOURS; hour++) {
        for (int at = 0; at < out->routes.count; at++) {
            totals[hour] += erlangs_in(out, &out->routes.items[at], hour);
        }
        busiest = totals[hour] > totals[busiest] ? hour : busiest;
    }
    for (int step = 0; step < HOURS; step++) {
        const int hour = (busiest + step) % HOURS;
        char name[16];
        snprintf(name, sizeof name, "%02d:00", hour);
        if (totals[hour] > 0) {
            ND_TRY(step == 0 ? nd_network_rename_last_matrix(out->network, name, error)
                             : nd_network_add_matrix(out->network, name, error));
            ND_TRY(fill_matrix(out, hour, error));
        }
    }
    const nd_tally *tally = &out->work->tally;
    const int days = tally->days.count;
    if (out->work->records.has_dates) {
        nd_notes_add(&out->work->result->assumptions,
                     "each saved hour has its mean load over the %d day%s with calls from %s to %s",
                     days, nd_plural(days), nd_date_show(tally->days.items[0].day).text,
                     nd_date_show(tally->days.items[days - 1].day).text);
    }
    warn_of_a_split_hour(out);
    return ND_OK;
}

static nd_status add_flows(builder *out, nd_error *error) {
    ND_TRY(add_routes(out, error));
    if (out->work->options->is_by_hour) {
        return add_hours(out, error);
    }
    nd_notes_add_if(&out->work->result->assumptions, out->work->tally.load_count > 1,
                    "each saved flow has its own busy hour's load");
    return fill_matrix(out, OWN_BUSY_HOURS, error);
}

nd_status nd_traffic_flows(const nd_traffic_work *work, nd_network **flows, nd_error *error) {
    *flows = nd_network_new();
    ND_TRY_MEMORY(*flows != NULL, error);
    (*flows)->targets.max_blocking = work->options->blocking > 0 ? work->options->blocking : NAN;
    builder out = {.work = work, .network = *flows};
    const nd_status status = add_flows(&out, error);
    nd_names_free(&out.pairs);
    free(out.routes.items);
    return status;
}
