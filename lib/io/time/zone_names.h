/* The zone that follows a time of day: an offset from UTC, a name, or both. */
#ifndef ND_IO_TIME_ZONE_NAMES_H
#define ND_IO_TIME_ZONE_NAMES_H

#include "io/time/stamp.h"

/* Passes Z, +02:00, -0500, GMT+1, CET, +0100 (CET) or Europe/Paris if it is there. A name that
 * stands for several offsets, or for none that is known, gives the stamp no offset. */
const char *nd_zone_read(const char *text, nd_stamp *stamp);

/* Whether the name is in common use for several zones. */
bool nd_zone_is_shared(const char *name);

/* Whether it names a place of the time zone database, unlike a tariff's Local/National. */
bool nd_zone_is_place(const char *name);

/* The offset of such a name where `other` shows which is meant, as EST does for CST. */
bool nd_zone_settle(const char *name, const char *other, short *minutes);

#endif
