#include <math.h>
#include <string.h>

#include "base/number.h"
#include "base/random.h"
#include "support/check.h"

TEST(every_double_reads_back_the_same) {
    nd_random random = {1};
    for (int round = 0; round < 20000; round++) {
        const uint64_t bits = nd_random_bits(&random);
        double value = 0;
        memcpy(&value, &bits, sizeof value);
        if (isfinite(value)) {
            char text[ND_NUMBER_SIZE];
            nd_number_write(value, text);
            CHECK(strtod(text, NULL) == value);
        }
    }
}

TEST(scanning_rounds_as_strtod_does) {
    nd_random random = {2};
    for (int round = 0; round < 20000; round++) {
        char text[64];
        const double size = nd_random_unit(&random) * 1000;
        const int digits = nd_random_below(&random, 22);
        snprintf(text, sizeof text, "%.*fe%d", digits, size, nd_random_below(&random, 80) - 40);
        double value = 0;
        CHECK(nd_number_scan(text, 0, &value) == text + strlen(text));
        CHECK(value == strtod(text, NULL));
    }
}

TEST(short_numbers_stay_short) {
    char text[ND_NUMBER_SIZE];
    nd_number_write(0.1, text);
    CHECK_TEXT(text, "0.1");
    nd_number_write(1e10, text);
    CHECK_TEXT(text, "10000000000");
}
