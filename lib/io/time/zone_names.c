#include "io/time/zone_names.h"

#include <ctype.h>
#include <string.h>

#include "base/array.h"
#include "base/text/digits.h"
#include "io/time/scan.h"

enum { LONGEST_ABBREVIATION = 5 };

static const char UNIVERSAL[] = " Z UT UTC GMT ";
static const char SHARED[] = " AMT AST CST ECT IST SST ";
static const char NORTH_AMERICAN[] = " CDT EST EDT MST MDT PST PDT ADT AKST AKDT ";

static const struct {
    short minutes;
    const char *names;
} OFFSETS[] = {
    {-600, " HST "},
    {-540, " AKST HDT "},
    {-480, " PST AKDT "},
    {-420, " MST PDT "},
    {-360, " MDT "},
    {-300, " EST CDT COT PET "},
    {-240, " EDT CLT BOT VET "},
    {-210, " NST "},
    {-180, " ADT ART BRT CLST UYT "},
    {-150, " NDT "},
    {-120, " BRST "},
    {0, UNIVERSAL},
    {0, " WET WEZ "},
    {60, " CET MET MEZ BST WEST WESZ WAT "},
    {120, " CEST CEDT MEST MESZ EET OEZ CAT SAST "},
    {180, " EEST EEDT OESZ MSK EAT IDT TRT "},
    {210, " IRST "},
    {240, " GST "},
    {300, " PKT "},
    {345, " NPT "},
    {420, " ICT WIB "},
    {480, " HKT SGT MYT PHT AWST WITA "},
    {540, " JST KST WIT "},
    {570, " ACST "},
    {600, " AEST CHST "},
    {630, " ACDT "},
    {660, " AEDT "},
    {720, " NZST "},
    {780, " NZDT "},
};

static const struct {
    const char *name, *company;
    short minutes;
} SETTLED[] = {
    {"CST", NORTH_AMERICAN, -360},
    {"AST", NORTH_AMERICAN, -240},
    {"IST", " IDT ", 120},
};

static bool is_listed(const char *names, const char *name) {
    const size_t length = strlen(name);
    const char *at = length == 0 ? NULL : strstr(names, name);
    while (at != NULL && !(at > names && at[-1] == ' ' && at[length] == ' ')) {
        at = strstr(at + 1, name);
    }
    return at != NULL;
}

static bool find_offset(const char *name, short *minutes) {
    for (int at = 0; at < ND_COUNT_OF(OFFSETS); at++) {
        if (is_listed(OFFSETS[at].names, name)) {
            *minutes = OFFSETS[at].minutes;
            return true;
        }
    }
    return false;
}

bool nd_zone_is_shared(const char *name) {
    return is_listed(SHARED, name);
}

bool nd_zone_is_place(const char *name) {
    char area[ND_ZONE_NAME_SIZE] = "";
    const size_t length = strcspn(name, "/");
    if (name[length] != '/' || length >= sizeof area) {
        return false;
    }
    memcpy(area, name, length);
    return is_listed(" Africa America Antarctica Arctic Asia Atlantic Australia Europe Indian "
                     "Pacific US Canada ",
                     area);
}

bool nd_zone_settle(const char *name, const char *other, short *minutes) {
    for (int at = 0; at < ND_COUNT_OF(SETTLED); at++) {
        if (strcmp(name, SETTLED[at].name) == 0 && is_listed(SETTLED[at].company, other)) {
            *minutes = SETTLED[at].minutes;
            return true;
        }
    }
    return false;
}

/* Of a name such as America/New_York; else 0. */
static int place_length(const char *text) {
    int length = nd_letters_at(text);
    if (length < 2 || text[length] != '/' || nd_letters_at(text + length + 1) == 0) {
        return 0;
    }
    while (text[length] != '\0' && strchr("/_-", text[length]) != NULL &&
           nd_letters_at(text + length + 1) > 0) {
        length += 1 + nd_letters_at(text + length + 1);
    }
    return length;
}

static const char *read_name(const char *text, nd_stamp *stamp) {
    const char *start = nd_skip_spaces(text);
    const bool is_bracketed = *start == '(' || *start == '[';
    start += is_bracketed;
    const int place = place_length(start);
    const int length = place > 0 ? place : nd_letters_at(start);
    if (length == 0 || (place == 0 && length > LONGEST_ABBREVIATION) ||
        (is_bracketed && start[length] != ')' && start[length] != ']')) {
        return text;
    }
    char name[ND_ZONE_NAME_SIZE] = "";
    for (int at = 0; at < length && at < ND_ZONE_NAME_SIZE - 1; at++) {
        name[at] = (char)(place > 0 ? start[at] : toupper((unsigned char)start[at]));
    }
    /* Any other abbreviation ends in T, for time, as do three words that belong to a date. */
    if (place == 0 && find_offset(name, &stamp->zone_minutes)) {
        stamp->has_zone = true;
    } else if (place == 0 &&
               (length < 2 || name[length - 1] != 'T' || is_listed(" AT SAT SEPT OCT ", name))) {
        return text;
    }
    memcpy(stamp->zone_name, name, sizeof name);
    return start + length + is_bracketed;
}

static const char *read_offset(const char *text, nd_stamp *stamp) {
    const char *sign = nd_skip_spaces(text);
    const int width = *sign == '+' || *sign == '-' ? nd_digits_at(sign + 1) : 0;
    if (width != 1 && width != 2 && width != 4) {
        return text;
    }
    const char *end = sign + 1 + width;
    end += width < 4 && *end == ':' && nd_digits_at(end + 1) == 2 ? 3 : 0;
    const int minutes = 60 * nd_number_at(sign + 1, width == 1 ? 1 : 2) +
                        (end - sign > 3 ? nd_number_at(end - 2, 2) : 0);
    stamp->zone_minutes = (short)(*sign == '-' ? -minutes : minutes);
    stamp->has_zone = true;
    memset(stamp->zone_name, 0, sizeof stamp->zone_name);
    return end;
}

const char *nd_zone_read(const char *text, nd_stamp *stamp) {
    if (*text == '\0') {
        return text;
    }
    if (*text == 'Z' && text[1] == '\0') { /* by far the commonest */
        stamp->has_zone = true;
        return text + 1;
    }
    text = read_offset(read_name(text, stamp), stamp);
    nd_stamp unused = {0}; /* an offset says more than the name after it */
    return stamp->has_zone ? read_name(text, &unused) : text;
}
