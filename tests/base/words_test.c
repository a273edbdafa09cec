#include "base/text/words.h"

#include "base/notes.h"
#include "base/text/unicode.h"
#include "support/check.h"

TEST(a_joint_comes_only_between_items_and_a_long_list_is_cut) {
    char text[10] = "";
    nd_join(text, sizeof text, ", ", "%s", "ab");
    nd_join(text, sizeof text, ", ", "%d", 12);
    CHECK_TEXT(text, "ab, 12");
    nd_join(text, sizeof text, ", ", "%s", "cdef");
    nd_join(text, sizeof text, ", ", "%s", "more");
    CHECK_TEXT(text, "ab, 12, c");
}

TEST(a_word_is_mentioned_in_any_case_but_listed_exactly) {
    static const char *const WORDS[] = {"link", "node", NULL};
    CHECK(nd_mentions("Core LINKS", "link"));
    CHECK(!nd_mentions("Core lin", "link"));
    CHECK(nd_is_listed("node", WORDS));
    CHECK(!nd_is_listed("Node", WORDS));
    CHECK(!nd_is(NULL, "node"));
}

TEST(a_note_that_does_not_apply_is_left_out) {
    nd_notes notes = {0};
    nd_notes_add_if(&notes, false, "never");
    nd_notes_add_if(&notes, true, "%d link%s dropped", 2, nd_plural_is(2));
    CHECK(nd_names_count(&notes.lines) == 1);
    CHECK_TEXT(nd_name(&notes.lines, 0), "2 links are dropped");
    nd_notes_free(&notes);
}

TEST(folding_a_number_never_makes_a_digit_of_a_power) {
    char room[8];
    CHECK_TEXT(nd_fold_number("\uff11\uff12", room, sizeof room), "12");
    CHECK(nd_fold_number("10\u00b2", room, sizeof room) == NULL);
    CHECK(nd_fold_number("1234567\uff18", room, sizeof room) == NULL);
}
