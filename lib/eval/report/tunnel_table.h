/* What a result says of tunnels. Each adds nothing for a network without them. */
#ifndef ND_EVAL_REPORT_TUNNEL_TABLE_H
#define ND_EVAL_REPORT_TUNNEL_TABLE_H

#include "eval/evaluation.h"

void nd_add_tunnels_table(const nd_evaluation *evaluation, nd_result *result);

/* `count` is NAN if it is unknown. */
void nd_add_tunnel_summary(const nd_network *network, double count, nd_result *result);

void nd_assume_tunnels(const nd_network *network, const nd_matrix *matrix, nd_result *result);
void nd_warn_of_tunnels(const nd_evaluation *evaluation, nd_result *result);

#endif
