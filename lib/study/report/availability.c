#include "study/report/availability.h"

/* Of 365.25 days. */
#define MINUTES_A_YEAR 525960.0

/* An availability below this is more likely a slip than a fact. */
#define LEAST_LIKELY 0.5

enum { BEFORE, AVAILABILITY, UNAVAILABILITY, DOWNTIME, COSTLIEST };

const nd_column ND_AVAILABILITY_COLUMNS[] = {
    [BEFORE] = ND_NUMBER_COLUMN("before_availability", "was", ND_AVAILABILITY),
    [AVAILABILITY] = ND_NUMBER_COLUMN("availability", "availability", ND_AVAILABILITY),
    [UNAVAILABILITY] = ND_NUMBER_COLUMN("unavailability", NULL, ND_PROBABILITY),
    [DOWNTIME] = ND_NUMBER_COLUMN("downtime_minutes_per_year", "down, min a year", ND_NUMBER),
    [COSTLIEST] = ND_TEXT_COLUMN("costliest_outage", "most often by"),
};

const nd_downtime *nd_downtime_of(const nd_study *study, int matrix, int flow) {
    return study->availability.flows != NULL &&
                   study->scenarios.network->matrices.items[matrix].flows.items[flow].amount > 0
               ? &study->availability.flows[matrix][flow]
               : NULL;
}

static double most_down(const nd_study *study, const nd_downtime *flow) {
    return flow == NULL ? NAN : nd_most_down(&study->availability, flow);
}

void nd_set_availability_cells(nd_availability_cells *cells, const nd_downtime *now,
                               const nd_downtime *before) {
    const nd_outages *outages = &cells->study->availability.outages;
    const double down = most_down(cells->study, now);
    const int first = cells->first_column;
    nd_row_number(cells->table, first + BEFORE, 1 - most_down(cells->before, before));
    nd_row_number(cells->table, first + AVAILABILITY, 1 - down);
    nd_row_number(cells->table, first + UNAVAILABILITY, down);
    nd_row_number(cells->table, first + DOWNTIME, down * MINUTES_A_YEAR);
    if (cells->outage_names == NULL) {
        cells->outage_names = ND_NEW(cells->pool, const char *, outages->sets.count);
    }
    if (now != NULL && now->costliest > 0 && cells->outage_names != NULL) {
        const char **name = &cells->outage_names[now->outage];
        *name = *name != NULL ? *name : nd_outage_name(outages, now->outage, cells->pool);
        nd_row_text(cells->table, first + COSTLIEST, *name);
    }
}

typedef struct {
    const nd_downtime *downtime; /* NULL if no flow has traffic */
    const char *id;
    nd_flow_name room;
} weakest_flow;

static void find_weakest(const nd_study *study, weakest_flow *weakest) {
    const nd_network *network = study->scenarios.network;
    weakest->downtime = NULL;
    weakest->id = NULL;
    for (int index = 0; index < network->matrices.count; index++) {
        const nd_matrix *matrix = &network->matrices.items[index];
        for (int flow = 0; flow < matrix->flows.count; flow++) {
            const nd_downtime *own = nd_downtime_of(study, index, flow);
            if (own != NULL && (weakest->downtime == NULL || own->down > weakest->downtime->down)) {
                weakest->downtime = own;
                weakest->id = nd_flow_id(network, matrix, flow, &weakest->room);
            }
        }
    }
}

/* Whether the states that were left out matter beside so much downtime. */
static bool is_loose(const nd_availability *availability, double down) {
    return availability->end != ND_STATES_SETTLED && availability->unexamined > 0.01 * down;
}

static void say_cause(const nd_availability *availability, const nd_downtime *flow,
                      nd_result *result) {
    const char *name = nd_outage_name(&availability->outages, flow->outage, &result->pool);
    nd_result_say(result, "Its costliest state is \"%s\", at %s minutes.", name == NULL ? "" : name,
                  nd_show(ND_NUMBER, flow->costliest * MINUTES_A_YEAR).text);
}

void nd_say_availability(const nd_study *study, nd_result *result) {
    const nd_availability *availability = &study->availability;
    weakest_flow weakest;
    find_weakest(study, &weakest);
    if (weakest.downtime == NULL) {
        return;
    }
    const double down = most_down(study, weakest.downtime);
    const nd_shown share = nd_show(ND_AVAILABILITY, 1 - down);
    if (weakest.downtime->down == 0) {
        nd_result_say(result,
                      "No flow is down in any state examined, so each is available at least "
                      "%s of the time.",
                      share.text);
        return;
    }
    const bool is_bound = is_loose(availability, weakest.downtime->down);
    nd_result_say(result, "The least available flow is %s: %s%s, or down %s%s minutes a year.",
                  weakest.id, is_bound ? "at least " : "", share.text, is_bound ? "at most " : "",
                  nd_show(ND_NUMBER, down * MINUTES_A_YEAR).text);
    say_cause(availability, weakest.downtime, result);
}

static void add_assumptions(const nd_study *study, nd_notes *notes) {
    const nd_scenarios *scenarios = &study->scenarios;
    const nd_network *network = scenarios->network;
    const int unrated = study->availability.outages.unrated_link_count;
    bool has_bundles = false;
    bool has_limits = false;
    for (int link = 0; link < network->links.count; link++) {
        has_bundles |= network->links.items[link].members > 1;
        has_limits |= !isnan(nd_link_max_utilization(network, &network->links.items[link]));
    }
    nd_notes_add(notes, "links, nodes and srlgs fail independently, and those without an "
                        "availability never do");
    nd_notes_add_if(notes, unrated > 0, "%d link%s without an availability", unrated,
                    nd_plural_is(unrated));
    nd_notes_add(notes, "a flow is down while it has no path, crosses an overloaded link, misses a "
                        "target of its own or has a failed end; rerouting takes no time");
    nd_notes_add_if(notes, has_limits || !isnan(network->targets.failure_max_utilization),
                    "a link over its utilization target, but not overloaded, takes no flow down");
    nd_notes_add_if(notes, has_bundles,
                    "a bundle's availability is that of the whole: its members fail together");
    nd_notes_add_if(notes, scenarios->count > scenarios->outage_count,
                    "each flow's availability is that in its worst matrix, year and scale");
    nd_notes_add_if(notes, scenarios->outage_count > 1,
                    "availability is over all failures, whatever --fail and --fail-each name; "
                    "--down holds something out of service throughout");
}

static void add_warnings(const nd_availability *availability, nd_notes *warnings) {
    const nd_outages *outages = &availability->outages;
    if (availability->end != ND_STATES_SETTLED) {
        nd_notes_add(warnings,
                     "the states after the likeliest %s count as down for every flow, which adds "
                     "up to %s minutes a year: raise %s for a tighter bound",
                     nd_show(ND_COUNT, availability->state_count).text,
                     nd_show(ND_NUMBER, availability->unexamined * MINUTES_A_YEAR).text,
                     availability->end == ND_STATES_TIMED_OUT ? "--time-limit" : "--max-scenarios");
    }
    for (int at = 0; at < outages->hazards.count; at++) {
        const nd_hazard *hazard = &outages->hazards.items[at];
        if (hazard->availability < LEAST_LIKELY) {
            nd_notes_add(warnings,
                         "%s is up only %s of the time: check that this is not its unavailability",
                         nd_name(&outages->risks.names, hazard->risk),
                         nd_show(ND_AVAILABILITY, hazard->availability).text);
            return;
        }
    }
}

void nd_add_availability_summary(const nd_study *study, const nd_study *before, nd_result *result) {
    const nd_availability *availability = &study->availability;
    weakest_flow weakest;
    find_weakest(study, &weakest);
    const double down = most_down(study, weakest.downtime);
    nd_summary_number(result, "min_availability", "least availability", ND_AVAILABILITY, 1 - down);
    nd_summary_text(result, "least_available_flow", NULL, weakest.id);
    nd_summary_number(result, "max_downtime_minutes_per_year", "most down, min a year", ND_NUMBER,
                      down * MINUTES_A_YEAR);
    nd_summary_number(result, "examined_states", "states examined", ND_COUNT,
                      availability->state_count);
    nd_summary_number(result, "unexamined_probability", "time unexamined", ND_PROBABILITY,
                      availability->unexamined);
    if (before != NULL) {
        find_weakest(before, &weakest);
        nd_summary_number(result, "before_min_availability", "before: least availability",
                          ND_AVAILABILITY, 1 - most_down(before, weakest.downtime));
        nd_summary_number(result, "before_unexamined_probability", NULL, ND_PROBABILITY,
                          before->availability.unexamined);
    }
    add_assumptions(study, &result->assumptions);
    add_warnings(availability, &result->warnings);
}
