#include "model/forwarding/bundles.h"

#include <assert.h>
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/text/number.h"

static const char *const TIMES_SIGNS[] = {"x", "X", "*", "\u00d7"};

nd_status nd_bundle_add(nd_bundle *bundle, nd_member_kind kind, nd_error *error) {
    int at = 0;
    while (at < bundle->kind_count && bundle->kinds[at].capacity_bps > kind.capacity_bps) {
        at++;
    }
    if (at < bundle->kind_count && bundle->kinds[at].capacity_bps == kind.capacity_bps) {
        bundle->kinds[at].count += kind.count;
        return ND_OK;
    }
    if (bundle->kind_count == ND_MAX_MEMBER_KINDS) {
        return ND_FAIL(error, "a bundle has members of more than %d sizes, which is the limit",
                       ND_MAX_MEMBER_KINDS);
    }
    memmove(&bundle->kinds[at + 1], &bundle->kinds[at],
            (size_t)(bundle->kind_count++ - at) * sizeof kind);
    bundle->kinds[at] = kind;
    return ND_OK;
}

/* Of all but the `lost` largest members. */
static nd_member_kind add_up(const nd_member_kind *kinds, int kind_count, double lost) {
    nd_member_kind total = {0, 0};
    for (int at = 0; at < kind_count; at++) {
        const double left = fmax(0, kinds[at].count - lost);
        lost -= kinds[at].count - left;
        total.count += left;
        total.capacity_bps += left * kinds[at].capacity_bps;
    }
    return total;
}

double nd_bundle_bps(const nd_bundle *bundle) {
    return add_up(bundle->kinds, bundle->kind_count, 0).capacity_bps;
}

static bool starts_number(const char *text) {
    text += strspn(text, " ");
    return isdigit((unsigned char)text[*text == '.']) != 0;
}

/* The first sign of multiplication that has something before it and a number after it, or NULL. */
static const char *find_times(const char *text, size_t *length) {
    for (const char *at = text + (*text != '\0'); *at != '\0'; at++) {
        for (int sign = 0; !isdigit((unsigned char)*at) && sign < ND_COUNT_OF(TIMES_SIGNS);
             sign++) {
            *length = strlen(TIMES_SIGNS[sign]);
            if (strncmp(at, TIMES_SIGNS[sign], *length) == 0 && starts_number(at + *length)) {
                return at;
            }
        }
    }
    return NULL;
}

/* Up to the first + that is no sign of a number or its exponent. */
static size_t term_length(const char *text) {
    size_t at = *text != '\0';
    while (text[at] != '\0' && (text[at] != '+' || (at > 1 && strchr("eE", text[at - 1]) != NULL &&
                                                    strchr("0123456789.", text[at - 2]) != NULL))) {
        at++;
    }
    return at;
}

bool nd_is_bundle_text(const char *text) {
    size_t length = 0;
    return starts_number(text) &&
           (find_times(text, &length) != NULL || text[term_length(text)] != '\0');
}

static bool is_whole_number(const char *text) {
    text += strspn(text, " ");
    const size_t digits = strspn(text, "0123456789");
    return digits > 0 && text[digits + strspn(text + digits, " ")] == '\0';
}

/* The count comes first, unless only the second part can be one. */
static nd_status parse_term(char *text, nd_unit bare, nd_member_kind *kind, nd_error *error) {
    const char *count = "1";
    const char *rate = text;
    size_t length = 0;
    const char *times = find_times(text, &length);
    if (times != NULL) {
        text[times - text] = '\0';
        count = is_whole_number(text) ? text : times + length;
        rate = is_whole_number(text) ? times + length : text;
    }
    if (!is_whole_number(count)) {
        return ND_FAIL(error, "write a whole number of members and the rate of each, as in 4x100G");
    }
    ND_TRY(nd_quantity_parse(ND_COUNT, count, &kind->count, error));
    ND_TRY(nd_quantity_parse_in(ND_RATE, rate, bare, &kind->capacity_bps, error));
    if (kind->count == 0 || kind->capacity_bps == 0) {
        return ND_FAIL(error, "the number of members and their rate must be above 0; a link that "
                              "is not built has a capacity of 0");
    }
    return ND_OK;
}

static nd_status parse_terms(const char *text, nd_unit bare, nd_bundle *bundle, nd_error *error) {
    for (bool has_more = true; has_more;) {
        char term[100];
        nd_member_kind kind = {0, 0};
        text += strspn(text, " ");
        const size_t length = term_length(text);
        if (length == 0 || length >= sizeof term) {
            return ND_FAIL(error, "write members as in 4x100G, or 2x100G + 10G");
        }
        snprintf(term, sizeof term, "%.*s", (int)length, text);
        ND_TRY(parse_term(term, bare, &kind, error));
        ND_TRY(nd_bundle_add(bundle, kind, error));
        has_more = text[length] != '\0';
        text += length + has_more;
    }
    const nd_member_kind total = add_up(bundle->kinds, bundle->kind_count, 0);
    ND_TRY(nd_quantity_check(ND_COUNT, total.count, error));
    return nd_quantity_check(ND_RATE, total.capacity_bps, error);
}

nd_status nd_bundle_parse(const char *text, nd_unit bare, nd_bundle *bundle, nd_error *error) {
    bundle->kind_count = 0;
    const nd_status status = parse_terms(text, bare, bundle, error);
    if (status != ND_OK) {
        nd_error_place(error, "\"%.60s\"", text);
    }
    return status;
}

static const nd_member_kind *kinds_of(const nd_network *network, const nd_link *link) {
    return &network->member_kinds.items[link->member_kinds.first];
}

void nd_link_members(const nd_network *network, const nd_link *link, nd_bundle *bundle) {
    bundle->kind_count = link->member_kinds.count > 0 ? link->member_kinds.count : 1;
    bundle->kinds[0] = (nd_member_kind){link->members, link->capacity_bps / link->members};
    for (int at = 0; at < link->member_kinds.count; at++) {
        bundle->kinds[at] = kinds_of(network, link)[at];
    }
    bundle->kind_count = link->capacity_bps > 0 ? bundle->kind_count : 0;
}

nd_status nd_link_set_members(nd_network *network, nd_link *link, const nd_bundle *bundle,
                              nd_error *error) {
    const nd_member_kind total = add_up(bundle->kinds, bundle->kind_count, 0);
    assert(total.count >= 1);
    ND_TRY_MEMORY(ND_APPEND(&network->member_kinds, bundle->kinds, bundle->kind_count), error);
    link->member_kinds =
        (nd_span){network->member_kinds.count - bundle->kind_count, bundle->kind_count};
    link->members = total.count;
    link->capacity_bps = total.capacity_bps;
    return ND_OK;
}

static nd_status check_listed(const nd_link *link, nd_member_kind total, nd_error *error) {
    if (link->members != total.count) {
        return ND_FAIL(error, "\"members\" is %.0f, but its capacity is given as %.0f: mend one",
                       link->members, total.count);
    }
    if (nd_exceeds(link->capacity_bps, total.capacity_bps) ||
        nd_exceeds(total.capacity_bps, link->capacity_bps)) {
        return ND_FAIL(error,
                       "its capacity is %s, but its members add up to %s: mend one, or leave out "
                       "\"member_capacities\"",
                       nd_show(ND_RATE, link->capacity_bps).text,
                       nd_show(ND_RATE, total.capacity_bps).text);
    }
    return ND_OK;
}

nd_status nd_link_state_members(nd_network *network, nd_link *link, const nd_bundle *bundle,
                                nd_error *error) {
    const nd_member_kind total = add_up(bundle->kinds, bundle->kind_count, 0);
    link->members = link->members == 1 ? total.count : link->members;
    ND_TRY(check_listed(link, total, error));
    return nd_link_set_members(network, link, bundle, error);
}

nd_status nd_link_check_members(const nd_network *network, const nd_link *link, nd_error *error) {
    if (link->member_kinds.count > 0) {
        ND_TRY(check_listed(link, add_up(kinds_of(network, link), link->member_kinds.count, 0),
                            error));
    }
    /* A link that is yet to be sized gets its members from the plan. */
    const bool awaits_members = link->members == 1 && !(link->capacity_bps > 0 || link->trunks > 0);
    if (link->min_members > link->members && !awaits_members) {
        return ND_FAIL(error,
                       "\"min_members\" is %.0f, but it has %.0f member%s, so it would never be "
                       "up: lower the minimum, or give \"members\"",
                       link->min_members, link->members, link->members == 1 ? "" : "s");
    }
    return ND_OK;
}

nd_status nd_network_check_members(const nd_network *network, nd_error *error) {
    for (int link = 0; link < network->links.count; link++) {
        if (nd_link_check_members(network, &network->links.items[link], error) != ND_OK) {
            nd_error_place(error, "link \"%s\", as changed", nd_link_id(network, link));
            return ND_BAD_INPUT;
        }
    }
    return ND_OK;
}

nd_link nd_link_less_members(const nd_network *network, const nd_link *link, int lost) {
    assert(lost <= nd_spare_members_or_spans(link));
    nd_link less = *link;
    if (nd_link_has_spans(link)) {
        less.trunks -= lost * link->trunk_step;
        return less;
    }
    less.members -= lost;
    less.member_kinds.count = 0;
    if (!(link->capacity_bps > 0)) {
        less.trunks = floor(link->trunks * less.members / link->members);
    } else if (link->member_kinds.count > 1) {
        less.capacity_bps =
            add_up(kinds_of(network, link), link->member_kinds.count, lost).capacity_bps;
    } else {
        less.capacity_bps = link->capacity_bps / link->members * less.members;
    }
    return less;
}
