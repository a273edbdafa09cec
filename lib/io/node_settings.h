/* Setting one key of a node by its name, as settings.h does for links and flows. */
#ifndef ND_IO_NODE_SETTINGS_H
#define ND_IO_NODE_SETTINGS_H

#include "io/settings.h"
#include "model/names/node_keys.h"

/* Any key but `id`, `lat` and `lon`. An empty text gives the key its default. */
nd_status nd_node_set(nd_network *network, nd_node *node, nd_setting setting, nd_error *error);

/* Refuses a key that no node has, and suggests the nearest. */
nd_status nd_node_check_key(const char *key, nd_error *error);

/* Whether the text says yes or no, in one of the usual ways and any letter case. */
bool nd_is_yes_or_no(const char *text, bool *is_yes);

#endif
