/* Numbers without a unit that are read in b/s or seconds, where a planner meant Mb/s or ms. */
#ifndef ND_IO_BARE_NUMBERS_H
#define ND_IO_BARE_NUMBERS_H

#include "base/notes.h"
#include "base/text/quantity.h"

/* As a target for blocking or loss, a bare 0.1 or 0.5 more often means per cent. */
#define ND_UNLIKELY_LOSS 0.1

/* Whether the text is a number and no more. */
bool nd_is_bare(const char *text, double *number);

/* Whether that number of the base unit is unlikely for the key or option of that name. */
bool nd_is_unlikely(const char *name, nd_quantity quantity, double number);

/* Warns, once for each name, if the text is bare and unlikely. */
void nd_doubt_bare(nd_notes *warnings, const char *name, nd_quantity quantity, const char *text);

#endif
