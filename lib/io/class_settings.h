/* Setting the keys of a class of service, from a file or an option. */
#ifndef ND_IO_CLASS_SETTINGS_H
#define ND_IO_CLASS_SETTINGS_H

#include "io/settings.h"
#include "model/forwarding/classes.h"

/* Any key but `id`. Its flows follow, and an empty text takes the key away. */
nd_status nd_class_set(nd_network *network, int number, nd_setting setting, nd_error *error);

/* From NAME.KEY=VALUE, which is cut up. */
nd_status nd_class_set_text(nd_network *network, char *text, nd_error *error);

/* Refuses a key that no class has, and suggests the nearest. */
nd_status nd_class_check_key(const char *key, nd_error *error);

/* Puts a flow in the class of that name, which is added if it is new; or for "" in none. */
nd_status nd_flow_set_class(nd_network *network, nd_profile *profile, const char *id,
                            nd_error *error);

#endif
