/* The exhibits of groups, bundles and tunnels, for exhibit.c. A network without them gets none. */
#ifndef ND_EVAL_REPORT_EXHIBIT_FORWARDING_H
#define ND_EVAL_REPORT_EXHIBIT_FORWARDING_H

#include "eval/report/exhibit.h"

/* Adds what the network has, and to `tables` those for what a state makes of it. */
void nd_exhibit_forwarding(const nd_network *network, nd_state_tables *tables, nd_result *result);

/* Each adds to the newest state: the bundles that have lost members, and where tunnels lie. */
void nd_exhibit_lost_members(const nd_state_tables *tables, const nd_evaluation *evaluation);
void nd_exhibit_placement(const nd_state_tables *tables, const nd_evaluation *evaluation);

#endif
