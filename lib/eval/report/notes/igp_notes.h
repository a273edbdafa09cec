/* What a result says of LANs, nodes without transit and metrics by direction. */
#ifndef ND_EVAL_REPORT_NOTES_IGP_NOTES_H
#define ND_EVAL_REPORT_NOTES_IGP_NOTES_H

#include "model/network.h"
#include "report/result.h"

/* `nodes`, and `lans` if there are any. Unless shown, they are for programs alone. */
void nd_summarize_nodes(const nd_network *network, bool is_shown, nd_result *result);

void nd_assume_igp(const nd_network *network, const nd_matrix *matrix, nd_result *result);

#endif
