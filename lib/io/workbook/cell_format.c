#include "io/workbook/cell_format.h"

#include <math.h>
#include <string.h>
#include <time.h>

#include "base/array.h"
#include "base/text/number.h"
#include "io/table/currency.h"

/* Excel's serial numbers of 1970-01-01 and of the year 10000. */
enum { EPOCH_DAY = 25569, LAST_DAY = 2958466, DAYS_BEFORE_1904 = 1462, DAY_S = 86400 };

static const char PLACEHOLDERS[] = "0#?";

/* By the letters of a format code that are not quoted, escaped or a colour in brackets. */
static nd_cell_kind kind_of_code(const char *code) {
    nd_cell_kind kind = ND_NUMBER_CELL;
    for (const char *at = code; *at != '\0'; at++) {
        if (*at == '"' || (*at == '[' && strchr("hHmMsS", at[1]) == NULL) ||
            (*at == '[' && at[1] == 'M' && at[2] == 'a')) {
            at += 1 + strcspn(at + 1, *at == '"' ? "\"" : "]");
            at -= *at == '\0';
        } else if (strchr("\\_*", *at) != NULL) {
            at += at[1] != '\0';
        } else if (strchr("dDyY", *at) != NULL) {
            return ND_DATE_CELL;
        } else if (strchr("hHsS", *at) != NULL) {
            kind = ND_TIME_CELL;
        }
    }
    return kind;
}

static void extend_unit(nd_cell_format *format, char letter) {
    const size_t length = strlen(format->unit);
    if (letter != ' ' && length + 1 < sizeof format->unit) {
        format->unit[length] = letter;
    }
}

/* Of the code's first section: what follows its digits. Each comma there divides by 1000. */
static nd_cell_format ending_of_code(const char *code) {
    nd_cell_format format = {0};
    bool is_quoted = false;
    bool is_percent = false;
    for (const char *at = code; *at != '\0' && (is_quoted || *at != ';'); at++) {
        if (*at == '"') {
            is_quoted = !is_quoted;
        } else if (is_quoted || (*at == '\\' && at[1] != '\0')) {
            at += !is_quoted;
            extend_unit(&format, *at);
        } else if (*at == '[' || *at == '_' || *at == '*') {
            at += *at == '[' ? strcspn(at, "]") : 1;
            at -= *at == '\0';
        } else if (strchr(PLACEHOLDERS, *at) != NULL) {
            format = (nd_cell_format){0};
        } else {
            format.shift -= *at == ',' && format.shift > -18 ? 3 : 0;
            is_percent |= *at == '%';
        }
    }
    return is_percent ? (nd_cell_format){.unit = "%", .shift = 2} : format;
}

bool nd_is_any_unit(const char *text) {
    static const nd_quantity QUANTITIES[] = {ND_RATE,   ND_SIZE, ND_TIME,
                                             ND_LENGTH, ND_LOAD, ND_RATIO};
    nd_unit unit;
    bool is_one = false;
    for (int at = 0; at < ND_COUNT_OF(QUANTITIES); at++) {
        is_one |= nd_unit_parse(QUANTITIES[at], text, &unit);
    }
    return is_one;
}

/* In [$EUR-407] the first $ is only a mark, and the number is a locale. */
static nd_currency_name currency_of_code(const char *code) {
    const char *mark = strstr(code, "[$");
    return nd_currency_named_in(mark == NULL ? code : mark + 2);
}

nd_cell_format nd_cell_format_of_code(const char *code) {
    const nd_cell_format plain = {.kind = kind_of_code(code)};
    const nd_cell_format ending = ending_of_code(code);
    if (plain.kind != ND_NUMBER_CELL) {
        return plain;
    }
    /* Not the k of a price that is shown in thousands. */
    const bool shows_unit =
        nd_is_any_unit(ending.unit) && (ending.shift >= 0 || strlen(ending.unit) > 1);
    return shows_unit ? ending
                      : (nd_cell_format){.shift = ending.shift, .currency = currency_of_code(code)};
}

nd_cell_format nd_cell_format_built_in(long id) {
    if (id == 9 || id == 10) {
        return nd_cell_format_of_code("0%");
    }
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) {
        return (nd_cell_format){.kind = ND_TIME_CELL};
    }
    return (nd_cell_format){.kind = id >= 14 && id <= 22 ? ND_DATE_CELL : ND_NUMBER_CELL};
}

static bool write_time(nd_cell_kind kind, double days, bool counts_from_1904,
                       char room[ND_CELL_TEXT_SIZE]) {
    if (days < 0 || days >= LAST_DAY) {
        return false;
    }
    const long long seconds = llround(days * DAY_S);
    if (kind == ND_TIME_CELL || days < 1) {
        snprintf(room, ND_CELL_TEXT_SIZE, "%lld:%02lld:%02lld", seconds / 3600, seconds / 60 % 60,
                 seconds % 60);
        return true;
    }
    const long long first_day = EPOCH_DAY - (counts_from_1904 ? DAYS_BEFORE_1904 : 0);
    const time_t moment = (time_t)(seconds - first_day * DAY_S);
    struct tm parts;
    return gmtime_r(&moment, &parts) != NULL &&
           strftime(room, ND_CELL_TEXT_SIZE, "%Y-%m-%d %H:%M:%S", &parts) > 0;
}

/* The point is moved in the shortest digits, so that 0.07 becomes 7% exactly. */
static bool write_with_unit(const nd_cell_format *format, double number,
                            char room[ND_CELL_TEXT_SIZE]) {
    char digits[ND_NUMBER_SIZE];
    nd_number_write(number, digits);
    nd_number_scan(digits, format->shift, &number);
    if (!isfinite(number)) {
        return false;
    }
    nd_number_write(number, digits);
    snprintf(room, ND_CELL_TEXT_SIZE, "%s%s%s", digits,
             *format->unit == '%' || *format->unit == '\0' ? "" : " ", format->unit);
    return true;
}

const char *nd_cell_text(const nd_cell_format *format, const char *value, bool counts_from_1904,
                         char room[ND_CELL_TEXT_SIZE]) {
    double number = 0;
    if ((format->kind == ND_NUMBER_CELL && *format->unit == '\0' && format->shift == 0) ||
        nd_number_scan(value, 0, &number) == NULL || !isfinite(number)) {
        return value;
    }
    const bool is_written = format->kind == ND_NUMBER_CELL
                                ? write_with_unit(format, number, room)
                                : write_time(format->kind, number, counts_from_1904, room);
    return is_written ? room : value;
}
