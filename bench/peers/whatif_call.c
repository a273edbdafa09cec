/* whatif_call RUNS LINKS DEMANDS: prints the least processor seconds that every link failure takes
 * on a loaded network, and the highest utilization. whatif_call.py does the same from Python. */
#include <math.h>
#include <stdlib.h>
#include <time.h>

#include "netdim.h"

int main(int count, char **words) {
    if (count != 4) {
        return 2;
    }
    const nd_option options[] = {{"demands", words[3]}, {NULL, NULL}};
    const char *const whatif[] = {"whatif", "--fail-each=link", "--threads=1", NULL};
    nd_network *network = NULL;
    nd_error error;
    nd_status status = nd_network_read(words[2], options, &network, &error);
    double least_s = INFINITY;
    double utilization = NAN;
    for (long runs = strtol(words[1], NULL, 10); runs > 0 && status == ND_OK; runs--) {
        const clock_t started = clock();
        nd_result *result = NULL;
        status = nd_run_on(network, whatif, NULL, NULL, &result, &error);
        if (status == ND_OK) {
            utilization = nd_result_number(result, "summary", 0, "max_utilization");
        }
        nd_result_free(result);
        least_s = fmin(least_s, (double)(clock() - started) / CLOCKS_PER_SEC);
    }
    nd_network_free(network);
    if (status != ND_OK) {
        fprintf(stderr, "%s\n", error.message);
        return (int)status;
    }
    printf("%.4g %.17g\n", least_s, utilization);
    return 0;
}
