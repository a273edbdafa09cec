#include "numeric/search.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

double nd_bisect_whole(nd_condition *meets, const void *context, double failing, double meeting) {
    for (;;) {
        const double middle = ceil(failing / 2 + meeting / 2);
        if (middle <= failing || middle >= meeting) {
            return meeting;
        }
        if (meets(middle, context)) {
            meeting = middle;
        } else {
            failing = middle;
        }
    }
}

double nd_least_whole(nd_condition *meets, const void *context, double guess) {
    double at = fmin(fmax(ceil(guess), 0), DBL_MAX);
    double stride = 1;
    if (meets(at, context)) {
        while (at >= stride && meets(at - stride, context)) {
            at -= stride;
            stride *= 2;
        }
        return nd_bisect_whole(meets, context, fmax(at - stride, -1), at);
    }
    while (isfinite(at + stride) && !meets(at + stride, context)) {
        at += stride;
        stride *= 2;
    }
    return nd_bisect_whole(meets, context, at, at + stride);
}

double nd_least_real(nd_condition *meets, const void *context, double low, double step,
                     double ample) {
    if (meets(low, context)) {
        return low;
    }
    double high = low + step;
    while (high < ample && !meets(high, context)) {
        low = high;
        step *= 4;
        high = low + step;
    }
    for (;;) {
        const double middle = low + (high - low) / 2;
        if (!(middle > low && middle < high)) {
            return high;
        }
        *(meets(middle, context) ? &high : &low) = middle;
    }
}

static double from_bits(uint64_t bits) {
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* Positive doubles are ordered as their bit patterns are, so bisecting those needs no bracket and
 * ends on the last digit at any magnitude. */
double nd_greatest_real(nd_condition *meets, const void *context) {
    static const uint64_t DBL_MAX_BITS = 0x7fefffffffffffff;
    if (meets(DBL_MAX, context)) {
        return INFINITY;
    }
    uint64_t meeting = 0;
    uint64_t failing = DBL_MAX_BITS;
    while (failing - meeting > 1) {
        const uint64_t middle = meeting + (failing - meeting) / 2;
        if (meets(from_bits(middle), context)) {
            meeting = middle;
        } else {
            failing = middle;
        }
    }
    return from_bits(meeting);
}
