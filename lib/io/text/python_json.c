#include "io/text/python_json.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { EXACT_DIGITS = 15, LONGEST_WORD = 200 };

typedef struct {
    nd_source *written;
    bool is_in_string, is_escaped;
    bool is_in_word, owes_quote;
} quoter;

static bool is_of_word(char letter) {
    return isalnum((unsigned char)letter) || letter == '-' || letter == '+' || letter == '.';
}

static bool needs_quotes(const char *word, int length) {
    const char *digits = word + (*word == '-');
    const size_t count = (size_t)(word + length - digits);
    return (count > EXACT_DIGITS && strspn(digits, "0123456789") == count) ||
           (count == strlen("NaN") && strncmp(digits, "NaN", count) == 0) ||
           (count == strlen("Infinity") && strncmp(digits, "Infinity", count) == 0);
}

/* Whether a word starts here that needs quotes. */
static bool starts_quoted_word(quoter *state, const char *text) {
    if (state->is_in_string || state->is_in_word) {
        return false;
    }
    int length = 0;
    while (length < LONGEST_WORD && is_of_word(text[length])) {
        length++;
    }
    state->is_in_word = length > 0;
    state->owes_quote = length > 0 && length < LONGEST_WORD && needs_quotes(text, length);
    return state->owes_quote;
}

/* Zero at the end. */
static char next_letter(quoter *state) {
    const char *text = nd_source_text(state->written);
    if (state->is_in_word && !is_of_word(*text)) {
        state->is_in_word = false;
        if (state->owes_quote) {
            return '"';
        }
    }
    if (starts_quoted_word(state, text)) {
        return '"';
    }
    state->is_in_string ^= *text == '"' && !state->is_escaped;
    state->is_escaped = state->is_in_string && *text == '\\' && !state->is_escaped;
    state->written->at += *text != '\0';
    return *text;
}

static nd_status read_quoted(void *context, char *buffer, size_t size, size_t *count,
                             nd_error *error) {
    quoter *state = context;
    for (*count = 0; *count < size; ++*count) {
        while (nd_source_size(state->written) <= LONGEST_WORD && !nd_source_ended(state->written)) {
            ND_TRY(nd_source_more(state->written, error));
        }
        buffer[*count] = next_letter(state);
        if (buffer[*count] == '\0') {
            break;
        }
    }
    return ND_OK;
}

nd_status nd_python_json_open(nd_source *strict, nd_source *written, nd_error *error) {
    *strict = (nd_source){0};
    quoter *state = calloc(1, sizeof *state);
    ND_TRY_MEMORY(state != NULL, error);
    state->written = written;
    const nd_bytes bytes = {.read = read_quoted, .close = free, .state = state};
    ND_TRY(nd_source_start(strict, written->name, bytes, error));
    strict->limit_factor = written->limit_factor;
    strict->unpacking = written->unpacking;
    return ND_OK;
}
