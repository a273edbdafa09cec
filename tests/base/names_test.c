#include "base/text/suggest.h"
#include "support/check.h"

TEST(names_keep_their_numbers_as_the_table_grows) {
    nd_names names = {0};
    char name[16];
    for (int pass = 0; pass < 2; pass++) {
        for (int number = 0; number < 5000; number++) {
            snprintf(name, sizeof name, "n%d", number);
            CHECK(nd_names_add(&names, name) == number);
        }
    }
    CHECK_TEXT(nd_name(&names, 4321), "n4321");
    CHECK(nd_names_find(&names, "n77") == 77);
    CHECK(nd_names_find(&names, "N77") == ND_NONE);
    nd_names_free(&names);
}

TEST(a_repeat_is_caught_among_many_names_that_count_up) {
    enum { COUNT = 30000 };
    static const char *const REPEATS[] = {"d0", "d25000", "d29999"};
    for (int repeat = 0; repeat < 3; repeat++) {
        nd_names names = {0};
        char name[16];
        for (int number = 0; number < COUNT; number++) {
            snprintf(name, sizeof name, "d%d", number);
            CHECK(nd_names_add(&names, name) == number);
        }
        for (int pass = 0; pass < 2; pass++) {
            for (int number = 0; number < COUNT; number += 7) {
                CHECK(nd_names_find(&names, nd_name(&names, number)) == number);
            }
            CHECK(nd_names_find(&names, "d30000") == ND_NONE);
            CHECK(nd_names_add(&names, REPEATS[repeat]) == strtol(REPEATS[repeat] + 1, NULL, 10));
        }
        CHECK(nd_names_add(&names, "a") == COUNT);
        nd_names_free(&names);
    }
}

TEST(only_a_near_name_is_suggested) {
    nd_names names = {0};
    nd_names_add(&names, "capacity");
    nd_names_add(&names, "delay");
    int number = 0;
    CHECK_REFUSED(nd_names_require(&names, "key", "capacty", &number, &test_error),
                  "did you mean \"capacity\"");
    CHECK_REFUSED(nd_names_require(&names, "key", "DEALY", &number, &test_error), "\"delay\"");
    CHECK_REFUSED(nd_names_require(&names, "key", "colour", &number, &test_error), "colour");
    CHECK_TEXT(test_error.message, "unknown key \"colour\"");
    nd_names_free(&names);
}
