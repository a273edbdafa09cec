/* The two ends of a call, and which of them hold a trunk. */
#ifndef ND_TRAFFIC_RECORDS_LEGS_H
#define ND_TRAFFIC_RECORDS_LEGS_H

#include <stdint.h>

#include "traffic/records/layout.h"

typedef enum {
    ND_NO_LEG,      /* nobody, or a channel within the switch */
    ND_STATION_LEG, /* a phone, a mailbox or the like */
    ND_OPEN_LEG,    /* the record does not tell */
    ND_TRUNK_LEG,
} nd_call_leg_kind;

typedef struct {
    nd_call_leg_kind kind;
    const char *device; /* lies in the row at hand */
    uint64_t channel;   /* a hash that the rows of this leg share, or 0 */
    bool joins_late;    /* it is there only from the answer on */
} nd_call_leg;

typedef struct {
    nd_call_leg ends[2]; /* the one that is the likelier to hold a trunk comes first */
    uint32_t call;       /* a hash that the rows of one call share, or 0 */
    bool is_internal;
    bool is_inner;        /* it retells, from a Local channel, a call that another row has */
    bool may_be_internal; /* it joins two short numbers, on channels that may be trunks */
    bool is_doubtful;     /* it may hold a second trunk, which is not counted */
} nd_legs;

/* From the row at hand. */
nd_legs nd_legs_read(const nd_table_reader *table, const nd_call_layout *layout);

#endif
