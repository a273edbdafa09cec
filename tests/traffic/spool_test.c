#include "traffic/spool.h"

#include "support/check.h"

TEST(calls_come_back_in_order_from_many_runs) {
    enum { CALLS = 10007, STRIDE = 7919 }; /* primes, so that every start comes once */
    nd_spool spool = {.run_size = 1500};
    for (int at = 0; at < CALLS; at++) {
        const nd_call call = {.start_ms = at * STRIDE % CALLS};
        REQUIRE_OK(nd_spool_add(&spool, &call, &test_error));
    }
    for (int pass = 0; pass < 2; pass++) {
        REQUIRE_OK(nd_spool_rewind(&spool, &test_error));
        for (int at = 0; at <= CALLS; at++) {
            const nd_call *call = NULL;
            REQUIRE_OK(nd_spool_next(&spool, &call, &test_error));
            CHECK(at == CALLS ? call == NULL : call != NULL && call->start_ms == at);
        }
    }
    nd_spool_free(&spool);
}
