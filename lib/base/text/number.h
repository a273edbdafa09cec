/* Doubles to and from decimal text, exactly and whatever the locale. */
#ifndef ND_BASE_TEXT_NUMBER_H
#define ND_BASE_TEXT_NUMBER_H

#include <stdbool.h>

/* Loads and targets that differ by no more than this share count as equal. */
#define ND_TOLERANCE 1e-9

/* Whether a value is over its limit, beyond the tolerance. Never, for a limit of NAN. */
static inline bool nd_exceeds(double value, double limit) {
    return value > limit * (1 + ND_TOLERANCE);
}

/* Reads [sign] digits [. digits] [e exponent] from the start of `text`, times 10^shift, correctly
 * rounded. Returns where it ends, or NULL if there is none. Overflow gives an infinity. */
const char *nd_number_scan(const char *text, int shift, double *value);

enum { ND_NUMBER_SIZE = 32 };

/* Writes a finite value in the fewest digits that read back the same. Returns the length. */
int nd_number_write(double value, char text[ND_NUMBER_SIZE]);

#endif
