#include "io/routers/capture.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"
#include "base/text/number.h"

enum { ESCAPE = 0x1b, DELETE = 0x7f, TAB_WIDTH = 8, LONGEST_PROMPT = 100, LONGEST_STAMP = 48 };

enum { FLOAT_DIGITS = 6 }; /* bandwidths travel as floats, which make 99999997 of 100000000 */

static const char DIGITS[] = "0123456789";

/* A line of the screen, which is written over the bytes that have been read. */
typedef struct {
    char *cells;
    size_t cursor, length;
} screen;

/* Obeys the code after an escape, and gives what follows it. */
static const char *obey_escape(screen *line, const char *code) {
    if (*code == ']') { /* a window's title */
        return code + strcspn(code, "\a\033");
    }
    if (*code != '[') {
        code += *code == '(' || *code == ')';
        return code + (*code != '\0');
    }
    const size_t count = strtoul(++code, NULL, 10);
    code += strspn(code, "0123456789;?");
    if (*code == 'D') {
        const size_t steps = count > 0 ? count : 1;
        line->cursor -= steps < line->cursor ? steps : line->cursor;
    } else if (*code == 'G' && count <= 1) {
        line->cursor = 0;
    } else if (*code == 'K' || *code == 'J') {
        line->length = line->cursor = count == 0 ? line->cursor : 0;
    }
    return code + (*code != '\0');
}

static void render(char *text) {
    screen line = {.cells = text};
    for (const char *at = text; *at != '\0';) {
        char letter = *at++;
        if (letter == '\xc2' && *at == '\xa0') { /* mail and web pages put in no-break spaces */
            letter = ' ';
            at++;
        }
        if (letter == ESCAPE) {
            at = obey_escape(&line, at);
        } else if (letter == '\b') {
            line.cursor -= line.cursor > 0;
        } else if (letter == '\t' || ((unsigned char)letter >= ' ' && letter != DELETE)) {
            line.cells[line.cursor++] = letter;
            line.length = line.cursor > line.length ? line.cursor : line.length;
        }
    }
    text[line.length] = '\0';
}

/* Such as "[2024-05-01 10:00:00.123] " or "10:00:00.123: ". An IPv6 address is none. */
static char *after_stamp(char *text) {
    const bool has_brackets = *text == '[';
    size_t length = has_brackets ? strcspn(text, "]") : strspn(text, "0123456789-/.,:+TZ");
    if (!has_brackets && length >= strlen("1/1/2024") && text[length] == ' ' &&
        memchr(text, ':', length) == NULL) {
        length += 1 + strspn(text + length + 1, "0123456789.,:+Z");
    }
    if (length > LONGEST_STAMP || (has_brackets ? text[length] != ']' : text[length] > ' ')) {
        return text;
    }
    for (const char *at = text; at + strlen("00:00:00") <= text + length; at++) {
        if (strspn(at, DIGITS) == 2 && at[2] == ':' && strspn(at + 3, DIGITS) == 2 &&
            at[5] == ':' && strspn(at + 6, DIGITS) == 2) {
            text += length + has_brackets;
            text += *text == ':';
            return text + (*text == ' ');
        }
    }
    return text;
}

/* A logger that drops the codes which rub the question out leaves it before the next line. */
static char *after_pager(char *text) {
    static const char *const questions[] = {
        "--More--",
        "-- More --",
        "---- More ----",
        "<--- More --->",
        "---(more)---",
        "---(more %n%)---",
        "--More--(%n%)",
        "Press any key to continue (Q to quit)",
        "Press Q to quit, Enter to print next line or any other key to print next page."};
    const char *start = text + strspn(text, " \t");
    const char *end = text;
    for (int at = 0; *start != '\0' && strchr("-<P", *start) && at < ND_COUNT_OF(questions); at++) {
        nd_capture_match match;
        if (nd_capture_matches(start, questions[at], &match) && match.rest > end) {
            end = match.rest;
        }
    }
    return text + (end - text);
}

static void squeeze(char *text) {
    char *end = text;
    for (const char *at = text; *at != '\0'; at++) {
        if (*at != ' ' && *at != '\t') {
            *end++ = *at;
        } else if (at[1] != ' ' && at[1] != '\t' && at[1] != '\0') {
            *end++ = ' ';
        }
    }
    *end = '\0';
}

/* R1#, me@r1>, <R1>, [~R1], RP/0/RP0/CPU0:r1# and *A:r1#. */
static const char *command_of(const char *text) {
    /* Scripts and a router's reports for support head each output so, in place of a prompt. */
    const size_t rule = strspn(text, "#-=*` ");
    if ((rule > strlen("# ") || *text == '`') &&
        strncmp(text + rule, "show ", strlen("show ")) == 0) {
        return text + rule;
    }
    const size_t length = strcspn(text, *text == '[' ? "] " : "#> ");
    if (length == 0 || length > LONGEST_PROMPT || text[length] == ' ' || text[length] == '\0') {
        return NULL;
    }
    const char *command = text + length + 1;
    command += *command == ' ';
    const bool is_named = isalnum((unsigned char)*text) || strchr("<[*", *text) != NULL;
    return is_named && (*command == '\0' || *command == '/' || isalpha((unsigned char)*command))
               ? command
               : NULL;
}

nd_capture_line nd_capture_clean(char *line) {
    char *text = after_stamp(line);
    render(text);
    char *const start = text;
    text = after_pager(text);
    const bool is_shifted = text != start;
    int indent = 0;
    for (; *text == ' ' || *text == '\t'; text++) {
        indent += *text == '\t' ? TAB_WIDTH : 1;
    }
    squeeze(text);
    return (nd_capture_line){text, indent, indent == 0 || is_shifted ? command_of(text) : NULL,
                             is_shifted};
}

/* Where it ends, or NULL. */
static const char *scan_number(const char *text, double *value) {
    if (!isdigit((unsigned char)*text)) {
        return NULL;
    }
    if (strncasecmp(text, "0x", 2) == 0 && isxdigit((unsigned char)text[2])) {
        char *end = NULL;
        *value = (double)strtoull(text, &end, 16);
        return end;
    }
    const char *end = nd_number_scan(text, 0, value);
    return end != NULL && isfinite(*value) ? end : NULL;
}

static const char *take(const char *text, const char *kind, int place, nd_capture_match *match) {
    match->numbers[place] = NAN;
    const char *end = *kind == 'n' ? scan_number(text, &match->numbers[place])
                                   : text + strcspn(text, kind[1] == ':' ? " ,()[]:" : " ,()[]");
    if (end == NULL || end == text || end - text >= ND_CAPTURE_WORD_SIZE) {
        return NULL;
    }
    memcpy(match->words[place], text, (size_t)(end - text));
    match->words[place][end - text] = '\0';
    return end;
}

/* Matches up to the next %* or the pattern's end, and moves the pattern and place there. */
static const char *match_part(const char *text, const char **pattern, int *place,
                              nd_capture_match *match) {
    const char *at = *pattern;
    int next = *place;
    for (; text != NULL && *at != '\0' && !(at[0] == '%' && at[1] == '*'); at++) {
        if (at[0] == '%' && (at[1] == 'w' || at[1] == 'n') && next < ND_CAPTURE_WORDS) {
            text = take(text, ++at, next++, match);
        } else if (at[0] == '%' && at[1] == '$') {
            text = *text == '\0' ? text : NULL;
            at++;
        } else if (*at == ' ') {
            text += *text == ' ';
        } else {
            text = tolower((unsigned char)*text) == tolower((unsigned char)*at) ? text + 1 : NULL;
        }
    }
    if (text != NULL) {
        *pattern = at;
        *place = next;
    }
    return text;
}

bool nd_capture_matches(const char *text, const char *pattern, nd_capture_match *match) {
    int place = 0;
    text = match_part(text, &pattern, &place, match);
    while (text != NULL && *pattern != '\0') {
        pattern += strlen("%*");
        const char *from = text;
        while ((text = match_part(from, &pattern, &place, match)) == NULL && *from != '\0') {
            from++;
        }
    }
    match->rest = text;
    return text != NULL;
}

double nd_capture_bandwidth(const char *text) {
    static const char prefixes[] = "kmgt";
    nd_capture_match match;
    if (!nd_capture_matches(text, " %n ", &match)) {
        return NAN;
    }
    const char *unit = match.rest + (*match.rest == '(');
    const char *prefix = *unit == '\0' ? NULL : strchr(prefixes, tolower((unsigned char)*unit));
    double value = match.numbers[0];
    if (prefix != NULL) {
        nd_number_scan(match.words[0], 3 * (int)(prefix - prefixes + 1), &value);
        unit++;
    }
    const double step = pow(10, fmax(floor(log10(value)) + 1 - FLOAT_DIGITS, 0));
    value = step > 1 ? round(value / step) * step : value;
    if (strncasecmp(unit, "byte", strlen("byte")) == 0) {
        return 8 * value;
    }
    return strncasecmp(unit, "bit", strlen("bit")) == 0 || strncmp(unit, "bps", strlen("bps")) == 0
               ? value
               : NAN;
}
