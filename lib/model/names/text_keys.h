/* The keys of links and nodes that say what their routers call them, declared once for every reader
 * and writer. Each holds a number for nd_network_text. */
#ifndef ND_MODEL_NAMES_TEXT_KEYS_H
#define ND_MODEL_NAMES_TEXT_KEYS_H

#include "model/network.h"

typedef struct {
    const char *name; /* NULL ends a table */
    size_t offset;    /* of an int in nd_link or nd_node */
} nd_text_key;

extern const nd_text_key ND_LINK_TEXT_KEYS[];
extern const nd_text_key ND_NODE_TEXT_KEYS[];

/* NULL if the table has none of that name. */
const nd_text_key *nd_text_key_find(const nd_text_key *keys, const char *name);

/* NULL if the item has none. */
const char *nd_text_key_get(const nd_network *network, const nd_text_key *key, const void *item);

/* NULL or empty text makes it absent. */
nd_status nd_text_key_set(nd_network *network, const nd_text_key *key, void *item, const char *text,
                          nd_error *error);

#endif
