/* usage: read_flows NETWORK DEMANDS
 * Reads the two files as any command does, and prints the sum of the flows in kb/s. */
#include "io/demands.h"

int main(int count, char **arguments) {
    nd_error error = {"usage: read_flows NETWORK DEMANDS"};
    nd_network *network = NULL;
    const nd_read_options options = {0};
    if (count != 3 || nd_network_read(arguments[1], NULL, &network, &error) != ND_OK ||
        nd_read_demands_file(arguments[2], &options, network, &error) != ND_OK) {
        fprintf(stderr, "%s\n", error.message);
        nd_network_free(network);
        return ND_BAD_INPUT;
    }
    const nd_matrix *matrix = nd_last_matrix(network);
    double sum_bps = 0;
    for (int flow = 0; flow < matrix->flows.count; flow++) {
        sum_bps += matrix->flows.items[flow].amount;
    }
    printf("%.0f\n", sum_bps / 1000);
    nd_network_free(network);
    return 0;
}
