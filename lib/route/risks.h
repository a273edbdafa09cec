/* What can fail: links, nodes and shared-risk groups, each with the links that it takes down, and
 * members of bundles. The links of one `circuit` always fail together. */
#ifndef ND_ROUTE_RISKS_H
#define ND_ROUTE_RISKS_H

#include "base/pool.h"
#include "base/text/suggest.h"
#include "model/network.h"

typedef struct {
    nd_span links, nodes; /* in risks->links and risks->nodes */
    nd_span bundles;      /* in risks->bundles: links that lose a member, once for each */
    double most_strikes;  /* in one scenario: 1, but a bundle can lose members until it is down */
} nd_risk;

/* Zeroed is empty. */
typedef struct {
    ND_ARRAY(nd_risk) list;
    nd_names names; /* by risk: "link AB", "node X", "srlg duct", "member AB" */
    nd_ints links, nodes, bundles;
} nd_risks;

/* Adds one risk for each item of the kinds that are set. A risk is never added twice. */
nd_status nd_risks_add_each(nd_risks *risks, const nd_network *network,
                            const bool kinds[ND_RISK_KINDS], nd_error *error);

/* Adds the risk that a user names: an id, with "link:", "node:" or "srlg:" before it if it is
 * ambiguous, or with "member:"; or several, joined by + or a comma, that fail at once. */
nd_status nd_risks_add_named(nd_risks *risks, const nd_network *network, const char *text,
                             nd_error *error);

/* Where groups or members are asked for and the network has none: warns, or refuses if nothing else
 * fails. */
nd_status nd_risks_check_groups(const nd_risks *risks, const nd_network *network,
                                const bool kinds[ND_RISK_KINDS], nd_notes *warnings,
                                nd_error *error);

/* Whether the text is these two ids, as in A-B, A->B or AB. */
bool nd_is_pair_of(const char *text, const char *first, const char *second);

/* If a link's two nodes were typed, such as B-A, suggests its id. Call it after other offers. */
void nd_suggest_link_by_ends(nd_suggestion *suggestion, const nd_network *network);

/* Sets the flags of what the risk takes down, members aside. `down_nodes` may be NULL. */
void nd_risk_strike(const nd_risks *risks, int risk, bool *down_links, bool *down_nodes);

/* The network that is left when these risks take their members: itself, or a shallow copy in
 * `pool`, whose `failed` tells of a failure. A bundle that falls under its minimum keeps its size,
 * and is flagged in `down_links` with the rest of its circuit. */
const nd_network *nd_risks_take_members(const nd_risks *risks, const int *struck, int count,
                                        const nd_network *network, bool *down_links, nd_pool *pool);

void nd_risks_free(nd_risks *risks);

#endif
