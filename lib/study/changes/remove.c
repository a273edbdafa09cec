/* --remove */
#include "study/changes/changer.h"

#include <string.h>

#include "model/edits/removal.h"
#include "model/forwarding/tunnels.h"

static nd_status remove_link(const nd_changer *job, int link, nd_error *error) {
    nd_note_edit(job, "remove", "link", nd_link_id(job->network, link), NULL);
    return nd_network_remove_link(job->network, link, error);
}

static nd_status remove_half(const nd_changer *job, int half, nd_error *error) {
    return nd_names_add(job->gone_halves, nd_link_id(job->network, half)) == ND_NONE
               ? ND_OUT_OF_MEMORY(error)
               : remove_link(job, half, error);
}

/* Naming both directions of a circuit is no mistake. */
static bool went_with_its_circuit(const nd_changer *job, const char *text) {
    const bool says_link = strncmp(text, "link:", 5) == 0;
    const char *id = says_link ? text + 5 : text;
    return nd_names_find(job->gone_halves, id) != ND_NONE &&
           nd_names_find(&job->network->link_ids, id) == ND_NONE &&
           (says_link || !nd_change_has_flow(job->network, id));
}

nd_status nd_change_remove(const nd_changer *job, const char *text, nd_error *error) {
    if (went_with_its_circuit(job, text)) {
        return ND_OK;
    }
    int tunnel = ND_NONE;
    ND_TRY(nd_change_find_tunnel(job->network, text, NULL, &tunnel, error));
    if (tunnel != ND_NONE) {
        nd_note_edit(job, "remove", "tunnel", nd_tunnel_id(job->network, tunnel), NULL);
        return nd_network_remove_tunnel(job->network, tunnel, error);
    }
    nd_change_subject found;
    ND_TRY(nd_change_find_subject(job->network, text, NULL, &found, error));
    if (found.link != ND_NONE) {
        int half = ND_NONE;
        ND_TRY(nd_change_find_half(job, found, &half, error));
        ND_TRY(remove_link(job, found.link, error));
        return half == ND_NONE ? ND_OK : remove_half(job, half - (half > found.link), error);
    }
    nd_note_edit(job, "remove", "flow", found.id, NULL);
    for (int index = 0; index < job->network->matrices.count; index++) {
        nd_matrix *matrix = &job->network->matrices.items[index];
        const int flow = nd_change_find_flow(job->network, matrix, found.id);
        if (flow != ND_NONE) {
            ND_TRY(nd_matrix_pin_flow_ids(job->network, matrix, flow, error));
            ND_TRY(nd_matrix_remove_flow(matrix, flow, error));
        }
    }
    return ND_OK;
}
