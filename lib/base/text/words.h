/* Small questions about words, and lists of them for messages. */
#ifndef ND_BASE_TEXT_WORDS_H
#define ND_BASE_TEXT_WORDS_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "base/error.h"

/* `text` may be NULL. */
static inline bool nd_is(const char *text, const char *word) {
    return text != NULL && strcmp(text, word) == 0;
}

/* Whether the word is anywhere in the text, in any letter case. */
bool nd_mentions(const char *text, const char *word);

/* Whether it is in a list that ends with NULL. */
bool nd_is_listed(const char *word, const char *const *words);

/* Adds to a text as much as fits in its `size`: after `joint`, unless the text is empty. */
void nd_join(char *text, size_t size, const char *joint, const char *format, ...) ND_PRINTF(4, 5);

#endif
