/* A second table of links, whose keys are added to the links that the network has.
 *
 * join.c reads the rows and reports, pairing.c finds the link of each, and facts.c adds up the rows
 * of a link. */
#ifndef ND_IO_LISTS_JOIN_JOIN_H
#define ND_IO_LISTS_JOIN_JOIN_H

#include <stdint.h>

#include "io/lists/list.h"
#include "io/lists/rated_groups.h"

#define ND_DEVICE_HEADINGS                                                                         \
    "|device|device_name|router|router_name|node|host|hostname|switch|system|"

typedef struct {
    nd_link facts;          /* from the row's first end to its second */
    uint64_t stated;        /* a bit for each of the list's `others` whose cell is filled */
    nd_link_clues clues;    /* none is NULL */
    const char *bundles[2]; /* at each end: of which the row is a member, or "" */
    int line;
    bool is_port_unsure; /* its interfaces may be those of a parallel link */
    int arc;             /* or ND_NONE or ND_AMBIGUOUS */
    int next;            /* row of the same link, or of the same parallel links; or ND_NONE */
} nd_joined_row;

typedef struct {
    nd_list *list;
    ND_ARRAY(nd_joined_row) rows;
    nd_group_ratings ratings;
    int *first_rows; /* by link, or ND_NONE */
} nd_link_join;

/* Whether the row at hand heads such a table, though it may not name both ends. */
bool nd_list_identifies_links(const nd_list *list);

/* The column that names the bundle of a member at that end, or ND_NONE. */
int nd_list_bundle_column(const nd_list *list, int end);

/* Takes all the rows under the header. */
nd_status nd_list_join_links(nd_list *list);

/* Fills in each row's `arc` and `next`, and `first_rows`. */
nd_status nd_pair_rows(nd_link_join *join);

nd_status nd_add_row_facts(nd_link_join *join);

/* Whether two links have the same numbers. */
bool nd_numbers_agree(const nd_link *one, const nd_link *other);

#endif
