/* Classes of service. A class's keys are copied into the profiles of its flows, but for those that
 * a flow gives itself, so routing, judging and sizing need not know of classes. */
#ifndef ND_MODEL_FORWARDING_CLASSES_H
#define ND_MODEL_FORWARDING_CLASSES_H

#include "model/names/keys.h"

enum { ND_MAX_CLASSES = 1000 };

static inline const char *nd_class_id(const nd_network *network, int number) {
    return nd_network_text(network, network->classes.items[number].name);
}

/* In any letter case; or ND_NONE. */
int nd_class_find(const nd_network *network, const char *id);

/* The same, where an unknown one is refused. */
nd_status nd_class_require(const nd_network *network, const char *id, int *number, nd_error *error);

/* Finds the class, or adds it without keys. */
nd_status nd_class_add(nd_network *network, const char *id, int *number, nd_error *error);

/* Or ND_NONE. */
int nd_class_of(const nd_network *network, const nd_profile *profile);

/* Of either kind of traffic; or NULL. */
const nd_key *nd_class_key(const char *name);

/* After a change to the class's key: gives it to the flows that have none of their own. */
void nd_class_spread(nd_network *network, int number, const nd_key *key);

/* Moves the profile to a class, or with ND_NONE out of any. */
void nd_profile_join(const nd_network *network, nd_profile *profile, int number);

/* Marks a key as the flow's own, or takes it back to what its class or the default gives. */
void nd_profile_own(nd_profile *profile, const char *key);
void nd_profile_inherit(const nd_network *network, nd_profile *profile, const char *key);

/* What a writer may leave out: the profile that the flow would have if it gave no keys, but with
 * NAN where it must give one to stay apart from its class. */
nd_profile nd_profile_unsaid(const nd_network *network, const nd_profile *profile);

#endif
