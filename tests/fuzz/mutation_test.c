/* A short, seeded pass of the fuzzer's harness, without a fuzzer. run.sh runs the real one. */
#include <glob.h>
#include <string.h>

#include "base/array.h"
#include "base/random.h"
#include "fuzz/harness.h"
#include "support/check.h"

enum { MOST_BYTES = 8192, ROUNDS = 20 };

typedef struct {
    uint8_t bytes[MOST_BYTES];
    int size;
} input;

static void splice(input *text, int at, int removed, const void *added, int added_size) {
    if (text->size - removed + added_size <= MOST_BYTES) {
        memmove(text->bytes + at + added_size, text->bytes + at + removed,
                text->size - at - removed);
        memcpy(text->bytes + at, added, added_size);
        text->size += added_size - removed;
    }
}

static void mutate(input *text, nd_random *random) {
    static const char *const TOKENS[] = {"\"",          "\n", ",",    "-",  "0",  "1e999",
                                         "99999999999", "[",  "]",    "{",  "<",  "&",
                                         "\xff",        "\t", "null", "%s", "\\", "."};
    const input before = *text;
    const int at = nd_random_below(random, text->size + 1);
    const int span = nd_random_below(random, text->size - at < 60 ? text->size - at + 1 : 60);
    const char *token = TOKENS[nd_random_below(random, ND_COUNT_OF(TOKENS))];
    switch (nd_random_below(random, 8)) {
    case 0:
        text->size = at;
        break;
    case 1:
    case 2:
        splice(text, at, span, "", 0);
        break;
    case 3:
        splice(text, nd_random_below(random, text->size + 1), 0, before.bytes + at, span);
        break;
    default:
        splice(text, at, span % 3, token, (int)strlen(token));
    }
}

TEST(every_seed_is_read_and_its_mutations_fail_cleanly) {
    char pattern[4096];
    glob_t seeds;
    REQUIRE(getenv("SOURCE_DIR") != NULL);
    snprintf(pattern, sizeof pattern, "%s/tests/fuzz/seeds/*", getenv("SOURCE_DIR"));
    REQUIRE(glob(pattern, 0, NULL, &seeds) == 0);
    for (size_t index = 0; index < seeds.gl_pathc; index++) {
        input seed;
        nd_random random = {index};
        FILE *file = fopen(seeds.gl_pathv[index], "rb");
        REQUIRE(file != NULL);
        seed.size = (int)fread(seed.bytes, 1, MOST_BYTES, file);
        fclose(file);
        LLVMFuzzerTestOneInput(seed.bytes, seed.size);
        /* Any XML passes for an empty sheet, which is one. */
        const int least =
            seed.bytes[0] == '<' && strstr(seeds.gl_pathv[index], "sheet") == NULL ? 2 : 1;
        check_that(fuzz_accepted_count >= least, __FILE__, __LINE__, seeds.gl_pathv[index]);
        for (int round = 0; round < ROUNDS; round++) {
            input text = seed;
            for (int change = 0; change <= round % 3; change++) {
                mutate(&text, &random);
            }
            LLVMFuzzerTestOneInput(text.bytes, text.size);
        }
    }
    globfree(&seeds);
}
