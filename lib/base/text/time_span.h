/* Lengths of time, however they are spelled: the one parser behind options, files and records. */
#ifndef ND_BASE_TEXT_TIME_SPAN_H
#define ND_BASE_TEXT_TIME_SPAN_H

#include <stdbool.h>

#include "base/notes.h"

enum { ND_TIME_SPAN_SIZE = 64 };

/* The text itself, or in `room` with its full-width digits, colons and letters made plain. */
const char *nd_time_span_plain(const char *text, char room[ND_TIME_SPAN_SIZE]);

/* Reads 200, 3.5 min, 3m 20s, 1 hour and 5 minutes, 1h30, PT3M20S, 0:03:20 or 3:20. A bare number
 * is in units of `bare_s`. 3:20 is minutes and seconds, unless that unit is the hour, or "h"
 * follows. */
bool nd_time_span_parse(const char *text, double bare_s, double *seconds);

/* Whether it is as 3:20, with nothing to tell hours and minutes from minutes and seconds. */
bool nd_time_span_is_open(const char *text);

/* Says how such a time was read, if `text` is one, for the key or column `name`. */
void nd_time_span_note(nd_notes *assumptions, const char *name, const char *text, double bare_s);

/* The seconds in a unit such as "m", "min" or "hours", or 0. */
double nd_time_span_unit(const char *word);

#endif
