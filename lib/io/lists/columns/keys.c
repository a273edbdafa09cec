/* The keys that a table's columns give, from the headings that planners write. */
#include "io/lists/list.h"

#include <strings.h>

#include "base/text/suggest.h"
#include "base/text/unicode.h"
#include "io/lists/columns/heading_words.h"
#include "io/settings.h"
#include "io/table/currency.h"
#include "model/names/node_keys.h"

enum {
    NODES = 1 << ND_NODE_LIST,
    LINKS = 1 << ND_LINK_LIST,
    FLOWS = 1 << ND_FLOW_LIST,
    PRICES = 1 << ND_PRICE_LIST
};

typedef struct {
    const char *key;
    int kinds;
    const char *spellings; /* beside the key itself */
} known_column;

static const known_column KNOWN[] = {
    {"from", LINKS | FLOWS,
     "|source|src|origin|orig|a_end|end_a|node_a|a_node|site_a|a_site|a_side|side_a|node_1|site_1|"
     "from_node|from_site|source_node|src_node|source_site|origin_node|start|start_node|ingress|"
     "from_id|source_id|router_a|"},
    {"to", LINKS | FLOWS,
     "|target|destination|dest|dst|sink|b_end|z_end|end_b|end_z|node_b|node_z|b_node|z_node|site_b|"
     "site_z|b_site|z_site|b_side|z_side|side_b|side_z|node_2|site_2|to_node|to_site|target_node|"
     "destination_node|dest_node|dst_node|destination_site|end|end_node|egress|to_id|target_id|"
     "router_b|"},
    {"id", LINKS, "|link|link_id|"},
    {"id", FLOWS, "|flow|flow_id|demand_id|"},
    {"id", NODES, "|node|node_id|site|site_id|code|router|pop|"},
    {"matrix", FLOWS, "|scenario|traffic_matrix|"},
    {"name", PRICES, "|module|product|item|service|type|port|line|circuit|"},
    {"name", NODES | LINKS | FLOWS, "|label|link_name|flow_name|node_name|site_name|"},
    {"name", NODES, "|city|location|"},
    {"note", NODES | LINKS | FLOWS | PRICES, "|notes|comment|comments|description|remark|remarks|"},
    {"group", NODES,
     "|groups|node_group|exit_group|peer_group|peering_group|anycast|anycast_group|member_of|"},
    {"share", NODES, "|shares|group_share|traffic_share|ingress_share|"},
    {"lat", NODES, "|latitude|"},
    {"lon", NODES, "|longitude|long|lng|"},
    {"transit", NODES, "|is_transit|carries_transit|transit_allowed|allow_transit|"},
    {"overload", NODES,
     "|overloaded|overload_bit|isis_overload|is_is_overload|ol|ol_bit|no_transit|non_transit|"
     "drained|"},
    {"lan", NODES, "|is_lan|pseudonode|pseudo_node|is_pseudonode|broadcast|"},
    {"availability", NODES | LINKS,
     "|avail|uptime|up_time|link_availability|circuit_availability|node_availability|"
     "site_availability|sla_availability|availability_sla|"},
    {"mtbf", NODES | LINKS,
     "|mttf|mean_time_between_failures|mean_time_to_failure|mtbf_h|mtbf_hrs|mtbf_hours|mtbf_days|"
     "mtbf_months|mtbf_years|"},
    {"mttr", NODES | LINKS,
     "|mean_time_to_repair|mean_time_to_restore|repair_time|mttr_min|mttr_minutes|mttr_h|mttr_hrs|"
     "mttr_hours|mttr_days|"},
    {"capacity", PRICES, "|size|bit_rate|port_speed|"},
    {"capacity", LINKS | PRICES, "|cap|bandwidth|bw|speed|link_speed|link_capacity|line_rate|"},
    {"capacity", LINKS,
     "|member_speed|member_capacity|member_rate|member_bandwidth|speed_per_member|capacity_per_"
     "member|"},
    {"members", LINKS,
     "|lag_members|bundle_members|member_links|member_count|number_of_members|no_of_members|"
     "num_members|lag_size|bundle_size|lag_member_count|links_in_lag|links_in_bundle|"},
    {"min_members", LINKS,
     "|min_links|minimum_links|minimum_members|minlinks|min_active_links|minimum_active_links|"
     "lag_min_links|lacp_min_links|min_bundle|"},
    {"member_capacities", LINKS, "|"},
    {"trunks", LINKS | PRICES, "|circuits|channels|lines|"},
    {"delay", LINKS, "|latency|propagation|propagation_delay|"},
    {"length", LINKS, "|distance|dist|"},
    {"weight", LINKS, "|metric|igp_metric|igp_cost|igp_weight|ospf_cost|isis_metric|"},
    {"reverse_weight", LINKS, "|"},
    {"max_utilization", LINKS, "|max_utilisation|max_util|"},
    {"srlg", LINKS, "|srlgs|"},
    {"srlg_availability", LINKS, "|srlg_avail|risk_group_availability|"},
    {"circuit", LINKS, "|circuit_id|"},
    {"area", LINKS, "|ospf_area|"},
    {"level", LINKS, "|isis_level|"},
    {"codec", LINKS, "|voice_codec|voip_codec|audio_codec|"},
    {"packet_time", LINKS, "|ptime|packetization|packetisation|packetization_interval|"},
    {"buffer", LINKS, "|"},
    {"reserve", LINKS, "|"},
    {"reservable", LINKS, "|percent_reservable_bandwidth|percent_reservable|rsvp_subscription|"},
    {"mode", LINKS, "|"},
    {"fixed", LINKS, "|"},
    {"waiting", LINKS, "|"},
    {"down", NODES | LINKS, "|is_down|out_of_service|admin_down|shutdown|in_maintenance|"},
    {"trunk_step", LINKS, "|"},
    {"cost_per_trunk", LINKS, "|"},
    {"cost_per_erlang", LINKS, "|price_per_erlang|"},
    {"cost_per_minute", LINKS,
     "|price_per_minute|rate_per_minute|cost_per_min|price_per_min|per_minute_rate|"},
    {"minutes_per_erlang", LINKS, "|"},
    {"cost_per_mbps", LINKS, "|cost_per_mb/s|"},
    {"setup_cost", LINKS, "|setup_price|"},
    {"cost", PRICES,
     "|price|monthly_cost|monthly_price|cost_per_month|price_per_month|cost/month|"
     "price/month|annual_cost|annual_price|unit_cost|unit_price|list_price|rent|rental|"
     "monthly_rent|mrc|"},
    {"cost_per_km", PRICES, "|"},
    {"routing_cost", LINKS, "|"},
    {"modules", LINKS, "|"},
    {"rate", FLOWS, "|traffic|demand|load|volume|value|amount|bandwidth|bw|bit_rate|throughput|"},
    {"erlangs", FLOWS, "|erlang|erl|offered|offered_load|offered_traffic|bht|"},
    {"class", FLOWS,
     "|cos|qos|service_class|class_of_service|traffic_class|qos_class|cos_class|qos_type|class_"
     "name|forwarding_class|"},
    {"packet_size", FLOWS, "|"},
    {"size_cv2", FLOWS, "|"},
    {"arrival_cv2", FLOWS, "|"},
    {"priority", FLOWS, "|"},
    {"max_delay", FLOWS, "|max_latency|delay_target|latency_target|target_delay|"},
    {"width", FLOWS, "|"},
    {"max_blocking", FLOWS, "|gos|grade_of_service|blocking_target|target_blocking|"},
    {"max_percentile_delay", FLOWS, "|"},
    {"max_loss", FLOWS, "|"},
    {"hold", FLOWS, "|"},
    {"max_mean_wait", FLOWS, "|"},
    {"max_wait_probability", FLOWS, "|"},
    {"max_hops", FLOWS, "|hop_limit|"},
    {"growth", FLOWS,
     "|cagr|growth_rate|annual_growth|yearly_growth|annual_growth_rate|yearly_growth_rate|"
     "growth_per_year|growth_a_year|growth/year|growth/yr|growth_pa|yoy_growth|growth_yoy|"
     "traffic_growth|"},
    {"paths", FLOWS, "|path|"},
    {"via", FLOWS,
     "|waypoint|waypoints|way_points|via_node|via_nodes|segments|segment_list|sid_list|loose_"
     "hops|"},
    {"overflow", FLOWS,
     "|overflow_route|overflow_routes|overflow_path|overflow_paths|alternate_route|alternate_"
     "routes|"},
};

static const nd_key PRODUCT_KEYS[] = {
    {"capacity", offsetof(nd_product, capacity_bps), ND_RATE, true},
    {"trunks", offsetof(nd_product, trunks), ND_COUNT, true},
    {"cost", offsetof(nd_product, cost), ND_NUMBER, false},
    {"cost_per_km", offsetof(nd_product, cost_per_km), ND_NUMBER, false},
    {0},
};

const nd_key *nd_list_numeric_key(nd_list_kind kind, const char *key) {
    if (kind == ND_PRICE_LIST) {
        return nd_key_find(PRODUCT_KEYS, key);
    }
    if (kind == ND_NODE_LIST) {
        return nd_key_find(ND_NODE_KEYS, key);
    }
    if (nd_is(key, "rate") || nd_is(key, "erlangs")) {
        return nd_amount_key(nd_is(key, "rate") ? ND_PACKETS : ND_CALLS);
    }
    const nd_key *found = nd_key_find(ND_LINK_KEYS, key);
    found = found != NULL ? found : nd_key_find(nd_flow_keys(ND_PACKETS), key);
    return found != NULL ? found : nd_key_find(nd_flow_keys(ND_CALLS), key);
}

bool nd_heading_is_key(const nd_heading *heading, const char *key) {
    char spelling[32];
    snprintf(spelling, sizeof spelling, "|%s|", key);
    return nd_heading_is(heading, spelling);
}

static bool is_spelling(const nd_heading *heading, const known_column *known) {
    return nd_heading_is(heading, known->spellings) || nd_heading_is_key(heading, known->key);
}

/* A heading that is only a unit, such as "Mbps" or "km", tells what its column holds. */
static const char *key_of_unit(const char *written, nd_list_kind kind, nd_heading *heading) {
    char text[sizeof heading->unit];
    nd_fold(written, ND_FOLD_FORMS, text, sizeof text);
    nd_unit_from_capitals(text, text);
    nd_unit unit;
    const char *key = NULL;
    if (kind != ND_NODE_LIST && strlen(text) > 2 && nd_unit_parse(ND_RATE, text, &unit)) {
        key = kind == ND_FLOW_LIST ? "rate" : "capacity";
    } else if (kind == ND_LINK_LIST && strlen(text) > 1 && nd_unit_parse(ND_LENGTH, text, &unit)) {
        key = "length";
    } else if (kind == ND_FLOW_LIST && strlen(text) > 1 && nd_unit_parse(ND_LOAD, text, &unit)) {
        key = "erlangs";
    }
    if (key != NULL) {
        snprintf(heading->unit, sizeof heading->unit, "%s", text);
    }
    return key;
}

static bool is_price(const nd_heading *heading) {
    const char *name = heading->name + (strncmp(heading->name, "monthly_", 8) == 0 ? 8 : 0);
    return strncmp(name, "cost", 4) == 0 || strncmp(name, "price", 5) == 0;
}

/* What follows the first "per" or stroke, or NULL. */
static const char *after_per(const char *text) {
    for (const char *at = text; *at != '\0'; at++) {
        const bool is_per = at > text && strchr(" _([", at[-1]) != NULL &&
                            strncasecmp(at, "per", 3) == 0 && (at[3] == ' ' || at[3] == '_');
        if (is_per || *at == '/') {
            at += is_per ? 4 : 1;
            return at + strspn(at, " ");
        }
    }
    return NULL;
}

/* As in "Price per Gb/s" or "Cost ($/trunk/month)". The heading's unit becomes "/Gb/s". */
static const char *key_of_price(const char *text, nd_list_kind kind, nd_heading *heading) {
    const char *per = is_price(heading) ? after_per(text) : NULL;
    if (per == NULL) {
        return NULL;
    }
    char word[sizeof heading->unit];
    snprintf(word, sizeof word, "/%.*s", (int)strcspn(per, " _,()[]"), per);
    for (char *end = word + strlen(word); end != word; end = strrchr(word, '/')) {
        *end = '\0';
        const nd_heading item = nd_heading_of(word + 1);
        nd_unit unit;
        if (kind == ND_LINK_LIST && nd_heading_is(&item, "|trunk|channel|")) {
            return "cost_per_trunk";
        }
        /* "/m" may be a month. */
        if (strlen(word) > 2 &&
            nd_unit_parse(kind == ND_LINK_LIST ? ND_RATE : ND_LENGTH, word + 1, &unit)) {
            memcpy(heading->unit, word, sizeof word);
            return kind == ND_LINK_LIST ? "cost_per_mbps" : "cost_per_km";
        }
    }
    return NULL;
}

/* Whether the heading is the known one, perhaps with a unit or a currency after it. */
static bool is_known(nd_heading *heading, const known_column *known, nd_list_kind kind) {
    const nd_key *numeric = nd_list_numeric_key(kind, known->key);
    if (is_spelling(heading, known) || numeric == NULL) {
        return is_spelling(heading, known);
    }
    char *last = strrchr(heading->name, '_');
    nd_unit unit;
    if (numeric->quantity == ND_NUMBER && last != NULL && nd_currency_find(last + 1) != NULL) {
        *last = '\0';
    } else if (!nd_heading_unit(heading, numeric->quantity, &unit) && nd_is(known->key, "rate")) {
        nd_heading_unit(heading, ND_LOAD, &unit);
    }
    return is_spelling(heading, known);
}

const char *nd_list_spelled_key(const char *text, nd_list_kind kind, nd_heading *heading) {
    const nd_heading whole = *heading = nd_heading_of(text);
    const char *price =
        kind == ND_LINK_LIST || kind == ND_PRICE_LIST ? key_of_price(text, kind, heading) : NULL;
    if (price != NULL) {
        return price;
    }
    for (int at = 0; whole.name[0] != '\0' && at < ND_COUNT_OF(KNOWN); at++) {
        *heading = whole;
        if (KNOWN[at].kinds & 1 << kind && is_known(heading, &KNOWN[at], kind)) {
            nd_unit unit;
            const bool is_load = nd_unit_parse(ND_LOAD, heading->unit, &unit);
            const bool is_rate = nd_unit_parse(ND_RATE, heading->unit, &unit);
            if (nd_is(KNOWN[at].key, is_load ? "rate" : "erlangs") && is_load != is_rate) {
                return is_load ? "erlangs" : "rate";
            }
            return KNOWN[at].key;
        }
    }
    *heading = whole;
    return key_of_unit(text, kind, heading);
}

typedef struct {
    nd_topic topic;
    int kinds;
    const char *key;
} told_column;

/* These show what kind of table it is. */
static const told_column TELLING[] = {
    {ND_NEAR_END, LINKS | FLOWS, "from"}, {ND_FAR_END, LINKS | FLOWS, "to"},
    {ND_SPEED, PRICES, "capacity"},       {ND_TRUNK_COUNT, PRICES, "trunks"},
    {ND_PRICE, PRICES, "cost"},
};

/* These do not: a list of flows may well note a port's speed. */
static const told_column TOLD[] = {
    {ND_METRIC, LINKS, "weight"},    {ND_SPEED, LINKS, "capacity"},
    {ND_ROUND_TRIP, LINKS, "delay"}, {ND_ONE_WAY_DELAY, LINKS, "delay"},
    {ND_DISTANCE, LINKS, "length"},  {ND_TRUNK_COUNT, LINKS, "trunks"},
    {ND_RISK_GROUPS, LINKS, "srlg"}, {ND_TRAFFIC_AMOUNT, FLOWS, "rate"},
};

static const char *told_key(const told_column *told, int count, const char *text, nd_list_kind kind,
                            nd_heading *heading) {
    for (int at = 0; at < count; at++) {
        nd_heading words;
        nd_unit unit;
        if (told[at].kinds & 1 << kind && nd_heading_tells(text, told[at].topic, &words)) {
            *heading = words;
            return nd_unit_parse(ND_LOAD, words.unit, &unit) ? "erlangs" : told[at].key;
        }
    }
    return NULL;
}

const char *nd_list_key(const char *text, nd_list_kind kind, nd_heading *heading) {
    const char *key = nd_list_spelled_key(text, kind, heading);
    key = key == NULL && kind == ND_LINK_LIST ? nd_heading_port_key(text) : key;
    return key != NULL ? key : told_key(TELLING, ND_COUNT_OF(TELLING), text, kind, heading);
}

const char *nd_list_key_by_words(const char *text, nd_list_kind kind, nd_heading *heading) {
    const char *key = nd_list_key(text, kind, heading);
    nd_heading words;
    const char *told = told_key(TOLD, ND_COUNT_OF(TOLD), text, kind, &words);
    /* The words also find the unit in "Latency (RTT, ms)". */
    if (told != NULL && (key == NULL || (nd_is(key, told) && heading->unit[0] != '\0' &&
                                         strcasecmp(heading->unit, words.unit) != 0 &&
                                         strpbrk(text, "([") != NULL))) {
        *heading = words;
        return told;
    }
    return key;
}

const char *nd_list_heading(const nd_list *list, int at) {
    if (list->meaning.labels == NULL) {
        return at < list->table.cells.count ? list->table.cells.items[at] : NULL;
    }
    return at < list->width ? list->meaning.labels[at] : NULL;
}

int nd_list_find_heading(const nd_list *list, const char *spellings) {
    for (int at = 0; nd_list_heading(list, at) != NULL; at++) {
        const nd_heading heading = nd_heading_of(nd_list_heading(list, at));
        if (nd_heading_is(&heading, spellings)) {
            return at;
        }
    }
    return ND_NONE;
}

bool nd_list_has_column(const nd_list *list, nd_list_kind kind, const char *key) {
    enum { MOST_SEARCHED = 2000 }; /* only a matrix is wider */
    const char *text = NULL;
    for (int at = 0; at < MOST_SEARCHED && (text = nd_list_heading(list, at)) != NULL; at++) {
        nd_heading heading;
        /* The nodes that head a matrix may be called Router 1 and Router 2. */
        const bool is_node = nd_names_find(&list->network->node_ids, text) != ND_NONE;
        if (nd_is((is_node ? nd_list_spelled_key : nd_list_key)(text, kind, &heading), key)) {
            return true;
        }
    }
    return false;
}

/* For a heading that could mean several keys, or belongs to another table. */
static const char *advice_on_meaning(nd_list_kind kind, const char *text) {
    nd_heading heading = nd_heading_of(text);
    if (kind == ND_LINK_LIST &&
        (is_price(&heading) || nd_heading_is(&heading, "|rent|rental|monthly_rent|mrc|"))) {
        return " (rename it \"cost per Mb/s\", \"cost per trunk\" or \"setup cost\" if it is such "
               "a price, or \"weight\" if it is a routing metric)";
    }
    if (kind == ND_LINK_LIST && nd_heading_has_word(text, "|duct|ducts|conduit|trench|risk|")) {
        return " (if links that share it fail together, give --column srlg=HEADING)";
    }
    if (kind == ND_FLOW_LIST && nd_heading_is(&heading, "|case|")) {
        return " (its rows are all added up: rename it \"matrix\" if each value is a case of its "
               "own)";
    }
    const char *of_flow = kind == ND_LINK_LIST ? nd_list_key(text, ND_FLOW_LIST, &heading) : NULL;
    if (nd_is(of_flow, "rate") || nd_is(of_flow, "erlangs")) {
        return " (flows come with --demands)";
    }
    nd_unit unit;
    return kind == ND_LINK_LIST && nd_heading_unit(&heading, ND_RATE, &unit)
               ? " (rename it \"capacity\" if it is that; flows come with --demands)"
               : NULL;
}

const char *nd_list_advice(nd_list *list, const char *text) {
    nd_heading heading;
    const char *key = nd_list_key_by_words(text, list->kind, &heading);
    if (key != NULL) {
        const nd_list_column *read = nd_list_column_of(list, key);
        const char *instead = read == NULL || read->at == ND_NONE || nd_is_label_key(key)
                                  ? NULL
                                  : nd_pool_format(&list->pool, " (\"%.40s\" is read instead)",
                                                   list->headings[read->at]);
        return instead == NULL ? "" : instead;
    }
    const char *advice = advice_on_meaning(list->kind, text);
    nd_suggestion suggestion = {.typed = heading.name};
    for (int at = 0; advice == NULL && at < ND_COUNT_OF(KNOWN); at++) {
        if (KNOWN[at].kinds & 1 << list->kind &&
            !nd_list_has_column(list, list->kind, KNOWN[at].key)) {
            nd_suggest(&suggestion, KNOWN[at].key);
        }
    }
    if (suggestion.nearest != NULL) {
        advice = nd_pool_format(&list->pool, " (did you mean \"%s\"?)", suggestion.nearest);
    }
    return advice == NULL ? "" : advice;
}
