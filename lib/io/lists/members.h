/* The cells that make a link a bundle. */
#ifndef ND_IO_LISTS_MEMBERS_H
#define ND_IO_LISTS_MEMBERS_H

#include "io/lists/list.h"

/* A capacity such as 4x100G. */
nd_status nd_list_take_bundle(nd_list *list, nd_list_column *column, nd_link *link);

/* The number of members, or their minimum. */
nd_status nd_list_take_members(nd_list *list, nd_list_column *column, nd_link *link);

/* After a row's keys: makes the capacity a total if its heading says that it is each member's. */
void nd_list_total_members(nd_list *list, nd_link *link);

#endif
