/* What the name of a column, metric, item or legend says of its numbers. */
#ifndef ND_IO_MEASURED_MEANING_H
#define ND_IO_MEASURED_MEANING_H

#include "base/text/quantity.h"

/* As the interface sees it. */
typedef enum { ND_NO_WAY, ND_INWARD, ND_OUTWARD, ND_BOTH_WAYS } nd_way;

typedef enum {
    ND_UNSTATED,
    ND_RATES,
    ND_BYTES, /* of a counter, a second or an interval */
    ND_COUNTER,
    ND_COUNTER_32,
} nd_scale;

/* Of the polls that one sample stands for. */
typedef enum { ND_AVERAGED, ND_HIGHEST, ND_LOWEST } nd_consolidation;

/* Zeroed, it says nothing. */
typedef struct {
    nd_way way;
    nd_scale scale;
    nd_unit unit; /* of ND_RATES */
    nd_consolidation consolidation;
    bool is_other; /* errors, packets or the like */
    int word_count, unknown_words;
} nd_meaning;

#define ND_BYTES_A_SECOND ((nd_unit){0, 8, 1})

nd_meaning nd_meaning_of(const char *name);

/* Fills in what `meaning` leaves open. */
void nd_meaning_add(nd_meaning *meaning, nd_meaning more);

#endif
