#include "support/check.h"

#include <CUnit/CUnit.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_TESTS = 1024, SHOWN_FAILURES = 10 };

nd_error test_error;

static struct {
    const char *name;
    void (*run)(void);
} tests[MOST_TESTS];
static int test_count;

void check_register(const char *name, void (*test)(void)) {
    if (test_count == MOST_TESTS) {
        abort();
    }
    tests[test_count].name = name;
    tests[test_count++].run = test;
}

void check_fail(const char *file, int line, const char *what) {
    if (CU_get_number_of_failures() < SHOWN_FAILURES) {
        printf("# %s:%d: %s\n", file, line, what);
    }
    CU_assertImplementation(CU_FALSE, (unsigned)line, what, file, "", CU_FALSE);
}

void check_abandon(void) {
    CU_FAIL_FATAL("abandoned");
    abort();
}

void check_near(double got, double want, double tolerance, const char *file, int line,
                const char *what) {
    if (got == want || (isnan(got) && isnan(want)) ||
        (isfinite(want) && fabs(got - want) <= tolerance * fabs(want))) {
        return;
    }
    char said[512];
    snprintf(said, sizeof said, "%s is %.17g, not %.17g", what, got, want);
    check_fail(file, line, said);
}

void check_text(const char *got, const char *want, bool in_part, const char *file, int line,
                const char *what) {
    if (got != NULL && (in_part ? strstr(got, want) != NULL : strcmp(got, want) == 0)) {
        return;
    }
    char said[2048];
    snprintf(said, sizeof said, "%s is \"%s\", %s \"%s\"", what, got == NULL ? "(null)" : got,
             in_part ? "without" : "not", want);
    check_fail(file, line, said);
}

/* CUnit does not set the exit status, so failures are counted here. */
int main(int argument_count, char **arguments) {
    if (CU_initialize_registry() != CUE_SUCCESS) {
        return EXIT_FAILURE;
    }
    CU_pSuite suite = CU_add_suite(arguments[0], NULL, NULL);
    int ran = 0;
    int failed = 0;
    for (int at = 0; at < test_count; at++) {
        if (argument_count > 1 && strstr(tests[at].name, arguments[1]) == NULL) {
            continue;
        }
        CU_pTest test = CU_add_test(suite, tests[at].name, tests[at].run);
        const bool passed = test != NULL && CU_run_test(suite, test) == CUE_SUCCESS &&
                            CU_get_number_of_failure_records() == 0;
        failed += !passed;
        printf("%s %d - %s\n", passed ? "ok" : "not ok", ++ran, tests[at].name);
        fflush(stdout);
    }
    printf("1..%d\n", ran);
    CU_cleanup_registry();
    return ran > 0 && failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
