#include "traffic/records/duration.h"

#include <string.h>
#include <strings.h>

#include "base/text/digits.h"
#include "base/text/time_span.h"

bool nd_duration_parse(const char *text, double bare_s, double *seconds) {
    const bool is_negative = *text == '-';
    text += is_negative;
    /* How a spreadsheet dates a bare time. */
    text += strncmp(text, "1899-12-3", 9) == 0 && strlen(text) > 11 ? 11 : 0;
    const bool is_read = nd_time_span_parse(text, bare_s, seconds);
    if (is_read && is_negative) {
        *seconds = -*seconds;
    }
    return is_read;
}

double nd_duration_heading(const char *text, nd_heading *heading) {
    *heading = nd_heading_of(text);
    if (strcasecmp(heading->unit, "hh:mm") == 0 || strcasecmp(heading->unit, "h:mm") == 0) {
        return 3600;
    }
    char *last = strrchr(heading->name, '_');
    const double unit_s = nd_time_span_unit(last == NULL ? heading->name : last + 1);
    if (last != NULL && unit_s > 0) {
        last -= last - heading->name > 3 && strncmp(last - 3, "_in", 3) == 0 ? 3 : 0;
        *last = '\0';
    }
    return nd_time_span_unit(heading->unit) > 0 ? nd_time_span_unit(heading->unit) : unit_s;
}

double nd_duration_unit(const char *text) {
    if (*text == '\0' || nd_has_digit(text)) {
        return 0;
    }
    nd_heading heading;
    char bracketed[sizeof heading.unit];
    snprintf(bracketed, sizeof bracketed, "(%s", text + strspn(text, "(["));
    return nd_duration_heading(bracketed, &heading);
}
