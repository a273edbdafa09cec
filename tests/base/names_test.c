#include "base/suggest.h"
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
