/* The formats that netdim writes besides its own. Each has a line in the table of convert.c. */
#ifndef ND_IO_EXPORT_EXPORTERS_H
#define ND_IO_EXPORT_EXPORTERS_H

#include "base/text/quote.h"
#include "io/export/fields.h"

/* The network to write, whose ids the format can hold. */
typedef struct {
    const nd_network *network;
    nd_fields items[ND_ITEM_KINDS];
    nd_traffic traffic;           /* of a format with one kind of flow: calls, if all flows are */
    bool has_kind[ND_ITEM_KINDS]; /* whether such items are written */
    bool has_tunnels;
} nd_export;

typedef struct {
    const char *title;
    bool holds_flows;
    bool needs_flow_ids;
    /* Each of these three is NULL if there is nothing that the format refuses. */
    bool (*allows_in_id)(nd_character character);
    bool (*holds_flow)(const nd_export *export, int flow);
    bool (*holds_key)(const nd_export *export, nd_item_kind kind, const char *key, int item);
    /* Warns of what the format adds to the network's meaning. May be NULL. */
    void (*warn)(const nd_export *export, nd_notes *warnings);
    /* `kind` is ND_LINK_ITEMS for the main file. */
    void (*write)(nd_export *export, nd_item_kind kind, nd_sink *sink);
} nd_exporter;

extern const nd_exporter ND_CSV_EXPORTER, ND_GRAPHML_EXPORTER, ND_DOT_EXPORTER;
extern const nd_exporter ND_SNDLIB_XML_EXPORTER, ND_SNDLIB_TEXT_EXPORTER;

#endif
