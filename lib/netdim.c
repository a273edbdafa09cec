/* The functions of netdim.h that take options by name. To offer another option: list it, store it
 * in `apply`, and name it in netdim.h and libnetdim(3). */
#include "netdim.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/suggest.h"
#include "io/demands.h"
#include "report/write.h"
#include "size/size.h"

#define USUAL_TIME_LIMIT_S 60.0

typedef enum { READ = 1, EVAL = 2, SIZE = 4 } function;

typedef enum {
    DEMANDS,
    NODES,
    UNIT,
    DECIMAL,
    SHEET,
    RAISE_LIMITS,
    SKIP_UNSUPPORTED,
    THREADS,
    FORMAT,
    TIME_LIMIT,
    SURVIVE,
    KEEP_INSTALLED,
    MODULES,
    ROUTING,
    SINGLE_PATH,
} option_id;

static const struct {
    const char *name;
    const char *const *choices;
    int functions; /* those that take it */
    bool is_flag;
} OPTIONS[] = {
    [DEMANDS] = {"demands", .functions = READ},
    [NODES] = {"nodes", .functions = READ},
    [UNIT] = {"unit", .functions = READ},
    [DECIMAL] = {"decimal", ND_DECIMAL_NAMES, .functions = READ},
    [SHEET] = {"sheet", .functions = READ},
    [RAISE_LIMITS] = {"raise-limits", .functions = READ},
    [SKIP_UNSUPPORTED] = {"skip-unsupported", .functions = READ, .is_flag = true},
    [THREADS] = {"threads", .functions = EVAL | SIZE},
    [FORMAT] = {"format", ND_FORMAT_NAMES, .functions = EVAL | SIZE},
    [TIME_LIMIT] = {"time-limit", .functions = SIZE},
    [SURVIVE] = {"survive", .functions = SIZE},
    [KEEP_INSTALLED] = {"keep-installed", .functions = SIZE, .is_flag = true},
    [MODULES] = {"modules", (const char *const[]){"any", "one", NULL}, .functions = SIZE},
    [ROUTING] = {"routing", (const char *const[]){"given", "optimal", NULL}, .functions = SIZE},
    [SINGLE_PATH] = {"single-path", .functions = SIZE, .is_flag = true},
};

/* What the options ask for. */
typedef struct {
    nd_read_options read;
    const char *nodes_path;
    ND_ARRAY(const char *) demands_paths; /* only nd_network_read has this to free */
    nd_size_options size;                 /* whose `report` serves nd_eval */
    double threads, time_limit_s;
    bool has_survival, survives[ND_RISK_KINDS];
} request;

static nd_status identify(const char *name, function called, option_id *id, nd_error *error) {
    nd_suggestion suggestion = {.typed = name};
    for (int known = 0; known < ND_COUNT_OF(OPTIONS); known++) {
        const bool applies = (OPTIONS[known].functions & (int)called) != 0;
        if (strcmp(name, OPTIONS[known].name) == 0) {
            *id = (option_id)known;
            return applies ? ND_OK
                           : ND_FAIL(error, "%s is an option of another function: see libnetdim(3)",
                                     name);
        }
        if (applies) {
            nd_suggest(&suggestion, OPTIONS[known].name);
        }
    }
    nd_error_unknown(error, "option", &suggestion);
    return ND_BAD_INPUT;
}

static nd_status parse_positive(nd_quantity quantity, const char *text, double *value,
                                nd_error *error) {
    ND_TRY(nd_quantity_parse(quantity, text, value, error));
    return *value > 0 ? ND_OK : ND_FAIL(error, "it must be above 0");
}

/* `choice` is the place of `value` among the option's choices. */
static nd_status apply(option_id id, const char *value, int choice, request *asked,
                       nd_error *error) {
    switch (id) {
    case DEMANDS:
        return ND_PUSH(&asked->demands_paths, value) ? ND_OK : ND_OUT_OF_MEMORY(error);
    case THREADS:
        return parse_positive(ND_COUNT, value, &asked->threads, error);
    case TIME_LIMIT:
        return parse_positive(ND_TIME, value, &asked->time_limit_s, error);
    case SURVIVE:
        asked->has_survival = true;
        return nd_survival_parse(value, asked->survives, error);
    case NODES:
        asked->nodes_path = value;
        break;
    case UNIT:
        asked->read.unit = value;
        break;
    case DECIMAL:
        asked->read.decimal = (nd_decimal)(ND_DECIMAL_POINT + choice);
        break;
    case SHEET:
        asked->read.sheet = value;
        break;
    case RAISE_LIMITS:
        return parse_positive(ND_NUMBER, value, &asked->read.limit_factor, error);
    case SKIP_UNSUPPORTED:
        asked->read.skips_unsupported = true;
        break;
    case FORMAT:
        asked->size.report.for_page = choice == ND_FORMAT_HTML;
        break;
    case KEEP_INSTALLED:
        asked->size.keeps_installed = true;
        break;
    case MODULES:
        asked->size.is_one_module = choice != 0;
        break;
    case ROUTING:
        asked->size.chooses_routes = choice != 0;
        break;
    case SINGLE_PATH:
        asked->size.is_single_path = true;
        break;
    }
    return ND_OK;
}

static nd_status take(option_id id, const char *value, request *asked, nd_error *error) {
    if (OPTIONS[id].is_flag != (value == NULL)) {
        return ND_FAIL(error, value == NULL ? "it needs a value" : "it takes no value: give NULL");
    }
    int choice = 0;
    if (OPTIONS[id].choices != NULL) {
        ND_TRY(nd_choose(OPTIONS[id].choices, value, &choice, error));
    }
    return apply(id, value, choice, asked, error);
}

static nd_status take_all(const nd_option *options, function called, request *asked,
                          nd_error *error) {
    *asked = (request){.time_limit_s = USUAL_TIME_LIMIT_S};
    for (const nd_option *option = options; option != NULL && option->name != NULL; option++) {
        option_id id = DEMANDS;
        ND_TRY(identify(option->name, called, &id, error));
        const nd_status status = take(id, option->value, asked, error);
        if (status != ND_OK) {
            nd_error_place(error, "%s", option->name);
            return status;
        }
    }
    asked->size.report.threads = (int)asked->threads;
    return ND_OK;
}

const char *nd_version(void) {
    return ND_VERSION;
}

static nd_status read_files(const char *path, const request *asked, nd_network **network,
                            nd_error *error) {
    ND_TRY(nd_network_read_with(path, &asked->read, network, error));
    if (asked->nodes_path != NULL) {
        ND_TRY(nd_network_read_nodes(*network, asked->nodes_path, &asked->read, error));
    }
    return nd_network_read_demands(*network, asked->demands_paths.items, asked->demands_paths.count,
                                   &asked->read, error);
}

nd_status nd_network_read(const char *path, const nd_option *options, nd_network **network,
                          nd_error *error) {
    *network = NULL;
    request asked;
    nd_status status = take_all(options, READ, &asked, error);
    if (status == ND_OK) {
        status = read_files(path, &asked, network, error);
    }
    if (status != ND_OK) {
        nd_network_free(*network);
        *network = NULL;
    }
    free((void *)asked.demands_paths.items);
    return status;
}

nd_status nd_eval(const nd_network *network, const nd_option *options, nd_result **result,
                  nd_error *error) {
    *result = NULL;
    request asked;
    ND_TRY(take_all(options, EVAL, &asked, error));
    return nd_eval_with(network, &asked.size.report, result, error);
}

nd_status nd_size(nd_network *network, const nd_option *options, nd_result **result,
                  nd_error *error) {
    *result = NULL;
    request asked;
    ND_TRY(take_all(options, SIZE, &asked, error));
    if (asked.size.is_single_path && !asked.size.chooses_routes) {
        return ND_FAIL(error, "single-path needs the option routing, set to optimal");
    }
    asked.size.watch.deadline_s = nd_clock_s() + asked.time_limit_s;
    const nd_targets before = network->targets;
    if (asked.has_survival) {
        memcpy(network->targets.survives, asked.survives, sizeof asked.survives);
    }
    const nd_status status = nd_size_and_route(network, &asked.size, result, error);
    if (status != ND_OK || isnan(nd_result_number(*result, "summary", 0, "cost"))) {
        network->targets = before;
    }
    return status;
}
