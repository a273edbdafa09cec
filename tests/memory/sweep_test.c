/* The sweep itself: it must find each kind of fault. */
#include <fcntl.h>
#include <unistd.h>

#include "base/pool.h"
#include "base/system/output.h"
#include "memory/folder.h"
#include "memory/sweep.h"
#include "support/check.h"

typedef enum {
    SOUND,
    LEAK,
    DESCRIPTOR,
    CRASH,
    PRINT,
    BLAME,
    HALF_FILE,
    OLD_FILE,
    NO_FILE
} planted_fault;

static nd_status write_text(const void *text, FILE *stream, nd_error *error) {
    (void)error;
    fputs(text, stream);
    return ND_OK;
}

static nd_status give_up(planted_fault fault, nd_error *error) {
    if (fault == DESCRIPTOR) {
        (void)open(".", O_RDONLY);
    } else if (fault == CRASH) {
        _exit(EXIT_FAILURE); /* as a sanitizer does; a signal might leave a core file */
    } else if (fault == PRINT) {
        fputs("no memory\n", stderr);
    } else if (fault == BLAME) {
        return ND_FAIL(error, "bad text");
    } else if (fault == HALF_FILE) {
        nd_write_file("out/text", write_text, "wh", NULL);
    } else if (fault == NO_FILE) {
        unlink("out/text");
    }
    return fault == OLD_FILE ? ND_OK : ND_OUT_OF_MEMORY(error);
}

/* The pool has room for the second text, so only a wrapped pool can refuse it. */
static nd_status copy_text(const void *context, nd_error *error) {
    const planted_fault fault = *(const planted_fault *)context;
    nd_pool pool = {0};
    if (nd_pool_text(&pool, "first", 5) == NULL) {
        return ND_OUT_OF_MEMORY(error);
    }
    const char *text = nd_pool_text(&pool, "whole", 5);
    const nd_status status =
        text != NULL ? nd_write_file("out/text", write_text, text, error) : give_up(fault, error);
    if (text != NULL || fault != LEAK) {
        nd_pool_free(&pool);
    }
    return status;
}

TEST(a_sweep_finds_planted_faults) {
    static const char *const FOUND[] = {
        [SOUND] = "",
        [LEAK] = "leaks memory",
        [DESCRIPTOR] = "leaks a descriptor",
        [CRASH] = "crashes or hangs",
        [PRINT] = "prints",
        [BLAME] = "ends wrongly: bad text",
        [HALF_FILE] = "leaves a wrong file: out/text",
        [OLD_FILE] = "leaves a wrong file: out/text",
        [NO_FILE] = "loses a file: out/text",
    };
    folder_enter();
    for (planted_fault fault = SOUND; fault <= NO_FILE; fault++) {
        CHECK_TEXT(sweep(NULL, SWEEP_EVERY_REQUEST, copy_text, &fault).first_fault, FOUND[fault]);
    }
}
