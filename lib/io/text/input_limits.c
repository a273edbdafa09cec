#include "io/text/input_limits.h"

#define ADVICE ", which is the limit: --raise-limits %.0f lifts it tenfold"

enum {
    LONGEST_ITEM_MIB = 512, /* however far the limits are raised: a window's size is an int */
    MOST_UNPACKED_GIB = 16,
    MOST_RATIO = 200, /* tables pack some 10 to 1 */
    RATIO_FROM_MIB = 16,
    MOST_ITEMS_A_BYTE = 4, /* a row that says anything new takes a byte or more */
    ITEMS_FROM = 200000
};

nd_status nd_check_count(double count, double limit, double factor, const char *what,
                         nd_error *error) {
    return count <= nd_raised(limit, factor)
               ? ND_OK
               : ND_FAIL(error, "more than %.0f %s" ADVICE, nd_raised(limit, factor), what,
                         nd_raised(10, factor));
}

nd_status nd_check_item_size(double size, double factor, nd_error *error) {
    if (size > LONGEST_ITEM_MIB * 0x1p20) {
        return ND_FAIL(error, "one line or item is over %d MiB, the highest limit: split it",
                       LONGEST_ITEM_MIB);
    }
    return nd_check_count(size / 0x1p20, ND_MAX_ITEM_MIB, factor, "MiB in one line or item", error);
}

nd_status nd_check_unpacked(nd_unpacking sizes, double item_count, double factor, nd_error *error) {
    if (sizes.unpacked > nd_raised(RATIO_FROM_MIB * 0x1p20, factor) &&
        sizes.unpacked > nd_raised(MOST_RATIO * sizes.packed, factor)) {
        return ND_FAIL(error, "it unpacks to over %.0f MiB and %.0f times its size" ADVICE,
                       nd_raised(RATIO_FROM_MIB, factor), nd_raised(MOST_RATIO, factor),
                       nd_raised(10, factor));
    }
    if (item_count > nd_raised(ITEMS_FROM, factor) &&
        item_count > nd_raised(MOST_ITEMS_A_BYTE * sizes.packed, factor)) {
        return ND_FAIL(
            error, "it unpacks to over %.0f lines or items, and %.0f for each of its bytes" ADVICE,
            nd_raised(ITEMS_FROM, factor), nd_raised(MOST_ITEMS_A_BYTE, factor),
            nd_raised(10, factor));
    }
    return nd_check_count(sizes.unpacked / 0x1p30, MOST_UNPACKED_GIB, factor, "GiB when unpacked",
                          error);
}
