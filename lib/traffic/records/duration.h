/* Lengths of time, as call records spell them. */
#ifndef ND_TRAFFIC_RECORDS_DURATION_H
#define ND_TRAFFIC_RECORDS_DURATION_H

#include "io/table/table.h"

/* Calls that last less on average were more likely given in minutes than in seconds. */
#define ND_SHORT_HOLD_S 20.0

/* Reads 200, 3.5 min, 3m 20s, PT3M20S, 0:03:20 or 3:20. A bare number is in units of `bare_s`. 3:20
 * is minutes and seconds, unless that unit is the hour. */
bool nd_duration_parse(const char *text, double bare_s, double *seconds);

/* Takes a heading apart, and gives its unit of time in seconds, or 0: "Duration (min)", "aht_s". */
double nd_duration_heading(const char *text, nd_heading *heading);

/* The seconds in a unit that stands alone, as "min" or "(s)" does; or 0. */
double nd_duration_unit(const char *text);

#endif
