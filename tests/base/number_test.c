#include <math.h>
#include <string.h>

#include "base/random.h"
#include "base/text/number.h"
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

static void check_written_as_by_printf(double value) {
    char expected[400];
    int digits = 15;
    do {
        snprintf(expected, sizeof expected, "%.*g", digits++, value);
    } while (strtod(expected, NULL) != value);
    char text[ND_NUMBER_SIZE];
    CHECK(nd_number_write(value, text) == (int)strlen(expected));
    CHECK_TEXT(text, expected);
}

TEST(writing_gives_the_first_of_printfs_texts_that_reads_back) {
    nd_random random = {3};
    for (int round = 0; round < 20000; round++) {
        /* Few bits make ties, and few digits make short texts. */
        const uint64_t bits = nd_random_bits(&random) >> nd_random_below(&random, 64) | 1;
        check_written_as_by_printf(ldexp((double)bits, nd_random_below(&random, 130) - 115));
        check_written_as_by_printf(-(double)bits / pow(10, nd_random_below(&random, 23)));
    }
    for (int power = -60; power <= 60; power++) {
        for (int base = 2; base <= 10; base += 8) {
            const double value = pow(base, power);
            check_written_as_by_printf(value);
            check_written_as_by_printf(nextafter(value, 0));
            check_written_as_by_printf(nextafter(value, INFINITY));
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
