/* Links that are bundles of members, and what is left of one that loses some. */
#ifndef ND_MODEL_FORWARDING_BUNDLES_H
#define ND_MODEL_FORWARDING_BUNDLES_H

#include "base/text/quantity.h"
#include "model/network.h"

enum { ND_MAX_MEMBER_KINDS = 64 };

/* Members as they are written or bought, the largest first. Zeroed is empty. */
typedef struct {
    int kind_count;
    nd_member_kind kinds[ND_MAX_MEMBER_KINDS];
} nd_bundle;

nd_status nd_bundle_add(nd_bundle *bundle, nd_member_kind kind, nd_error *error);

double nd_bundle_bps(const nd_bundle *bundle);

/* Whether the text is meant as members and not as one rate. */
bool nd_is_bundle_text(const char *text);

/* Reads "4x100G", "100G x 4" or "2*100G + 10G". A bare rate is in the unit `bare`. */
nd_status nd_bundle_parse(const char *text, nd_unit bare, nd_bundle *bundle, nd_error *error);

/* The members of a link; none if it has no capacity. */
void nd_link_members(const nd_network *network, const nd_link *link, nd_bundle *bundle);

/* Sets the link's members, and its capacity to their total. */
nd_status nd_link_set_members(nd_network *network, nd_link *link, const nd_bundle *bundle,
                              nd_error *error);

/* The same for a link that is being read, which must not have said otherwise. */
nd_status nd_link_state_members(nd_network *network, nd_link *link, const nd_bundle *bundle,
                                nd_error *error);

/* Refuses a minimum above the members, and keys that contradict the members that are listed. */
nd_status nd_link_check_members(const nd_network *network, const nd_link *link, nd_error *error);

/* The same for every link, after changes. */
nd_status nd_network_check_members(const nd_network *network, nd_error *error);

/* Whether its members are the spans in which its trunks come. */
static inline bool nd_link_has_spans(const nd_link *link) {
    return link->members == 1 && link->trunk_step > 1 && !(link->capacity_bps > 0) &&
           !isinf(link->trunks);
}

static inline double nd_member_count(const nd_link *link) {
    return nd_link_has_spans(link) ? fmax(ceil(link->trunks / link->trunk_step), 1) : link->members;
}

/* Whether it has a member to lose, and is built. */
static inline bool nd_link_is_bundle(const nd_link *link) {
    return nd_member_count(link) >= 2 && (link->capacity_bps > 0 || link->trunks > 0 ||
                                          (link->capacity_bps != 0 && link->trunks != 0));
}

/* How many members it can lose and stay up. */
static inline double nd_spare_members(const nd_link *link) {
    return link->members - link->min_members;
}

/* The same, where spans count as members. */
static inline double nd_spare_members_or_spans(const nd_link *link) {
    return nd_member_count(link) - link->min_members;
}

/* The link without so many of its largest members, which must be spare. Members share its capacity
 * or, if it has none, its trunks. */
nd_link nd_link_less_members(const nd_network *network, const nd_link *link, int lost);

#endif
