/* Setting one key of a link or a flow by its name in netdim-network(5): the same rules and
 * messages for a file, a spreadsheet's cell and an option. */
#ifndef ND_IO_SETTINGS_H
#define ND_IO_SETTINGS_H

#include "model/names/keys.h"

typedef struct {
    const char *key;
    const char *text;    /* NULL if the value is `number` */
    nd_unit bare;        /* the unit of a bare number in `text` */
    double number;       /* in base units */
    bool is_unit_stated; /* the file gives `bare` */
} nd_setting;

static inline nd_setting nd_setting_of(const char *key, const char *text) {
    return (nd_setting){.key = key, .text = text, .bare = ND_BASE_UNIT};
}

/* Any key but `id`, `from`, `to` and `modules`. `srlg` adds the link to one more group. */
nd_status nd_link_set(nd_network *network, nd_link *link, nd_setting setting, nd_error *error);

/* Any key but `id`, `from`, `to`, `paths` and `overflow`. Flows share profiles, so pass a copy,
 * and then give it to nd_matrix_add_profile. Refuses a key of the other kind of traffic. */
nd_status nd_flow_set(nd_network *network, nd_flow *flow, nd_profile *profile, nd_setting setting,
                      nd_error *error);

nd_status nd_targets_set(nd_network *network, nd_setting setting, nd_error *error);
nd_status nd_models_set(nd_network *network, nd_setting setting, nd_error *error);

/* Refuse a key that no such item has, and suggest the nearest: for a key without a value. */
nd_status nd_link_check_key(const char *key, nd_error *error);
nd_status nd_flow_check_key(const char *key, nd_traffic traffic, nd_error *error);
nd_status nd_targets_check_key(const char *key, nd_error *error);
nd_status nd_models_check_key(const char *key, nd_error *error);

/* `name` or `note`. */
bool nd_is_label_key(const char *key);
nd_status nd_label_set(nd_network *network, nd_label *label, nd_setting setting, nd_error *error);

/* The key of a flow's amount, `rate` or `erlangs`, within nd_flow. */
const nd_key *nd_amount_key(nd_traffic traffic);

#endif
