/* The public functions, and what no small run of a command reaches, as memory runs out. */
#include <math.h>

#include "base/system/output.h"
#include "memory/folder.h"
#include "memory/sweep.h"
#include "size/design/network.h"
#include "support/check.h"
#include "traffic/spool.h"

static nd_status write_result(const void *result, FILE *stream, nd_error *error) {
    fprintf(stream, "%d %d %g %s\n", nd_result_ok(result), nd_result_rows(result, "links"),
            nd_result_number(result, "links", 0, "trunks"),
            nd_result_text(result, "links", 0, "id"));
    return nd_result_write(result, "text", NULL, stream, error);
}

static nd_status use_public_header(const void *path, nd_error *error) {
    nd_network *network = NULL;
    nd_result *before = NULL;
    nd_result *plan = NULL;
    const nd_option own_flows[] = {{"demands", path}, {NULL, NULL}};
    const nd_option no_hurry[] = {{"time-limit", "1000"}, {NULL, NULL}};
    nd_status status = nd_network_read(path, own_flows, &network, error);
    status = status ? status : nd_network_set_target(network, "max_blocking", 0.02, error);
    status = status ? status : nd_eval(network, NULL, &before, error);
    status = status ? status : nd_write_file("out/before.txt", write_result, before, error);
    status = status ? status : nd_size(network, no_hurry, &plan, error);
    status = status ? status : nd_write_file("out/plan.txt", write_result, plan, error);
    status = status ? status : nd_network_save(network, "out/plan.json", error);
    nd_result_free(before);
    nd_result_free(plan);
    nd_network_free(network);
    return status;
}

TEST(the_public_functions_run_out_of_memory_cleanly) {
    folder_enter();
    check_sweep("netdim.h", SWEEP_NEW_CALLS, use_public_header, "calls.json", ND_OK);
}

static nd_status write_verdict(const void *result, FILE *stream, nd_error *error) {
    (void)error;
    fprintf(stream, "%d %s", nd_result_rows(result, "options"),
            nd_result_note(result, ND_VERDICT, 0));
    return ND_OK;
}

static nd_status run_from_memory(const void *context, nd_error *error) {
    (void)context;
    static const char TEXT[] = "from,to,capacity\nA,B,1G\n";
    const char *const words[] = {"eval", "--uniform=1M", "--output=out/state.json", NULL};
    nd_network *network = NULL;
    nd_result *results[3] = {0};
    nd_status status = nd_network_parse(TEXT, sizeof TEXT - 1, "text", NULL, &network, error);
    status = status ? status : nd_run_on(network, words, NULL, NULL, &results[0], error);
    status =
        status ? status : nd_run((const char *[]){"erlang", "--help", NULL}, &results[1], error);
    status = status ? status : nd_write_file("out/help.txt", write_verdict, results[1], error);
    status = status ? status : nd_list_commands(&results[2], error);
    status = status ? status : nd_write_file("out/list.txt", write_verdict, results[2], error);
    for (int at = 0; at < ND_COUNT_OF(results); at++) {
        nd_result_free(results[at]);
    }
    nd_network_free(network);
    return status;
}

TEST(parsing_help_and_the_list_of_commands_run_out_of_memory_cleanly) {
    folder_enter();
    check_sweep("nd_run_on", SWEEP_NEW_CALLS, run_from_memory, NULL, ND_OK);
}

/* No small file of records is long enough to go through the scratch file. */
static nd_status spool_calls(const void *context, nd_error *error) {
    (void)context;
    nd_spool spool = {.run_size = 2};
    nd_status status = ND_OK;
    for (int start_ms = 5; status == ND_OK && start_ms > 0; start_ms--) {
        status = nd_spool_add(&spool, &(nd_call){.start_ms = start_ms}, error);
    }
    status = status ? status : nd_spool_rewind(&spool, error);
    for (int start_ms = 1; status == ND_OK && start_ms <= 5; start_ms++) {
        const nd_call *call = NULL;
        status = nd_spool_next(&spool, &call, error);
        if (status == ND_OK && (call == NULL || call->start_ms != start_ms)) {
            status = ND_FAIL(error, "a call is lost");
        }
    }
    nd_spool_free(&spool);
    return status;
}

TEST(a_long_file_of_calls_runs_out_of_memory_cleanly) {
    folder_enter();
    check_sweep("spool", SWEEP_NEW_CALLS, spool_calls, NULL, ND_OK);
}

static nd_status write_proof(const void *context, FILE *stream, nd_error *error) {
    const nd_design_proof *proof = context;
    fprintf(stream, "%g %g %d\n", proof->lower_bound, proof->routing.cost,
            proof->routing.arcs.count);
    return proof->routing.path_flows.count > 0 ? ND_OK : ND_FAIL(error, "no routing is found");
}

/* On a small network the search leaves the solver no better routing to find. */
static nd_status route_by_solver(const void *design, nd_error *error) {
    nd_design_proof proof = {0};
    nd_status status = nd_design_prove(design, INFINITY, &(nd_watch){0}, &proof, error);
    status = status ? status : nd_write_file("out/proof.txt", write_proof, &proof, error);
    nd_routing_free(&proof.routing);
    return status;
}

TEST(the_solvers_own_routing_runs_out_of_memory_cleanly) {
    folder_enter();
    nd_network *network = NULL;
    nd_network_design made = {0};
    REQUIRE_OK(nd_network_read("pair.json", NULL, &network, &test_error));
    REQUIRE_OK(nd_network_design_create(&made, network, &(nd_size_options){0}, ND_PACKETS,
                                        ND_DESIGN_TO_BOUND, &test_error));
    check_sweep("routing", SWEEP_NEW_CALLS, route_by_solver, &made.design, ND_OK);
    nd_pool_free(&made.design.pool);
    nd_network_free(network);
}
