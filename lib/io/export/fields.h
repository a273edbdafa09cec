/* A network's nodes, links or own flows as a table of texts, with a field for each key of
 * netdim-network(5). The numeric keys come from model/keys.h, so a new one is written, or reported
 * as lost, with no change here. */
#ifndef ND_IO_EXPORT_FIELDS_H
#define ND_IO_EXPORT_FIELDS_H

#include "model/names/keys.h"

typedef enum { ND_NODE_ITEMS, ND_LINK_ITEMS, ND_FLOW_ITEMS, ND_ITEM_KINDS } nd_item_kind;

enum { ND_MAX_FIELDS = 64 };

typedef struct {
    const char *name;
    const nd_key *key;  /* NULL unless it is a number */
    nd_traffic traffic; /* of the flows that have the key */
    int word;           /* which of the other keys it is */
} nd_field;

typedef struct {
    const nd_network *network;
    nd_item_kind kind;
    int item_count, count;
    nd_field list[ND_MAX_FIELDS]; /* id, from and to come first */
    nd_chars text;
    bool is_unwritable; /* the last field was a list of ids that hold the list's own marks */
    bool failed;        /* memory ran out; sticks */
} nd_fields;

void nd_fields_open(nd_fields *fields, const nd_network *network, nd_item_kind kind);

/* Releases it, and reports any lack of memory since it was opened. */
nd_status nd_fields_close(nd_fields *fields, nd_error *error);

/* Text that reads back exactly, with lists as in text_settings.h. NULL for a default, and for an
 * unwritable list. Valid until the next call. */
const char *nd_field_text(nd_fields *fields, int field, int item);

/* Whether any item has text in it. */
bool nd_field_is_used(nd_fields *fields, int field);

#endif
