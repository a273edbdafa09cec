/* "Did you mean": the known word that is nearest to a mistyped one. */
#ifndef ND_BASE_TEXT_SUGGEST_H
#define ND_BASE_TEXT_SUGGEST_H

#include "base/error.h"
#include "base/names.h"

/* Start with {.typed = word}, and offer each known word. */
typedef struct {
    const char *typed;
    const char *nearest; /* NULL while none is near enough to be a likely slip */
    int distance;
} nd_suggestion;

void nd_suggest(nd_suggestion *suggestion, const char *known);
void nd_suggest_names(nd_suggestion *suggestion, const nd_names *known);

/* Sets the message to: unknown WHAT "typed" (did you mean "nearest"?) */
void nd_error_unknown(nd_error *error, const char *what, const nd_suggestion *suggestion);

/* The number of a name, or a failure that suggests the nearest. */
nd_status nd_names_require(const nd_names *known, const char *what, const char *typed, int *number,
                           nd_error *error);

/* The place of a word in a list that ends with NULL, in any letter case, or a failure that lists
 * the choices. */
nd_status nd_choose(const char *const *choices, const char *typed, int *choice, nd_error *error);

#endif
