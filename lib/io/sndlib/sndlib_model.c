#include "io/sndlib/sndlib_model.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/text/suggest.h"
#include "base/text/words.h"
#include "io/text/xml.h"
#include "model/edits/adjust.h"
#include "model/names/keys.h"

enum { LINK, DEMAND, CAPACITY, CHARGE, ROUTING, PATHS, HOPS, NODE, OBJECTIVE, SURVIVAL, RULES };

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static const struct {
    const char *key, *element;
    const char *const *values; /* those that netdim supports, in the order of any enum */
} KNOWN[RULES] = {
    {"LINK_MODEL", "linkModel", WORDS("BIDIRECTED", "DIRECTED", "UNDIRECTED")},
    {"DEMAND_MODEL", "demandModel", WORDS("DIRECTED", "UNDIRECTED")},
    {"LINK_CAPACITY_MODEL", "linkCapacityModel",
     WORDS("MODULAR_LINK_CAPACITIES", "EXPLICIT_LINK_CAPACITIES", "SINGLE_MODULAR_CAPACITIES",
           "LINEAR_LINK_CAPACITIES")},
    {"FIXED_CHARGE_MODEL", "fixedChargeModel", WORDS("NO", "YES")},
    {"ROUTING_MODEL", "routingModel", WORDS("CONTINUOUS", "SINGLE_PATH")},
    {"ADMISSIBLE_PATH_MODEL", "admissiblePathModel", WORDS("ALL_PATHS", "EXPLICIT_LIST")},
    {"HOP_LIMIT_MODEL", "hopLimitModel", WORDS("IGNORE_HOP_LIMITS", "INDIVIDUAL_HOP_LIMITS")},
    {"NODE_MODEL", "nodeModel", WORDS("NO_NODE_HARDWARE")},
    {"OBJECTIVE_MODEL", "objectiveModel", WORDS("MINIMIZE_TOTAL_COST")},
    {"SURVIVABILITY_MODEL", "survivabilityModel", WORDS("NO_SURVIVABILITY")},
};

typedef struct {
    bool is_given[RULES];
    int choices[RULES];
} rule_set;

static nd_status choose_value(int rule, const char *value, int *choice, nd_error *error) {
    char supported[160] = "";
    for (*choice = 0; KNOWN[rule].values[*choice] != NULL; ++*choice) {
        if (strcasecmp(value, KNOWN[rule].values[*choice]) == 0) {
            return ND_OK;
        }
        nd_join(supported, sizeof supported, " or ", "%s", KNOWN[rule].values[*choice]);
    }
    return ND_FAIL(error, "%s \"%.60s\" is not supported: use %s", KNOWN[rule].key, value,
                   supported);
}

static nd_status set_rule(rule_set *rules, const char *name, bool is_xml, const char *value,
                          nd_error *error) {
    nd_suggestion suggestion = {.typed = name};
    for (int rule = 0; rule < RULES; rule++) {
        const char *known = is_xml ? KNOWN[rule].element : KNOWN[rule].key;
        if (strcasecmp(name, known) == 0) {
            if (rules->is_given[rule]) {
                return ND_FAIL(error, "%s is given twice", known);
            }
            rules->is_given[rule] = true;
            return choose_value(rule, value, &rules->choices[rule], error);
        }
        nd_suggest(&suggestion, known);
    }
    nd_error_unknown(error, "part of a model", &suggestion);
    return ND_BAD_INPUT;
}

static nd_status start_element(void *context, const nd_xml_element *element, nd_error *error) {
    (void)context;
    if (*element->parent == '\0' && strcmp(element->name, "model") != 0) {
        return ND_FAIL(error, "it holds a <%.60s>, not a <model>: give an SNDlib model file",
                       element->name);
    }
    return ND_OK;
}

static nd_status end_element(void *context, const nd_xml_element *element, nd_error *error) {
    return *element->parent == '\0' ? ND_OK
                                    : set_rule(context, element->name, true, element->text, error);
}

static char *trimmed(char *text) {
    text += strspn(text, " \t");
    for (size_t end = strlen(text); end > 0 && strchr(" \t", text[end - 1]) != NULL; end--) {
        text[end - 1] = '\0';
    }
    return text;
}

/* KEY = VALUE, a # comment, or the header, which starts with a question mark. */
static nd_status take_line(rule_set *rules, char *line, nd_error *error) {
    line[strcspn(line, "#")] = '\0';
    line = trimmed(line);
    if (*line == '\0' || *line == '?') {
        return ND_OK;
    }
    char *equals = strchr(line, '=');
    if (equals == NULL) {
        return ND_FAIL(error, "expected KEY = VALUE, not \"%.60s\": is it an SNDlib model file?",
                       line);
    }
    *equals = '\0';
    return set_rule(rules, trimmed(line), false, trimmed(equals + 1), error);
}

static nd_status take_rules(nd_source *source, rule_set *rules, nd_error *error) {
    const char *head = nd_source_text(source);
    if (head[strspn(head, " \t\r\n")] == '<') {
        return nd_xml_read(source, start_element, end_element, rules, error);
    }
    for (;;) {
        char *line = NULL;
        ND_TRY(nd_source_line(source, &line, error));
        if (line == NULL) {
            return ND_OK;
        }
        ND_TRY(take_line(rules, line, error));
    }
}

/* A rule with one supported value may be left out. */
static nd_status settle(const rule_set *rules, nd_sndlib_model *model, nd_error *error) {
    for (int rule = 0; rule < RULES; rule++) {
        if (!rules->is_given[rule] && KNOWN[rule].values[1] != NULL) {
            return ND_FAIL(error, "the model has no %s: add one, such as %s", KNOWN[rule].key,
                           KNOWN[rule].values[0]);
        }
    }
    *model = (nd_sndlib_model){.link_mode = (nd_link_mode)rules->choices[LINK],
                               .capacities = (nd_sndlib_capacities)rules->choices[CAPACITY],
                               .has_setup_costs = rules->choices[CHARGE] != 0,
                               .is_single_path = rules->choices[ROUTING] != 0,
                               .has_admissible_paths = rules->choices[PATHS] != 0,
                               .has_hop_limits = rules->choices[HOPS] != 0};
    if (rules->choices[DEMAND] != 0 && model->link_mode != ND_SHARED) {
        return ND_FAIL(error, "DEMAND_MODEL UNDIRECTED needs LINK_MODEL UNDIRECTED");
    }
    return ND_OK;
}

nd_status nd_sndlib_model_read(const char *path, double limit_factor, nd_sndlib_model *model,
                               nd_error *error) {
    nd_source source;
    rule_set rules = {0};
    nd_status status = nd_source_open(&source, path, error);
    source.limit_factor = limit_factor;
    if (status == ND_OK) {
        status = take_rules(&source, &rules, error);
    }
    if (status == ND_OK) {
        source.blamed_line = 0;
        status = settle(&rules, model, error);
    }
    return nd_source_finish(&source, status, error);
}

static void price_link(const nd_sndlib_model *model, const nd_network *network, nd_link *link) {
    const nd_module *modules = network->modules.items;
    int smallest = link->modules.first;
    double cost_per_mbps = INFINITY;
    for (int at = link->modules.first; at < link->modules.first + link->modules.count; at++) {
        smallest = modules[at].capacity_bps < modules[smallest].capacity_bps ? at : smallest;
        cost_per_mbps = fmin(cost_per_mbps, modules[at].cost / (modules[at].capacity_bps / 1e6));
    }
    if (link->modules.count > 0 && model->capacities == ND_SMALLEST_MODULE) {
        link->modules = (nd_span){smallest, 1};
    } else if (link->modules.count > 0 && model->capacities == ND_LINEAR_CAPACITY) {
        link->modules = (nd_span){0, 0};
        link->cost_per_mbps = cost_per_mbps;
    }
    if (link->fixed && isnan(link->capacity_bps)) {
        link->capacity_bps = 0; /* nothing is installed, and nothing can be */
    }
    link->setup_cost = model->has_setup_costs ? link->setup_cost : 0;
}

static bool has_target(const nd_network *network) {
    for (const nd_key *key = ND_TARGET_KEYS; key->name != NULL; key++) {
        if (strcmp(key->name, "percentile") != 0 && !isnan(nd_key_get(key, &network->targets))) {
            return true;
        }
    }
    return false;
}

static void limit_flows(const nd_sndlib_model *model, nd_matrix *matrix, nd_notes *assumptions) {
    for (int at = 0; !model->has_hop_limits && at < matrix->profiles.count; at++) {
        matrix->profiles.items[at].max_hops = NAN;
    }
    for (int flow = 0; model->has_admissible_paths && flow < matrix->flows.count; flow++) {
        if (nd_flow_profile(matrix, flow)->paths.count == 0) {
            nd_notes_add(assumptions, "a demand that lists no admissible path may take any");
            break;
        }
    }
}

nd_status nd_sndlib_model_apply(const nd_sndlib_model *model, nd_network *network,
                                nd_error *error) {
    nd_notes *assumptions = &network->assumptions;
    ND_TRY(nd_network_set_link_mode(network, model->link_mode, error));
    for (int link = 0; link < network->links.count; link++) {
        price_link(model, network, &network->links.items[link]);
    }
    for (int matrix = 0; matrix < network->matrices.count; matrix++) {
        limit_flows(model, &network->matrices.items[matrix], assumptions);
    }
    nd_notes_add(assumptions, "by the SNDlib model, links are %s and set-up costs %s",
                 ND_LINK_MODE_NAMES[model->link_mode],
                 model->has_setup_costs ? "count" : "are left out");
    nd_notes_add_if(assumptions, model->capacities == ND_LINEAR_CAPACITY,
                    "a link's linear price is the lowest per Mb/s of its modules");
    if (!has_target(network)) {
        network->targets.max_utilization = 1;
        nd_notes_add(assumptions, "as in SNDlib, links may be filled (--max-utilization 100%%)");
    }
    return ND_OK;
}
