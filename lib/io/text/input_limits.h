/* The limits on input, which keep a small or damaged file from taking all time and memory. The user
 * may raise them all by one factor; 0 stands for 1. netdim-formats(7) lists them. */
#ifndef ND_IO_TEXT_INPUT_LIMITS_H
#define ND_IO_TEXT_INPUT_LIMITS_H

#include "base/error.h"

/* The most that a reader may have in the window at once: one line, or one item. */
enum { ND_MAX_ITEM_MIB = 64 };

static inline double nd_raised(double limit, double factor) {
    return factor > 1 ? limit * factor : limit;
}

/* Refuses a count above the raised limit. `what` follows the number: "sheets". */
nd_status nd_check_count(double count, double limit, double factor, const char *what,
                         nd_error *error);

/* Refuses a line or item of that many bytes, if it is too long. */
nd_status nd_check_item_size(double size, double factor, nd_error *error);

/* How much of a packed stream has been read so far, in bytes. */
typedef struct {
    double packed, unpacked;
} nd_unpacking;

/* Refuses packed data that has given more bytes, or more lines or items, than real files do. */
nd_status nd_check_unpacked(nd_unpacking sizes, double item_count, double factor, nd_error *error);

#endif
