/* The calls that lead to a request for memory. */
#ifndef ND_TESTS_STACK_H
#define ND_TESTS_STACK_H

#include <stdbool.h>

enum { STACK_MOST_FRAMES = 64 };

typedef struct {
    void *frames[STACK_MOST_FRAMES];
    int depth;
} stack;

void stack_take(stack *calls);

/* Notes each pair of a call and its caller's call. True if one is new to the process. */
bool stack_note_pairs(const stack *calls);

/* Whether a frame lies in a shared library whose path holds `name`. */
bool stack_has_library(const stack *calls, const char *name);

/* Whether a frame lies in an exported function whose name starts with `name`. */
bool stack_has_function(const stack *calls, const char *name);

/* As TAP comments. `addr2line -fipe tests/memory/check OFFSET` gives a frame's line. */
void stack_show(const stack *calls);

#endif
