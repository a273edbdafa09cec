/* The keys of nodes beside their place and label, declared once for every reader and writer. */
#ifndef ND_MODEL_NAMES_NODE_KEYS_H
#define ND_MODEL_NAMES_NODE_KEYS_H

#include "model/names/keys.h"

/* A key that is true or false. */
typedef struct {
    const char *name; /* NULL ends the table */
    bool usual;
    bool (*get)(const nd_node *node);
    void (*set)(nd_node *node, bool value);
} nd_node_flag;

extern const nd_node_flag ND_NODE_FLAGS[];
extern const nd_key ND_NODE_KEYS[]; /* numbers, which are NAN by default */

/* NULL if there is none of that name. */
const nd_node_flag *nd_node_flag_find(const char *name);

/* The names of the flags and then of the numbers; NULL after the last. */
const char *nd_node_key_name(int at);

static inline bool nd_is_node_key(const char *name) {
    return nd_node_flag_find(name) != NULL || nd_key_find(ND_NODE_KEYS, name) != NULL;
}

#endif
