/* The members of a bundle, as a file lists them. */
#ifndef ND_IO_NATIVE_MEMBERS_TEXT_H
#define ND_IO_NATIVE_MEMBERS_TEXT_H

#include "io/native/native.h"
#include "model/forwarding/bundles.h"

typedef struct {
    char text[ND_MAX_MEMBER_KINDS * 2 * ND_QUANTITY_SIZE];
} nd_members_text;

/* Such as "2x100G + 1x10G", exactly; or NULL if the link's members are equal. */
const char *nd_members_write(const nd_network *network, const nd_link *link, nd_members_text *room);

#endif
