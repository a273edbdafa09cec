#include "base/text/unicode.h"

#include <string.h>

#include "support/check.h"

static bool fold_alike(const char *one, const char *other, nd_folding folding) {
    char first[64];
    char second[64];
    nd_fold(one, folding, first, sizeof first);
    nd_fold(other, folding, second, sizeof second);
    return strcmp(first, second) == 0;
}

TEST(spellings_of_one_name_fold_alike) {
    CHECK(fold_alike("Z\u00dcRICH", "zu\u0308rich", ND_FOLD_CASE));
    CHECK(fold_alike("STRASSE", "Stra\u00dfe", ND_FOLD_CASE));
    CHECK(fold_alike(" Duct\u00a0 \t7\u200b ", "duct 7", ND_FOLD_CASE));
    CHECK(fold_alike("A\u2013end", "a-end", ND_FOLD_CASE));
    CHECK(fold_alike("\uff08\uff2d\uff42\uff0f\uff53\uff09\uff11", "(Mb/s)1", ND_FOLD_FORMS));
}

TEST(other_names_stay_apart) {
    CHECK(!fold_alike("MB/s", "Mb/s", ND_FOLD_FORMS));
    CHECK(!fold_alike("Z\u00fcrich", "Zurich", ND_FOLD_CASE));
    CHECK(!fold_alike("a\xfe", "a\xff", ND_FOLD_CASE));
}

TEST(a_fold_that_does_not_fit_is_cut_between_characters) {
    char folded[4];
    CHECK(nd_fold("Ab\u0416c", ND_FOLD_CASE, folded, sizeof folded) == 5);
    CHECK_TEXT(folded, "ab");
    CHECK(nd_fold("Ab\u0416c", ND_FOLD_CASE, NULL, 0) == 5);
}
