/* Runs a command as a program would that has taken on its user's locale. */
#include <locale.h>
#include <netdim.h>

int main(int argc, char **argv) {
    /* NOLINTNEXTLINE(concurrency-mt-unsafe): there is one thread so far */
    if (argc < 2 || setlocale(LC_NUMERIC, "") == NULL) {
        return 4;
    }
    nd_result *result = NULL;
    nd_status status = nd_run((const char *const *)argv + 1, &result, NULL);
    if (status == ND_OK) {
        status = nd_result_write(result, "text", NULL, stdout, NULL);
    }
    nd_result_free(result);
    fprintf(stderr, "%g\n", 0.5);
    return (int)status;
}
