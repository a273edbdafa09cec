#include "size/size.h"

#include "size/report/plan.h"

nd_status nd_sizing_finish(nd_sizing *sizing, nd_result *built, nd_status status,
                           nd_network *network, nd_size_answer *answer, nd_error *error) {
    status = nd_result_finish(built, status, &answer->result, error);
    answer->has_plan = status == ND_OK && sizing != NULL && sizing->status != ND_PLAN_INFEASIBLE;
    if (answer->has_plan) {
        for (int link = 0; link < network->links.count; link++) {
            sizing->network->links.items[link].fixed = network->links.items[link].fixed;
        }
        const nd_network former = *network;
        *network = *sizing->network;
        *sizing->network = former;
    }
    nd_sizing_free(sizing);
    return status;
}

nd_status nd_size_with(nd_network *network, const nd_size_options *options, nd_size_answer *answer,
                       nd_error *error) {
    nd_sizing *sizing = nd_sizing_new(network);
    nd_result *built = NULL;
    nd_status status =
        sizing == NULL ? ND_OUT_OF_MEMORY(error) : nd_sizing_run(&sizing, options, error);
    if (status == ND_OK) {
        status = nd_sizing_report(sizing, NULL, options, &built, error);
    }
    return nd_sizing_finish(sizing, built, status, network, answer, error);
}
