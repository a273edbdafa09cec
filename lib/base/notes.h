/* Sentences for the user: the warnings or the assumptions of an answer. Zeroed is empty. */
#ifndef ND_BASE_NOTES_H
#define ND_BASE_NOTES_H

#include "base/error.h"
#include "base/names.h"

typedef struct {
    nd_names lines; /* a sentence that is said twice is kept once */
    bool failed;    /* memory ran out; sticks */
} nd_notes;

void nd_notes_add(nd_notes *notes, const char *format, ...) ND_PRINTF(2, 3);
void nd_notes_add_if(nd_notes *notes, bool applies, const char *format, ...) ND_PRINTF(3, 4);
void nd_notes_append(nd_notes *notes, const nd_notes *more);
void nd_notes_free(nd_notes *notes);

/* The ending of a plural noun: "%d link%s". */
static inline const char *nd_plural(double count) {
    return count == 1 ? "" : "s";
}

/* The same with its verb: "%d link%s dropped". */
static inline const char *nd_plural_is(double count) {
    return count == 1 ? " is" : "s are";
}

#endif
