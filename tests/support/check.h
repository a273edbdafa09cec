/* Unit tests: CUnit underneath, TAP on standard output. A TEST registers itself.
 *
 * A test program runs every test, or those whose name holds its argument. */
#ifndef ND_TESTS_CHECK_H
#define ND_TESTS_CHECK_H

#include <stdbool.h>
#include <stdlib.h>

#include "netdim.h"

/* Relative tolerances. */
#define TO_ROUNDING 1e-14
#define TO_FORMULA 1e-12
#define TO_ITERATION 1e-9

#define TEST(name)                                                                                 \
    static void name(void);                                                                        \
    __attribute__((constructor)) static void register_##name(void) {                               \
        check_register(#name, name);                                                               \
    }                                                                                              \
    static void name(void)

/* A failed CHECK is recorded and the test goes on; a failed REQUIRE ends the test. */
#define CHECK(condition) check_that(condition, __FILE__, __LINE__, #condition)
#define REQUIRE(condition) (CHECK(condition) ? (void)0 : check_abandon())
#define CHECK_NEAR(got, want, tolerance) check_near(got, want, tolerance, __FILE__, __LINE__, #got)
#define CHECK_TEXT(got, want) check_text(got, want, false, __FILE__, __LINE__, #got)
#define CHECK_MENTIONS(got, part) check_text(got, part, true, __FILE__, __LINE__, #got)

/* For calls that are given `&test_error`, whose message a failure then shows. */
extern nd_error test_error;
#define REQUIRE_OK(call) (check_ok(call, __FILE__, __LINE__) ? (void)0 : check_abandon())
#define CHECK_REFUSED(call, part)                                                                  \
    (CHECK((call) == ND_BAD_INPUT), CHECK_MENTIONS(test_error.message, part))

void check_register(const char *name, void (*test)(void));
void check_fail(const char *file, int line, const char *what);
_Noreturn void check_abandon(void);
/* NAN is near NAN alone, and an infinity near itself. */
void check_near(double got, double want, double tolerance, const char *file, int line,
                const char *what);
void check_text(const char *got, const char *want, bool in_part, const char *file, int line,
                const char *what);

static inline bool check_that(bool holds, const char *file, int line, const char *what) {
    if (!holds) {
        check_fail(file, line, what);
    }
    return holds;
}

static inline bool check_ok(nd_status status, const char *file, int line) {
    return check_that(status == ND_OK, file, line, test_error.message);
}

#endif
