#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for dladdr and dl_iterate_phdr */
#include "memory/stack.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <link.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PAIR_SLOTS = 131071 };

void stack_take(stack *calls) {
    calls->depth = backtrace(calls->frames, STACK_MOST_FRAMES);
}

static bool note_pair(const void *callee, const void *caller) {
    static uint64_t noted[PAIR_SLOTS];
    const uint64_t pair = (uint64_t)(uintptr_t)callee * 0x9e3779b97f4a7c15U + (uintptr_t)caller;
    size_t slot = pair % PAIR_SLOTS;
    while (noted[slot] != 0 && noted[slot] != pair) {
        slot = (slot + 1) % PAIR_SLOTS;
    }
    const bool is_new = noted[slot] == 0;
    noted[slot] = pair;
    return is_new;
}

bool stack_note_pairs(const stack *calls) {
    bool is_new = false;
    for (int frame = 1; frame < calls->depth; frame++) {
        is_new |= note_pair(calls->frames[frame - 1], calls->frames[frame]);
    }
    return is_new;
}

typedef struct {
    const stack *calls;
    const char *name;
} library_search;

static int holds_frame(struct dl_phdr_info *library, size_t size, void *context) {
    (void)size;
    const library_search *search = context;
    if (strstr(library->dlpi_name, search->name) == NULL) {
        return false;
    }
    bool holds = false;
    for (int segment = 0; segment < library->dlpi_phnum; segment++) {
        const uintptr_t start = library->dlpi_addr + library->dlpi_phdr[segment].p_vaddr;
        for (int frame = 0; frame < search->calls->depth; frame++) {
            holds |= (uintptr_t)search->calls->frames[frame] - start <
                     library->dlpi_phdr[segment].p_memsz;
        }
    }
    return holds;
}

/* Not by dladdr, which reads all of a library's symbols each time. */
bool stack_has_library(const stack *calls, const char *name) {
    return dl_iterate_phdr(holds_frame, &(library_search){calls, name}) != 0;
}

bool stack_has_function(const stack *calls, const char *name) {
    bool has = false;
    for (int frame = 0; frame < calls->depth; frame++) {
        Dl_info found;
        has |= dladdr(calls->frames[frame], &found) != 0 && found.dli_sname != NULL &&
               strncmp(found.dli_sname, name, strlen(name)) == 0;
    }
    return has;
}

void stack_show(const stack *calls) {
    char **lines = backtrace_symbols(calls->frames, calls->depth);
    for (int frame = 0; lines != NULL && frame < calls->depth; frame++) {
        printf("#     %s\n", lines[frame]);
    }
    fflush(stdout);
    free((void *)lines);
}
