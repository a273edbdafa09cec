/* The availabilities that a list of links gives to their shared-risk groups. */
#ifndef ND_IO_LISTS_RATED_GROUPS_H
#define ND_IO_LISTS_RATED_GROUPS_H

#include "io/lists/list.h"

typedef struct {
    int name; /* in network->srlg_ids */
    int line;
    double availability;
} nd_group_rating;

/* Zeroed is empty. Free its items. */
typedef ND_ARRAY(nd_group_rating) nd_group_ratings;

/* From the row at hand, which gave the link. */
nd_status nd_list_take_ratings(nd_list *list, const nd_link *link, nd_group_ratings *ratings);

/* After the last row, when all spellings are known. Refuses two figures for one group. */
nd_status nd_list_rate_groups(nd_list *list, const nd_group_ratings *ratings);

#endif
