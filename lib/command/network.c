#include "command/network.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "command/options/output.h"
#include "command/options/tables.h"
#include "io/bare_numbers.h"
#include "io/catalogue/catalogue.h"
#include "io/demands.h"
#include "io/time/statistic.h"
#include "io/units.h"
#include "model/edits/adjust.h"
#include "model/edits/synthetic.h"
#include "model/forwarding/bundles.h"
#include "model/names/keys.h"
#include "route/overflow_via.h"
#include "route/take_down.h"

enum { USUAL_MAX_PATHS = 16, MOST_YEARS = 1000 };
enum { GIVEN_ROUTES, OPTIMAL_ROUTES };

const nd_option_spec ND_NETWORK_OPERAND = {
    "network", "NETWORK", "a network file, or - for standard input", .kind = ND_INPUT_FILE};
const nd_option_spec ND_THREADS_OPTION = {
    "threads", "N", "threads to use (default: all cores)", ND_QUANTITY, ND_COUNT, .positive = true};
const nd_option_spec ND_ROUTING_OPTION = {
    "routing", "ROUTES", "keep the routes (default), or find the best", ND_CHOICE,
    .choices = (const char *const[]){"given", "optimal", NULL}};
const nd_option_spec ND_GROWTH_OPTION = {
    "growth", "SHARE", "in a year, such as 20%, of each flow that has none of its own", ND_QUANTITY,
    .quantity = ND_GROWTH};
const nd_option_spec ND_YEARS_OPTION = {"years",     "N",      "study each year of growth up to N",
                                        ND_QUANTITY, ND_COUNT, .positive = true};

static const nd_option_spec SCALE = {"scale", "FACTOR", "multiply every demand", .kind = ND_TEXT};
static const nd_option_spec DEMANDS = {"demands", "FILE|DIR",
                                       "flows in place of the network's own; a folder or several "
                                       "files are several matrices",
                                       .kind = ND_INPUT_FILE, .repeatable = true};
static const nd_option_spec STATISTIC = {
    "statistic", "p95|max|mean", "one value from samples in time: one matrix in place of many",
    .kind = ND_TEXT};
static const nd_option_spec NODES = {"nodes", "FILE", "a table of the nodes, with lat and lon",
                                     .kind = ND_INPUT_FILE};
static const nd_option_spec LINKS = {
    "links", "FILE", "a second table of the links, with capacities, lengths, risk groups or prices",
    .kind = ND_INPUT_FILE, .repeatable = true};
static const nd_option_spec TUNNELS = {"tunnels", "FILE",
                                       "a table of RSVP-TE tunnels, in place of the network's own",
                                       .kind = ND_INPUT_FILE};
static const nd_option_spec UNIFORM = {
    "uniform", "RATE", "make flows: this rate, or load such as 15E, from each node to each other",
    .kind = ND_TEXT};
static const nd_option_spec GRAVITY = {
    "gravity", "TOTAL", "make flows: this total, shared by the capacity attached to their ends",
    .kind = ND_TEXT};
static const nd_option_spec CATALOGUE = {"catalogue", "NAME|FILE",
                                         "modules or trunk spans with their prices, in a table or "
                                         "JSON; the examples are ethernet, t1, t1-pri and e1",
                                         .kind = ND_INPUT_FILE,
                                         .is_built_in = nd_catalogue_is_built_in};
static const nd_option_spec DOWN = {"down", "ID",
                                    "a link, node or srlg that is out of service in every scenario",
                                    ND_TEXT, .repeatable = true};
static const nd_option_spec UNIT = {"unit", "UNIT",
                                    "of bare rates in a file that is not native, such as kb/s; or "
                                    "erlang, for calls and trunks (default: the file's, else Mb/s)",
                                    .kind = ND_TEXT};
static const nd_option_spec SKIP_UNSUPPORTED = {
    "skip-unsupported", NULL,
    "go on without what netdim cannot model in a file, and without its LSPs", .kind = ND_FLAG};
static const nd_option_spec INSTANCE = {
    "instance", "NAME", "the instance or VRF to read from a capture of IS-IS or OSPF",
    .kind = ND_TEXT};
static const nd_option_spec LEVEL = {"level", "N", "the level of IS-IS to read (default: both)",
                                     .kind = ND_TEXT};
static const nd_option_spec AREA = {"area", "ID", "the area of OSPF to read (default: all)",
                                    .kind = ND_TEXT};
static const nd_option_spec WEIGHT = {"weight", "METRIC", "set every link's routing weight",
                                      ND_CHOICE, .choices = ND_WEIGHTING_NAMES};
static const nd_option_spec CAPACITY = {
    "capacity", "RATE", "set every link's capacity, such as 10G or 4x100G", .kind = ND_TEXT};
static const nd_option_spec LINK_MODE = {"link-mode", "MODE", "set every link's mode", ND_CHOICE,
                                         .choices = ND_LINK_MODE_NAMES};
static const nd_option_spec PACKET_SIZE = {
    "packet-size", "SIZE",  "for every flow that has none of its own (default: 1000 B)",
    ND_QUANTITY,   ND_SIZE, .positive = true};
static const nd_option_spec DELAY_MODEL = {
    "delay-model", "MODEL", "Poisson arrivals at each link (default), or bursty ones", ND_CHOICE,
    .choices = ND_DELAY_MODEL_NAMES};
static const nd_option_spec LOSS_MODEL = {"loss-model", "MODEL",
                                          "how blocking thins a link's load (default: fixed-point)",
                                          ND_CHOICE, .choices = ND_LOSS_MODEL_NAMES};

static const nd_option_spec OVERFLOW_VIA = {
    "overflow-via", "NODE", "blocked calls try the shortest path through it", .kind = ND_TEXT};
static const nd_option_spec CALL_ROUTES = {
    "call-routes", "RULE", "in a failure calls are rerouted (default), or held to their routes",
    ND_CHOICE, .choices = ND_CALL_ROUTES_NAMES};
static const nd_option_spec MINUTES_PER_ERLANG = {
    "minutes-per-erlang",
    "N",
    "billed for each busy-hour erlang, on every link (default: 7920)",
    ND_QUANTITY,
    ND_NUMBER,
    .positive = true};

static const nd_option_spec PATHS = {"paths", NULL, "list each flow's paths", .kind = ND_FLAG};
static const nd_option_spec MAX_PATHS = {
    "max-paths", "N",      "list no more for one flow (default: 16)",
    ND_QUANTITY, ND_COUNT, .positive = true};

const nd_option_group ND_NETWORK_OPTIONS = {"Network",
                                            (const nd_option_spec *const[]){&SCALE,
                                                                            &DOWN,
                                                                            &DEMANDS,
                                                                            &STATISTIC,
                                                                            &NODES,
                                                                            &LINKS,
                                                                            &TUNNELS,
                                                                            &UNIFORM,
                                                                            &GRAVITY,
                                                                            &CATALOGUE,
                                                                            &UNIT,
                                                                            &WEIGHT,
                                                                            &CAPACITY,
                                                                            &LINK_MODE,
                                                                            &PACKET_SIZE,
                                                                            &LOSS_MODEL,
                                                                            &OVERFLOW_VIA,
                                                                            &CALL_ROUTES,
                                                                            &MINUTES_PER_ERLANG,
                                                                            &DELAY_MODEL,
                                                                            &ND_COLUMN_OPTION,
                                                                            &ND_WHERE_OPTION,
                                                                            &ND_DECIMAL_OPTION,
                                                                            &ND_SHEET_OPTION,
                                                                            &SKIP_UNSUPPORTED,
                                                                            &INSTANCE,
                                                                            &LEVEL,
                                                                            &AREA,
                                                                            NULL}};
const nd_option_group ND_PATH_OPTIONS = {"Paths",
                                         (const nd_option_spec *const[]){&PATHS, &MAX_PATHS, NULL}};

static nd_status set_rate(const char *text, nd_network *network, nd_error *error) {
    if (!nd_is_bundle_text(text)) {
        double capacity_bps = 0;
        ND_TRY(nd_quantity_parse(ND_RATE, text, &capacity_bps, error));
        nd_network_set_capacity(network, capacity_bps);
        return nd_network_check_members(network, error);
    }
    nd_bundle bundle;
    ND_TRY(nd_bundle_parse(text, ND_BASE_UNIT, &bundle, error));
    for (int link = 0; link < network->links.count; link++) {
        ND_TRY(nd_link_set_members(network, &network->links.items[link], &bundle, error));
    }
    return nd_network_check_members(network, error);
}

/* --unit erlang makes every capacity a count of trunks, this one too. */
static nd_status set_capacity(const nd_arguments *arguments, nd_network *network, nd_error *error) {
    const char *unit = nd_given_text(arguments, &UNIT);
    nd_unit load;
    if (unit == NULL || !nd_unit_parse(ND_LOAD, unit, &load)) {
        return nd_option_placed(
            &CAPACITY, set_rate(nd_given_text(arguments, &CAPACITY), network, error), error);
    }
    double trunks = 0;
    if (nd_quantity_parse(ND_COUNT, nd_given_text(arguments, &CAPACITY), &trunks, NULL) != ND_OK) {
        return ND_FAIL(error, "with --unit %s, --capacity is a whole number of trunks", unit);
    }
    for (int link = 0; link < network->links.count; link++) {
        network->links.items[link].trunks = trunks;
    }
    return ND_OK;
}

/* The weights come last, since they may depend on the capacities. */
static nd_status adjust_links(const nd_arguments *arguments, const nd_read_options *options,
                              nd_network *network, nd_error *error) {
    if (nd_given(arguments, &CAPACITY)) {
        ND_TRY(set_capacity(arguments, network, error));
    }
    if (nd_given(arguments, &LINK_MODE)) {
        const nd_link_mode mode = (nd_link_mode)nd_given_choice(arguments, &LINK_MODE, 0);
        ND_TRY(nd_option_placed(&LINK_MODE, nd_network_set_link_mode(network, mode, error), error));
    }
    if (nd_given(arguments, &CATALOGUE)) {
        const char *name = nd_given_text(arguments, &CATALOGUE);
        ND_TRY(nd_option_placed(&CATALOGUE,
                                nd_network_apply_catalogue(network, name, options, error), error));
    }
    for (const nd_argument *value = NULL;
         (value = nd_next_given(arguments, &DOWN, value)) != NULL;) {
        ND_TRY(nd_option_placed(&DOWN, nd_network_take_down(network, value->text, error), error));
    }
    nd_weighting weighting;
    if (nd_given_weighting(arguments, &weighting)) {
        ND_TRY(nd_option_placed(&WEIGHT, nd_network_set_weights(network, weighting, error), error));
    }
    return ND_OK;
}

bool nd_given_weighting(const nd_arguments *arguments, nd_weighting *weighting) {
    *weighting = (nd_weighting)nd_given_choice(arguments, &WEIGHT, 0);
    return nd_given(arguments, &WEIGHT);
}

static void adjust_flows(const nd_arguments *arguments, double factor, nd_network *network) {
    for (int matrix = 0; factor != 1 && matrix < network->matrices.count; matrix++) {
        nd_matrix_scale(&network->matrices.items[matrix], factor);
        nd_notes_add(&network->assumptions, "every demand is multiplied by %.15g", factor);
    }
    if (nd_given(arguments, &PACKET_SIZE)) {
        nd_network_set_packet_size(network, nd_given_number(arguments, &PACKET_SIZE, NAN));
    }
}

/* After the links, whose weights decide the paths. */
static nd_status adjust_calls(const nd_arguments *arguments, nd_network *network, nd_error *error) {
    network->models.holds_calls =
        nd_given_choice(arguments, &CALL_ROUTES, network->models.holds_calls) == 1;
    for (int index = 0; index < network->links.count; index++) {
        nd_link *link = &network->links.items[index];
        if (link->cost_per_minute > 0) {
            link->minutes_per_erlang =
                nd_given_number(arguments, &MINUTES_PER_ERLANG, link->minutes_per_erlang);
        }
    }
    const char *node = nd_given_text(arguments, &OVERFLOW_VIA);
    return node == NULL ? ND_OK
                        : nd_option_placed(&OVERFLOW_VIA,
                                           nd_network_overflow_via(network, node, error), error);
}

static void override_models(const nd_arguments *arguments, nd_network *network) {
    network->models.delay =
        (nd_delay_model)nd_given_choice(arguments, &DELAY_MODEL, (int)network->models.delay);
    network->models.loss =
        (nd_loss_model)nd_given_choice(arguments, &LOSS_MODEL, (int)network->models.loss);
}

/* A rate, or a load: a number with a unit of load, or a bare one under --unit erlang. */
static nd_status parse_traffic(const char *text, const char *unit, nd_traffic *traffic,
                               double *amount, nd_error *error) {
    nd_unit bare = ND_BASE_UNIT;
    const bool wants_calls = unit != NULL && nd_unit_parse(ND_LOAD, unit, &bare);
    if (wants_calls || (nd_quantity_parse(ND_RATE, text, amount, NULL) != ND_OK &&
                        nd_quantity_parse(ND_LOAD, text, amount, NULL) == ND_OK)) {
        *traffic = ND_CALLS;
        return nd_quantity_parse_in(ND_LOAD, text, wants_calls ? bare : ND_BASE_UNIT, amount,
                                    error);
    }
    *traffic = ND_PACKETS;
    return nd_quantity_parse(ND_RATE, text, amount, error);
}

static nd_status make_traffic(const nd_arguments *arguments, const nd_option_spec *option,
                              nd_network *network, nd_error *error) {
    nd_traffic traffic = ND_PACKETS;
    double amount = 0;
    ND_TRY(parse_traffic(nd_given_text(arguments, option), nd_given_text(arguments, &UNIT),
                         &traffic, &amount, error));
    if (amount == 0) {
        return ND_FAIL(error, "it must be above 0");
    }
    const nd_pattern pattern = option == &UNIFORM ? ND_UNIFORM : ND_GRAVITY;
    return nd_network_make_traffic(network, pattern, traffic, amount, error);
}

static nd_status read_other_files(const nd_arguments *arguments, const nd_read_options *options,
                                  nd_network *network, nd_error *error) {
    if (nd_given(arguments, &NODES)) {
        ND_TRY(nd_network_read_nodes(network, nd_given_text(arguments, &NODES), options, error));
    }
    for (const nd_argument *value = NULL;
         (value = nd_next_given(arguments, &LINKS, value)) != NULL;) {
        ND_TRY(nd_network_read_links(network, value->text, options, error));
    }
    if (nd_given(arguments, &TUNNELS)) {
        ND_TRY(
            nd_network_read_tunnels(network, nd_given_text(arguments, &TUNNELS), options, error));
    }
    const nd_option_spec *maker = nd_given(arguments, &UNIFORM) ? &UNIFORM : &GRAVITY;
    if (nd_given(arguments, maker)) {
        ND_TRY(nd_exclude(arguments, &UNIFORM, &GRAVITY, error));
        ND_TRY(nd_exclude(arguments, maker, &DEMANDS, error));
        return nd_option_placed(maker, make_traffic(arguments, maker, network, error), error);
    }
    ND_ARRAY(const char *) paths = {0};
    nd_status status = ND_OK;
    for (const nd_argument *value = nd_next_given(arguments, &DEMANDS, NULL);
         value != NULL && status == ND_OK; value = nd_next_given(arguments, &DEMANDS, value)) {
        status = ND_PUSH(&paths, value->text) ? ND_OK : ND_OUT_OF_MEMORY(error);
    }
    if (status == ND_OK && paths.count > 0) {
        status = nd_network_read_demands(network, paths.items, paths.count, options, error);
    }
    free((void *)paths.items);
    return status;
}

static nd_status take_statistic(const char *text, nd_network *network, nd_error *error) {
    nd_statistic statistic;
    if (text == NULL) {
        return ND_OK;
    }
    ND_TRY(nd_statistic_parse(text, &statistic, error));
    return nd_network_reduce_matrices(network, &statistic, error);
}

/* --unit is for files alone, though it may seem to be for options too. */
static void doubt_bare_rate(const nd_arguments *arguments, const nd_option_spec *option,
                            nd_notes *warnings) {
    const char *unit = nd_given_text(arguments, &UNIT);
    const char *text = nd_given_text(arguments, option);
    char name[32];
    double number = 0;
    if (text == NULL || !nd_is_bare(text, &number) || number == 0) {
        return;
    }
    snprintf(name, sizeof name, "--%s", option->name);
    if (unit == NULL) {
        nd_doubt_bare(warnings, name, ND_RATE, text);
    } else if (nd_overrides_rate(unit, ND_BASE_UNIT)) {
        nd_notes_add(warnings,
                     "%s: %s has no unit, so it is read as b/s, since --unit is for files; if you "
                     "meant %s, write %s%s",
                     name, text, unit, text, unit);
    }
}

/* Before the run, which may be long. convert checks its own --save, which may name any format. */
static nd_status check_outputs(const nd_arguments *arguments, nd_error *error) {
    for (int at = 0; at < arguments->count; at++) {
        const nd_argument *value = &arguments->items[at];
        if (value->option->kind == ND_OUTPUT_FILE &&
            strcmp(value->option->name, ND_SAVE_OPTION.name) != 0) {
            ND_TRY(nd_check_spares(arguments, value->option, value->text, error));
        }
    }
    return nd_check_native_spares(arguments, &ND_SAVE_OPTION, error);
}

static nd_read_options read_options(const nd_arguments *arguments, const nd_sndlib_model *model) {
    return (nd_read_options){
        .unit = nd_given_text(arguments, &UNIT),
        .statistic = nd_given_text(arguments, &STATISTIC),
        .held = arguments->held,
        .decimal = nd_given_decimal(arguments),
        .choices = nd_given_choices(arguments),
        .sheet = nd_given_text(arguments, &ND_SHEET_OPTION),
        .instance = nd_given_text(arguments, &INSTANCE),
        .level = nd_given_text(arguments, &LEVEL),
        .area = nd_given_text(arguments, &AREA),
        .limit_factor = nd_given_limit_factor(arguments),
        .skips_unsupported = nd_given(arguments, &SKIP_UNSUPPORTED),
        .keeps_admissible_paths = model != NULL && model->has_admissible_paths,
        .keeps_hop_limits = model != NULL && model->has_hop_limits,
        .has_link_mode = nd_given(arguments, &LINK_MODE),
        .makes_links_one_way = nd_given_choice(arguments, &LINK_MODE, ND_DUPLEX) == ND_ONE_WAY,
        .has_node_list = nd_given(arguments, &NODES),
        .has_links_table = nd_given(arguments, &LINKS),
        .unmatched = arguments->reading == NULL ? NULL : &arguments->reading->unmatched,
        .has_demands = nd_given(arguments, &DEMANDS),
        .has_catalogue = nd_given(arguments, &CATALOGUE),
    };
}

nd_read_options nd_given_read_options(const nd_arguments *arguments) {
    return read_options(arguments, NULL);
}

/* What steers the reading of a file comes too late for a network that has been read. */
static nd_status copy_network(const nd_arguments *arguments, const nd_read_options *options,
                              nd_network **network, nd_error *error) {
    const nd_option_spec *const of_files[] = {&UNIT, &ND_DECIMAL_OPTION, &ND_SHEET_OPTION,
                                              &SKIP_UNSUPPORTED};
    const bool reads_more = options->has_demands || options->has_node_list ||
                            options->has_catalogue || options->has_links_table;
    const bool has_amount = nd_given(arguments, &UNIFORM) || nd_given(arguments, &GRAVITY) ||
                            nd_given(arguments, &CAPACITY);
    for (int at = has_amount ? 1 : 0; at < ND_COUNT_OF(of_files) && !reads_more; at++) {
        if (nd_given(arguments, of_files[at])) {
            return ND_FAIL(error, "--%s is for reading a file: give it when the network is read",
                           of_files[at]->name);
        }
    }
    if (options->instance != NULL || options->level != NULL || options->area != NULL) {
        return ND_FAIL(error, "--instance, --level and --area are for reading a capture: give them "
                              "when the network is read");
    }
    if (options->keeps_admissible_paths || options->keeps_hop_limits) {
        return ND_FAIL(error, "this SNDlib model needs the paths or hop limits of the network's "
                              "file: name that file in place of a network that has been read");
    }
    *network = nd_network_copy(arguments->network);
    return ND_MEMORY_STATUS(*network != NULL, error);
}

/* Before the run, unless the command has tables of its own still to read. */
static nd_status finish_tables(const nd_arguments *arguments, nd_network *network,
                               nd_error *error) {
    const nd_table_choices *choices = nd_given_choices(arguments);
    if (choices != NULL) {
        nd_notes_append(&network->assumptions, &choices->assumptions);
    }
    for (int at = 0; at < arguments->count; at++) {
        const char *name = arguments->items[at].option->name;
        if (strcmp(name, "loads") == 0 || strcmp(name, "totals") == 0) {
            return ND_OK;
        }
    }
    return nd_check_choices_used(choices, error);
}

static nd_status read_scaled(const nd_arguments *arguments, double factor,
                             const nd_sndlib_model *model, nd_network **network, nd_error *error) {
    const nd_read_options options = read_options(arguments, model);
    *network = NULL;
    ND_TRY(check_outputs(arguments, error));
    ND_TRY(arguments->network != NULL
               ? copy_network(arguments, &options, network, error)
               : nd_network_read_with(nd_given_text(arguments, &ND_NETWORK_OPERAND), &options,
                                      network, error));
    nd_status status = read_other_files(arguments, &options, *network, error);
    status = status == ND_OK ? take_statistic(options.statistic, *network, error) : status;
    status = status == ND_OK ? nd_set_given_targets(arguments, *network, error) : status;
    if (status == ND_OK) {
        adjust_flows(arguments, factor, *network);
        override_models(arguments, *network);
        doubt_bare_rate(arguments, &CAPACITY, &(*network)->warnings);
        doubt_bare_rate(arguments, &UNIFORM, &(*network)->warnings);
        doubt_bare_rate(arguments, &GRAVITY, &(*network)->warnings);
        if (nd_given(arguments, &PATHS) && nd_leaves_out(arguments, "paths")) {
            nd_notes_add(&(*network)->warnings,
                         "--paths: this output has no room for them; give --table paths");
        }
        status = adjust_links(arguments, &options, *network, error);
    }
    status = status == ND_OK ? adjust_calls(arguments, *network, error) : status;
    status = status == ND_OK ? finish_tables(arguments, *network, error) : status;
    if (status == ND_OK && model != NULL) {
        status =
            nd_given(arguments, &LINK_MODE)
                ? ND_FAIL(error, "the SNDlib model sets the links' mode: leave out --link-mode")
                : nd_sndlib_model_apply(model, *network, error);
    }
    if (status != ND_OK) {
        nd_network_free(*network);
        *network = NULL;
    }
    return status;
}

nd_status nd_given_network(const nd_arguments *arguments, nd_network **network, nd_error *error) {
    return nd_given_modelled_network(arguments, NULL, network, error);
}

/* Read as a number, +20% would cut the demands to a fifth. */
static nd_status parse_scale(const char *text, double *factor, nd_error *error) {
    if (text[strspn(text, " ")] == '+') {
        return ND_FAIL(
            error, "--scale: \"%.40s\" is an increase; give the factor, as 1.2 for +20%%", text);
    }
    return nd_option_placed(&SCALE, nd_quantity_parse(ND_RATIO, text, factor, error), error);
}

nd_status nd_given_modelled_network(const nd_arguments *arguments, const nd_sndlib_model *model,
                                    nd_network **network, nd_error *error) {
    const char *scale = nd_given_text(arguments, &SCALE);
    double factor = 1;
    *network = NULL;
    if (scale != NULL && strchr(scale, ',') != NULL) {
        return ND_FAIL(error, "--scale: give one factor, with a point for decimals; netdim whatif "
                              "takes a list");
    }
    if (scale != NULL) {
        ND_TRY(parse_scale(scale, &factor, error));
    }
    return read_scaled(arguments, factor, model, network, error);
}

nd_status nd_given_unscaled_network(const nd_arguments *arguments, nd_network **network,
                                    nd_error *error) {
    return read_scaled(arguments, 1, NULL, network, error);
}

nd_status nd_given_scales(const nd_arguments *arguments, nd_pool *pool, const double **scales,
                          int *count, nd_error *error) {
    const char *text = nd_given_text(arguments, &SCALE);
    *count = 0;
    if (text == NULL || strchr(text, ',') == NULL) {
        return ND_OK;
    }
    double *list = ND_NEW(pool, double, strlen(text) + 1);
    *scales = list;
    for (const char *rest = text; rest != NULL; ++*count) {
        const size_t length = strcspn(rest, ",");
        const char *item = nd_pool_text(pool, rest, length);
        ND_TRY_MEMORY(!pool->failed, error);
        ND_TRY(parse_scale(item, &list[*count], error));
        if (list[*count] == 0) {
            return ND_FAIL(
                error, "--scale: each factor of a list must be above 0, with a point for decimals");
        }
        rest = rest[length] == ',' ? rest + length + 1 : NULL;
    }
    return ND_OK;
}

nd_status nd_given_eval_options(const nd_arguments *arguments, nd_eval_options *options,
                                nd_error *error) {
    const bool lists_paths = nd_given(arguments, &PATHS) || nd_wants_table(arguments, "paths");
    *options = (nd_eval_options){
        .threads = (int)nd_given_number(arguments, &ND_THREADS_OPTION, 0),
        .summary_only = nd_wants_table(arguments, "summary"),
        .for_page = nd_wants_page(arguments),
        .max_paths = lists_paths ? (int)nd_given_number(arguments, &MAX_PATHS, USUAL_MAX_PATHS) : 0,
    };
    return lists_paths ? ND_OK : nd_require(arguments, &MAX_PATHS, &PATHS, error);
}

bool nd_chooses_routes(const nd_arguments *arguments) {
    return nd_given_choice(arguments, &ND_ROUTING_OPTION, GIVEN_ROUTES) == OPTIMAL_ROUTES;
}

nd_status nd_given_growth(const nd_arguments *arguments, double *growth, int *years,
                          nd_error *error) {
    ND_TRY(nd_require(arguments, &ND_GROWTH_OPTION, &ND_YEARS_OPTION, error));
    *growth = nd_given_number(arguments, &ND_GROWTH_OPTION, 0);
    *years = (int)nd_given_number(arguments, &ND_YEARS_OPTION, 0);
    return *years > MOST_YEARS
               ? ND_FAIL(error, "--years is a count of years from now, up to %d", MOST_YEARS)
               : ND_OK;
}

nd_status nd_check_years(const nd_arguments *arguments, bool has_own_growth, nd_error *error) {
    return nd_given(arguments, &ND_YEARS_OPTION) && !nd_given(arguments, &ND_GROWTH_OPTION) &&
                   !has_own_growth
               ? ND_FAIL(error, "--years needs --growth, or flows with a \"growth\" of their own")
               : ND_OK;
}
