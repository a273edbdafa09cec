/* Columns whose heading is a key's, and whose cells show that they are about something else: "LAN"
 * may head a site's subnet, "Via" a carrier and "Down" a rate. */
#include "io/lists/list.h"

#include "base/text/suggest.h"
#include "io/bare_numbers.h"
#include "io/node_settings.h"
#include "io/settings.h"

#define DIGITS "0123456789"

/* A slip of the hand fits, so that it is refused rather than passed over. */
typedef enum { TELLS_NOTHING, FITS, RULES_OUT } evidence;

static evidence as_flag(const nd_list *list, const char *text) {
    (void)list;
    bool is_yes = false;
    nd_suggestion slip = {.typed = text};
    nd_suggest(&slip, "yes");
    nd_suggest(&slip, "true");
    nd_suggest(&slip, "false");
    return nd_is_yes_or_no(text, &is_yes) || slip.nearest != NULL ? FITS : TELLS_NOTHING;
}

/* Rates and dates may have a 0 or a 1 among them. */
static evidence as_state(const nd_list *list, const char *text) {
    const evidence found = as_flag(list, text);
    return found != FITS && strspn(text, DIGITS) > 0 ? RULES_OUT : found;
}

/* A count, or the names of interfaces. */
static evidence as_members(const nd_list *list, const char *text) {
    (void)list;
    return strpbrk(text, DIGITS) != NULL ? FITS : TELLS_NOTHING;
}

static evidence as_share(const nd_list *list, const char *text) {
    (void)list;
    return text[strspn(text, DIGITS "+-.,;% eE")] == '\0' ? FITS : TELLS_NOTHING;
}

/* A bare 20 may be per cent, and 1.2 a factor. */
static evidence as_growth(const nd_list *list, const char *text) {
    double number = 0;
    return nd_is_bare(text, &number) && (number > 1 || number <= -1) ? RULES_OUT
                                                                     : as_members(list, text);
}

/* Not "24x7" or "Q3 2027". */
static evidence as_availability(const nd_list *list, const char *text) {
    double share = 0;
    return as_share(list, text) == FITS || strchr(text, '%') != NULL ||
                   nd_quantity_parse(ND_AVAILABILITY, text, &share, NULL) == ND_OK
               ? FITS
               : TELLS_NOTHING;
}

static evidence as_name(const nd_list *list, const char *text) {
    (void)list;
    return nd_id_check(text, NULL) == ND_OK ? FITS : TELLS_NOTHING;
}

static bool has_node(const nd_list *list, const char *text, const char *marks) {
    while (*(text += strspn(text, marks)) != '\0') {
        char part[ND_MAX_ID_LENGTH + 1];
        const size_t length = strcspn(text, marks);
        snprintf(part, sizeof part, "%.*s", (int)length, text);
        nd_suggestion suggestion = {.typed = part};
        if (nd_names_find(&list->network->node_ids, part) != ND_NONE) {
            return true;
        }
        nd_suggest_names(&suggestion, &list->network->node_ids);
        if (suggestion.nearest != NULL) {
            return true;
        }
        text += length;
    }
    return false;
}

static evidence as_waypoints(const nd_list *list, const char *text) {
    return has_node(list, text, "") || has_node(list, text, ";+,>") ||
                   has_node(list, text, ";+,>- ")
               ? FITS
               : TELLS_NOTHING;
}

static const struct {
    const char *key;
    evidence (*weigh)(const nd_list *list, const char *text);
    const char *reason;
} DOUBTFUL[] = {
    {"transit", as_flag, " (it holds no true or false)"},
    {"overload", as_flag, " (it holds no true or false)"},
    {"lan", as_flag, " (it holds no true or false)"},
    {"down", as_state, " (it holds other things than true and false)"},
    {"members", as_members, " (it holds no counts)"},
    {"min_members", as_members, " (it holds no counts)"},
    {"reservable", as_share, " (it holds no shares, such as 80%)"},
    {"share", as_share, " (it holds no shares, such as 80%)"},
    {"growth", as_growth, " (it holds no shares such as 20%: for per cent, add (%) to it)"},
    {"availability", as_availability, " (it holds no shares of time, such as 99.9%)"},
    {"class", as_name, " (it holds no names)"},
    {"via", as_waypoints, " (it names no node)"},
};

/* No cell tells a sales area 0 or a level 2 of service from those that change the routes. */
static const char *doubt_of_hierarchy(const char *key, const char *heading) {
    if (nd_is(key, "area") && !nd_mentions(heading, "ospf")) {
        return " (if it is OSPF's, head it \"OSPF area\")";
    }
    if (nd_is(key, "level") && !nd_mentions(heading, "is")) {
        return " (if it is IS-IS's, head it \"ISIS level\")";
    }
    return NULL;
}

nd_status nd_list_find_namesake(const nd_list *list, int at, const char *key, const char **reason) {
    int kind = 0;
    while (kind < ND_COUNT_OF(DOUBTFUL) && !nd_is(key, DOUBTFUL[kind].key)) {
        kind++;
    }
    *reason = doubt_of_hierarchy(key, list->meaning.labels[at]);
    if (kind == ND_COUNT_OF(DOUBTFUL) ||
        (nd_is(key, "growth") && strchr(list->meaning.labels[at], '%') != NULL)) {
        return ND_OK;
    }
    if (nd_is(key, "via") && nd_list_traffic(list) == ND_CALLS) {
        *reason = " (calls have no waypoints: give them \"paths\")";
        return ND_OK;
    }
    bool is_seen[RULES_OUT + 1] = {false};
    nd_list_preview preview;
    nd_status status = nd_list_preview_open(list, &preview);
    for (const nd_table_reader *row = &list->table; status == ND_OK && row->cells.count > 0;
         row = &preview.table) {
        const char *text = nd_table_text(row, at);
        if (!nd_list_is_blank(text)) {
            is_seen[DOUBTFUL[kind].weigh(list, text)] = true;
        }
        if (is_seen[FITS] && DOUBTFUL[kind].weigh != as_state &&
            DOUBTFUL[kind].weigh != as_growth) {
            break; /* nothing further can rule it out */
        }
        status = nd_list_preview_next(list, &preview);
    }
    nd_list_preview_close(&preview);
    if (is_seen[RULES_OUT] || (is_seen[TELLS_NOTHING] && !is_seen[FITS])) {
        *reason = DOUBTFUL[kind].reason;
    }
    return status;
}
