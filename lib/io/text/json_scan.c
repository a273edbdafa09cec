#include "io/text/json_scan.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <string.h>

#include "base/text/number.h"

enum { LONGEST_WORD = 63 }; /* cJSON reads no longer number */

enum { MOST_VALUES = 2000000 }; /* of one item: each takes some 100 bytes in its tree */

typedef struct {
    nd_source *source;
    int length; /* scanned, and not yet taken */
    nd_ints *lines;
    nd_chars *copy;
    char closers[ND_JSON_MAX_DEPTH]; /* of the lists and objects that are open */
    int depth;
    nd_status status; /* of reading; after a failure the text seems to end */
    nd_error *error;
} scanner;

static void take_into_copy(scanner *scan) {
    if (scan->length >= INT_MAX - scan->copy->count) {
        scan->status =
            ND_FAIL(scan->error, "over 2 GiB come before what they refer to, which is the limit: "
                                 "put the keys in the order of netdim-formats(7)");
    } else if (!ND_APPEND(scan->copy, nd_source_text(scan->source), scan->length)) {
        scan->status = ND_OUT_OF_MEMORY(scan->error);
    }
    scan->source->at += scan->length;
    scan->length = 0;
}

static char read_on(scanner *scan) {
    while (scan->status == ND_OK && scan->length == nd_source_size(scan->source) &&
           !nd_source_ended(scan->source)) {
        if (scan->copy != NULL) {
            take_into_copy(scan);
        }
        if (scan->status == ND_OK) {
            scan->status = nd_source_more(scan->source, scan->error);
        }
    }
    if (scan->status != ND_OK) {
        return '\0';
    }
    return nd_source_text(scan->source)[scan->length];
}

static inline char current(scanner *scan) {
    const char letter = nd_source_text(scan->source)[scan->length];
    if (letter != '\0') {
        return letter;
    }
    return read_on(scan);
}

static char skip_space(scanner *scan) {
    char letter = current(scan);
    for (; letter == ' ' || letter == '\n' || letter == '\r' || letter == '\t';
         letter = current(scan)) {
        scan->source->line += letter == '\n';
        scan->length++;
    }
    if (scan->status == ND_OK) {
        scan->source->blamed_line = scan->source->line;
    }
    return letter;
}

nd_status nd_json_unexpected(const char *wanted, char found, nd_error *error) {
    if (found == '\0') {
        return ND_FAIL(error, "the file ends where %s should come: is it cut short?", wanted);
    }
    if (found <= ' ' || found > '~') {
        return ND_FAIL(error, "expected %s, not an unusual character (a curly quote?)", wanted);
    }
    const char *hint = found == '/' || found == '#' ? " (JSON has no comments: use \"note\")" : "";
    return ND_FAIL(error, "expected %s, not '%c'%s", wanted, found, hint);
}

static nd_status unexpected(scanner *scan, const char *wanted) {
    const char found = current(scan);
    return scan->status != ND_OK ? scan->status : nd_json_unexpected(wanted, found, scan->error);
}

/* From after the backslash. */
static nd_status scan_escape(scanner *scan) {
    const char kind = current(scan);
    if (kind == '\0' || strchr("\"\\/bfnrtu", kind) == NULL) {
        return unexpected(scan, "an escape such as \\\\ or \\n after the backslash");
    }
    scan->length++;
    int zeros = 0;
    for (int digit = 0; kind == 'u' && digit < 4; digit++, scan->length++) {
        if (!isxdigit((unsigned char)current(scan))) {
            return unexpected(scan, "four hexadecimal digits after \\u");
        }
        zeros += current(scan) == '0';
    }
    return zeros == 4 ? ND_FAIL(scan->error, "text cannot hold \\u0000") : ND_OK;
}

static nd_status scan_text(scanner *scan) {
    scan->length++;
    for (;;) {
        const char letter = current(scan);
        if (letter == '\0') {
            return unexpected(scan, "a closing quote");
        }
        if (letter == '\n' || letter == '\r') {
            return ND_FAIL(scan->error, "a quote is not closed on its line");
        }
        scan->length++;
        if (letter == '"') {
            return ND_OK;
        }
        if (letter == '\\') {
            ND_TRY(scan_escape(scan));
        }
    }
}

static bool is_in_word(char letter) {
    return isalnum((unsigned char)letter) || letter == '-' || letter == '+' || letter == '.' ||
           letter == '%';
}

/* A number, true, false or null. */
static nd_status scan_word(scanner *scan) {
    char word[LONGEST_WORD + 1] = "";
    int length = 0;
    for (; is_in_word(current(scan)); scan->length++) {
        if (length == LONGEST_WORD) {
            return ND_FAIL(scan->error, "%.20s... is over %d characters long", word, LONGEST_WORD);
        }
        word[length++] = current(scan);
    }
    if (length == 0 || scan->status != ND_OK) {
        return unexpected(scan, "a value");
    }
    double number = 0;
    if (isdigit((unsigned char)word[word[0] == '-']) &&
        nd_number_scan(word, 0, &number) == word + length) {
        return isfinite(number) ? ND_OK : ND_FAIL(scan->error, "%s is too large", word);
    }
    if (strcmp(word, "true") == 0 || strcmp(word, "false") == 0 || strcmp(word, "null") == 0) {
        return ND_OK;
    }
    return ND_FAIL(scan->error, "%s is not a JSON value: text and units go in double quotes", word);
}

/* In an object, a key comes before each value. */
static nd_status scan_key(scanner *scan) {
    if (scan->depth == 0 || scan->closers[scan->depth - 1] != '}') {
        return ND_OK;
    }
    if (skip_space(scan) != '"') {
        return unexpected(scan, "a key in double quotes");
    }
    ND_TRY(scan_text(scan));
    if (skip_space(scan) != ':') {
        return unexpected(scan, "':'");
    }
    scan->length++;
    return ND_OK;
}

/* After a value: closes all that ends here, and passes the comma before the next. */
static nd_status scan_ends(scanner *scan) {
    for (; scan->depth > 0; scan->depth--) {
        const char closer = scan->closers[scan->depth - 1];
        const char letter = skip_space(scan);
        if (letter != ',' && letter != closer) {
            return unexpected(scan, closer == '}' ? "',' or '}'" : "',' or ']'");
        }
        scan->length++;
        if (letter == ',') {
            break;
        }
    }
    return ND_OK;
}

/* A plain value, or the start of a list or an object. */
static nd_status scan_step(scanner *scan) {
    ND_TRY(scan_key(scan));
    const char letter = skip_space(scan);
    if (scan->lines != NULL && scan->lines->count >= MOST_VALUES) {
        ND_TRY(nd_check_count(scan->lines->count + 1, MOST_VALUES, scan->source->limit_factor,
                              "values in one item", scan->error));
    }
    if (scan->lines != NULL && !ND_PUSH(scan->lines, scan->source->line)) {
        return ND_OUT_OF_MEMORY(scan->error);
    }
    if (letter != '{' && letter != '[') {
        ND_TRY(letter == '"' ? scan_text(scan) : scan_word(scan));
        return scan_ends(scan);
    }
    if (scan->depth == ND_JSON_MAX_DEPTH) {
        return ND_FAIL(scan->error, "nested more than %d deep, which is the limit",
                       ND_JSON_MAX_DEPTH);
    }
    const char closer = letter == '{' ? '}' : ']';
    scan->closers[scan->depth++] = closer;
    scan->source->item_count++;
    scan->length++;
    return skip_space(scan) == closer ? scan_ends(scan) : ND_OK;
}

static nd_status scan_value(scanner *scan) {
    do {
        ND_TRY(scan_step(scan));
    } while (scan->depth > 0);
    return scan->status;
}

nd_status nd_json_peek(nd_source *source, char *letter, nd_error *error) {
    scanner scan = {.source = source, .error = error};
    *letter = skip_space(&scan);
    source->at += scan.length;
    return scan.status;
}

nd_status nd_json_scan(nd_source *source, int *length, nd_ints *lines, nd_error *error) {
    scanner scan = {.source = source, .lines = lines, .error = error};
    ND_TRY(scan_value(&scan));
    *length = scan.length;
    source->at += scan.length;
    return ND_OK;
}

nd_status nd_json_scan_into(nd_source *source, nd_chars *copy, nd_error *error) {
    scanner scan = {.source = source, .copy = copy, .error = error};
    ND_TRY(scan_value(&scan));
    take_into_copy(&scan);
    return scan.status;
}
