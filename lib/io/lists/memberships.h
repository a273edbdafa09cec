/* The columns `group` and `share` of a list of nodes. */
#ifndef ND_IO_LISTS_MEMBERSHIPS_H
#define ND_IO_LISTS_MEMBERSHIPS_H

#include "io/lists/list.h"

typedef struct {
    int group; /* in `names` */
    int node;
    int line;
    double share;
} nd_membership;

/* Groups are made after the last row, so that they follow the nodes. Zeroed, it is empty. */
typedef struct {
    nd_names names;
    nd_names folded; /* numbered alike */
    ND_ARRAY(nd_membership) list;
} nd_memberships;

static inline bool nd_is_membership_key(const char *key) {
    return nd_is(key, "group") || nd_is(key, "share");
}

/* Of the row at hand, which is that of `node`. */
nd_status nd_list_take_memberships(nd_list *list, int node, nd_memberships *memberships);

/* A group that the network has is replaced. */
nd_status nd_list_make_groups(nd_list *list, nd_memberships *memberships);

void nd_memberships_free(nd_memberships *memberships);

#endif
