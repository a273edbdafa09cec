/* Setting any key of a link or a flow from one line of text, as an option gives it. Beyond what
 * settings.h takes:
 *
 *   from, to         a node
 *   srlg             duct;bridge
 *   modules          10G@100;40G@250         capacity@cost
 *   paths, overflow  AB+BC@60%;AC            links, or a node between the ends; and a share
 *
 * A list replaces the old one. An empty value gives the key its default. `value` is cut up. */
#ifndef ND_IO_TEXT_SETTINGS_H
#define ND_IO_TEXT_SETTINGS_H

#include "io/settings.h"

/* A link's end may be a new node. */
nd_status nd_link_set_text(nd_network *network, nd_link *link, const char *key, char *value,
                           nd_error *error);

/* `profile` is a copy, as for nd_flow_set. A new end drops the listed paths. */
nd_status nd_flow_set_text(nd_network *network, nd_matrix *matrix, nd_flow *flow,
                           nd_profile *profile, const char *key, char *value, nd_error *error);

#endif
