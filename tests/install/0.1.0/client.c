/* Calls every function of the released header beside it. */
#include "netdim.h"

int main(int argc, char **argv) {
    const nd_option reading[] = {{"unit", "erlang"}, {NULL, NULL}};
    const nd_option sizing[] = {{"time-limit", "5"}, {"time-limit", "50"}, {NULL, NULL}};
    nd_network *network = NULL;
    nd_result *plan = NULL;
    nd_result *state = NULL;
    nd_error error = {"give a network"};
    const bool failed = argc != 2 || nd_network_read(argv[1], reading, &network, &error) ||
                        nd_network_set_target(network, "max_blocking", 0.01, &error) ||
                        nd_size(network, sizing, &plan, &error) ||
                        nd_network_save(network, "plan.json", &error) ||
                        nd_eval(network, NULL, &state, &error) ||
                        nd_result_write(state, "json", NULL, stderr, &error);
    if (failed) {
        puts(error.message);
    } else {
        printf("%s %s %d %s %g %d %d\n", nd_result_table_name(plan, 1),
               nd_result_key(plan, "plan", 0), nd_result_rows(plan, "plan"),
               nd_result_text(plan, "summary", 0, "status"),
               nd_result_number(state, "trunks", 0, "trunks"), nd_result_ok(state),
               nd_result_note(plan, ND_VERDICT, 0) != NULL);
        printf("%g %g %s\n", nd_erlang_b(1, 1), nd_erlang_c(0.25, 1), nd_version());
    }
    nd_result_free(state);
    nd_result_free(plan);
    nd_network_free(network);
    return failed;
}
