/* What a vendor's lines of an OSPF database mean. A vendor is a table of rules, listed in ospf.c.
 * All the tables are tried on every line, and the first rule that matches holds. */
#ifndef ND_IO_ROUTERS_OSPF_RULES_H
#define ND_IO_ROUTERS_OSPF_RULES_H

/* ospf.c tells their kinds apart by their order. */
typedef enum {
    OSPF_END,

    /* These take nothing from the line. */
    OSPF_DATABASE,  /* starts one of version 2 */
    OSPF_VERSION_3, /* starts one that is passed over */
    OSPF_NO_VRF,
    OSPF_LSA,    /* starts one */
    OSPF_OPAQUE, /* which is of that type */
    OSPF_PURGED,
    OSPF_NEXT_LINE,  /* has the word for the step after this one */
    OSPF_SRLG_BLOCK, /* lines of risk groups follow */

    /* This takes the rest of it: with its unit, or else in bytes a second. */
    OSPF_BANDWIDTH,

    /* Each of these takes the next %w or %n. */
    OSPF_SKIP,
    OSPF_INSTANCE,
    OSPF_VRF,
    OSPF_AREA,
    OSPF_SECTION, /* the type of the LSAs that follow */
    OSPF_LISTED,  /* the id of one of that type, in a list */
    OSPF_TYPE,
    OSPF_ID,
    OSPF_ADVERTISER,
    OSPF_SEQUENCE,
    OSPF_AGE,
    OSPF_LINK_COUNT,
    OSPF_ATTACHED,
    OSPF_LINK_TYPE, /* in an opaque LSA it starts the link */
    OSPF_NEIGHBOUR,
    OSPF_ADDRESS,
    OSPF_METRIC, /* in a router LSA it ends the link */
    OSPF_FAR_ADDRESS,
    OSPF_LINK_ID,
    OSPF_FAR_LINK_ID,
    OSPF_DELAY, /* in microseconds */
} nd_ospf_step;

enum { ND_OSPF_MOST_STEPS = 8 };

typedef struct {
    const char *pattern; /* for nd_capture_matches; NULL ends a table */
    nd_ospf_step steps[ND_OSPF_MOST_STEPS];
} nd_ospf_rule;

typedef struct {
    const nd_ospf_rule *rules;
    const char *advice; /* which commands to run */
} nd_ospf_dialect;

extern const nd_ospf_dialect ND_OSPF_CISCO, ND_OSPF_JUNOS, ND_OSPF_HUAWEI, ND_OSPF_NOKIA;

#endif
