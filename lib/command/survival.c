#include "command/survival.h"

#include <string.h>

#include "base/text/words.h"
#include "model/targets.h"
#include "route/risks.h"

const nd_option_spec ND_SURVIVE_OPTION = {
    "survive",
    "KINDS",
    "meet the targets through any one failure of a link, node, "
    "srlg or bundle member: link,srlg; or none",
    ND_TEXT,
    .choices = ND_RISK_NAMES,
    .repeatable = true,
    .is_list = true};
const nd_option_spec ND_ALSO_FAIL_OPTION = {
    "fail", "ID", "and through this failure; join several with + for all at once", ND_TEXT,
    .repeatable = true};
const nd_option_spec ND_SURVIVE_DEPTH_OPTION = {
    "depth",     "K",      "and through every set of up to K of those at once",
    ND_QUANTITY, ND_COUNT, .positive = true};

static void forget_named_failures(nd_network *network) {
    nd_names_free(&network->named_failures);
    network->named_failures = (nd_names){0};
}

/* In place of the network's own kinds of failure. With none, its other failures go too. */
static nd_status read_kinds(const nd_arguments *arguments, nd_network *network, nd_error *error) {
    nd_targets *targets = &network->targets;
    if (!nd_given(arguments, &ND_SURVIVE_OPTION)) {
        return ND_OK;
    }
    memset(targets->survives, 0, sizeof targets->survives);
    for (const nd_argument *value = NULL;
         (value = nd_next_given(arguments, &ND_SURVIVE_OPTION, value)) != NULL;) {
        ND_TRY(nd_option_placed(&ND_SURVIVE_OPTION,
                                nd_survival_parse(value->text, targets->survives, error), error));
    }
    if (!nd_any_risk_kind(targets->survives)) {
        forget_named_failures(network);
        targets->depth = NAN;
    }
    return ND_OK;
}

static nd_status check_named_failures(const nd_network *network, bool is_option, nd_error *error) {
    nd_risks risks = {0};
    nd_status status = ND_OK;
    for (int at = 0; status == ND_OK && at < nd_names_count(&network->named_failures); at++) {
        const char *text = nd_name(&network->named_failures, at);
        status = nd_risks_add_named(&risks, network, text, error);
        if (status == ND_BAD_INPUT && nd_is_listed(text, ND_RISK_NAMES)) {
            nd_error_set(error, "--fail takes an id; for each %s in turn, use --survive %s", text,
                         text);
        }
    }
    nd_risks_free(&risks);
    if (status == ND_BAD_INPUT && !is_option) {
        nd_error_place(error, "the network's target \"fail\", which --fail replaces");
    }
    return status;
}

nd_status nd_given_survival(const nd_arguments *arguments, nd_network *network, nd_error *error) {
    ND_TRY(read_kinds(arguments, network, error));
    if (nd_given(arguments, &ND_ALSO_FAIL_OPTION)) {
        forget_named_failures(network);
    }
    for (const nd_argument *value = NULL;
         (value = nd_next_given(arguments, &ND_ALSO_FAIL_OPTION, value)) != NULL;) {
        ND_TRY(nd_option_placed(&ND_ALSO_FAIL_OPTION,
                                nd_network_name_failure(network, value->text, error), error));
    }
    network->targets.depth =
        nd_given_number(arguments, &ND_SURVIVE_DEPTH_OPTION, network->targets.depth);
    if (nd_given(arguments, &ND_SURVIVE_DEPTH_OPTION) && !nd_has_failures_to_survive(network)) {
        return ND_FAIL(error, "--depth needs --survive or --fail");
    }
    return check_named_failures(network, nd_given(arguments, &ND_ALSO_FAIL_OPTION), error);
}
