/* What a vendor's lines of an IS-IS database mean. A vendor is a table of rules, listed in isis.c.
 * All the tables are tried on every line, so the vendor need not be known, and a line that several
 * write alike has one rule. */
#ifndef ND_IO_ROUTERS_ISIS_RULES_H
#define ND_IO_ROUTERS_ISIS_RULES_H

/* isis.c tells their kinds apart by their order. */
typedef enum {
    ISIS_END,

    /* These take nothing from the line. */
    ISIS_NESTED,     /* the rule holds only further in than the neighbour's line */
    ISIS_ENTRY,      /* starts an adjacency */
    ISIS_ANNEX,      /* starts more facts about one */
    ISIS_FLAT,       /* whose facts stand no further in than it does */
    ISIS_NARROW,     /* which a wide metric may repeat */
    ISIS_BRIEF,      /* which a TLV may repeat */
    ISIS_IPV6,       /* which is of another topology than the standard one */
    ISIS_BLOCK,      /* the neighbours listed from here on are of the standard topology */
    ISIS_IPV6_BLOCK, /* or of another */
    ISIS_LISTED,     /* starts an adjacency of that topology */
    ISIS_SRLG_BLOCK, /* lists of risk groups may follow */

    /* These take the rest of it. */
    ISIS_FLAGS, /* the overload bit, as the third of 0/0/0 or as a word */
    ISIS_LIFE_AND_FLAGS,
    ISIS_BANDWIDTH, /* with its unit */
    ISIS_SRLGS,
    ISIS_MORE_SRLGS, /* only in their block */

    /* Each of these takes the next %w or %n. */
    ISIS_SKIP,
    ISIS_INSTANCE,
    ISIS_VRF,
    ISIS_LEVEL, /* of the LSPs that follow */
    ISIS_TOTAL, /* of those since */
    ISIS_LSP,   /* starts one; the rule holds only for NAME.00-00 */
    ISIS_OWN_LEVEL,
    ISIS_SYSTEM_LSP, /* its id by number */
    ISIS_SEQUENCE,
    ISIS_HEX_SEQUENCE,
    ISIS_LIFE,
    ISIS_HOSTNAME,
    ISIS_ROUTER_ID,
    ISIS_AREA,
    ISIS_TOPOLOGY,  /* the number of the block's */
    ISIS_NEIGHBOUR, /* the rule holds only for NAME.00 */
    ISIS_METRIC,
    ISIS_ADDRESS,
    ISIS_FAR_ADDRESS,
    ISIS_LINK_ID,
    ISIS_FAR_LINK_ID,
    ISIS_DELAY, /* in microseconds */
} nd_isis_step;

enum { ND_ISIS_MOST_STEPS = 10 };

typedef struct {
    const char *pattern; /* for nd_capture_matches; NULL ends a table */
    nd_isis_step steps[ND_ISIS_MOST_STEPS];
} nd_isis_rule;

extern const nd_isis_rule ND_ISIS_CISCO[], ND_ISIS_NXOS[], ND_ISIS_ARISTA[], ND_ISIS_FRR[],
    ND_ISIS_JUNOS[], ND_ISIS_HUAWEI[], ND_ISIS_NOKIA[];

#endif
