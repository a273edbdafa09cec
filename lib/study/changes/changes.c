#include "study/changes/changes.h"

#include <stdlib.h>
#include <string.h>

#include "model/forwarding/bundles.h"
#include "model/forwarding/lans.h"

#include "study/changes/changer.h"

static nd_status apply(const nd_changer *job, const nd_change *change, nd_error *error) {
    char *text = nd_pool_text(job->pool, change->text, strlen(change->text));
    ND_TRY_MEMORY(text != NULL, error);
    if (change->kind == ND_SET_KEY || change->kind == ND_REMOVE) {
        return change->kind == ND_SET_KEY ? nd_change_set(job, text, error)
                                          : nd_change_remove(job, text, error);
    }
    return nd_change_add(job, change, text, error);
}

nd_status nd_changes_apply(nd_network *network, const nd_change *changes, int count,
                           const nd_weighting *weighting, nd_edits *edits, nd_error *error) {
    static const char *const OPTIONS[] = {"set", "add-link", "add-flow", "remove"};
    nd_pool pool = {0};
    nd_names weighed = {0};
    nd_names gone_halves = {0};
    const nd_changer job = {network, edits, &pool, weighting != NULL, &weighed, &gone_halves};
    nd_status status = ND_OK;
    for (int at = 0; at < count && status == ND_OK; at++) {
        status = apply(&job, &changes[at], error);
        status = status == ND_OK ? nd_check_lans(network, error) : status;
        if (status == ND_BAD_INPUT) {
            nd_error_place(error, "--%s %.200s", OPTIONS[changes[at].kind], changes[at].text);
        }
    }
    status = status == ND_OK ? nd_network_check_members(network, error) : status;
    if (status == ND_OK && weighting != NULL) {
        status = nd_network_reweigh(network, *weighting, &weighed, error);
        if (status == ND_BAD_INPUT) {
            nd_error_place(error, "--weight %s, after the changes", ND_WEIGHTING_NAMES[*weighting]);
        }
    }
    nd_names_free(&weighed);
    nd_names_free(&gone_halves);
    nd_pool_free(&pool);
    return status == ND_OK && edits->pool.failed ? ND_OUT_OF_MEMORY(error) : status;
}

void nd_edits_free(nd_edits *edits) {
    free(edits->list.items);
    nd_pool_free(&edits->pool);
}
