/* The numeric keys of links, flows and targets, declared once for every reader and writer. */
#ifndef ND_MODEL_NAMES_KEYS_H
#define ND_MODEL_NAMES_KEYS_H

#include <stddef.h>

#include "base/text/quantity.h"
#include "model/network.h"

typedef struct {
    const char *name; /* NULL ends a table */
    size_t offset;    /* of a double in nd_link, nd_profile or nd_targets */
    nd_quantity quantity;
    bool positive; /* 0 is refused */
} nd_key;

extern const nd_key ND_LINK_KEYS[];
extern const nd_key ND_TARGET_KEYS[];

/* Those of a profile. The amount, `rate` or `erlangs`, belongs to the flow itself. */
const nd_key *nd_flow_keys(nd_traffic traffic);

/* The words for each value of the enums, ending with NULL. */
extern const char *const ND_LINK_MODE_NAMES[];
extern const char *const ND_LOSS_MODEL_NAMES[];
extern const char *const ND_DELAY_MODEL_NAMES[];
extern const char *const ND_CALL_ROUTES_NAMES[]; /* by holds_calls */

/* NULL if the table has none of that name. */
const nd_key *nd_key_find(const nd_key *keys, const char *name);

double nd_key_get(const nd_key *key, const void *item);

/* Whether two items hold the same value, or both none. */
bool nd_key_agrees(const nd_key *key, const void *item, const void *other);

/* From a bare number in base units, or from text whose bare numbers are in the unit `bare`. A
 * failure's message starts with the key's name. */
nd_status nd_key_set(const nd_key *key, void *item, double value, nd_error *error);
nd_status nd_key_parse(const nd_key *key, void *item, const char *text, nd_unit bare,
                       nd_error *error);

void nd_key_copy(const nd_key *key, void *item, const void *source);

/* Makes the value absent. */
void nd_key_clear(const nd_key *key, void *item);

#endif
