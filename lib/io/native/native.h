/* What the parts of the native format's reader and writer share. */
#ifndef ND_IO_NATIVE_NATIVE_H
#define ND_IO_NATIVE_NATIVE_H

#include "base/system/output.h"
#include "base/text/number.h"
#include "io/settings.h"
#include "io/text/json_fields.h"
#include "model/paths.h"

enum { ND_NATIVE_VERSION = 1 };

/* A name in a flow, which a group further on in the file may yet give a meaning. */
typedef struct {
    int group;
    int line;
    nd_error refusal; /* if none does */
} nd_awaited_group;

typedef struct {
    nd_source *source;
    nd_network *network;
    bool is_demands_only;  /* the network is another file's, and takes only flows */
    bool lists_classes;    /* so a flow may name no other */
    int matrix;            /* the one that flows are added to */
    nd_link_finder finder; /* made for the first path that lists nodes */
    nd_ints path_links;    /* a workspace */
    bool may_await_groups;
    ND_ARRAY(nd_awaited_group) awaited;
} nd_native_reader;

/* Each adds one item. The context is an nd_native_reader. */
nd_json_visitor nd_native_read_node, nd_native_read_link, nd_native_read_group, nd_native_read_flow;

/* The section "classes"; and the refusal of a flow whose class it does not list. */
nd_status nd_native_read_classes(nd_native_reader *reader, nd_source *source, nd_error *error);
nd_status nd_native_check_class(const nd_native_reader *reader, const cJSON *flow, nd_error *error);

/* For a flow that was refused with `error`: takes an unknown end of it for a group that is still to
 * come, so that flows need not be held back for groups that most files lack. ND_BAD_INPUT, with
 * the error as it was, if it cannot. */
nd_status nd_native_await_group(nd_native_reader *reader, const cJSON *flow, nd_error *error);

/* Refuses the first that has not come, from `first` on. */
nd_status nd_native_check_awaited(nd_native_reader *reader, int first, nd_error *error);

nd_status nd_native_read_label(nd_native_reader *reader, const cJSON *item, nd_label *label,
                               nd_error *error);

/* The value of the key "currency". */
nd_status nd_native_read_currency(nd_source *source, const cJSON *value, nd_network *network,
                                  nd_error *error);

/* The whole section, once the links are read. */
nd_status nd_native_read_srlgs(nd_native_reader *items, nd_source *source, nd_error *error);

/* A plain value under `key`. Null is the caller's to skip. */
nd_status nd_native_setting(nd_source *source, const char *key, const cJSON *value,
                            nd_setting *setting, nd_error *error);

/* The context is an nd_network. */
nd_writer nd_native_write;

enum { ND_QUANTITY_SIZE = ND_NUMBER_SIZE + 8 };

/* Text that reads back as exactly `value`. False if it is a bare number in base units. */
bool nd_quantity_write(nd_quantity quantity, double value, char text[ND_QUANTITY_SIZE]);

/* Scaling can take a demand past what a file may hold, and such a file would not load again. */
nd_status nd_check_amounts(const nd_network *network, const nd_matrix *matrix, nd_error *error);

#endif
