/* The assembler names put these functions in place of the C library's, and of those that local.mk
 * has the linker wrap. The shipped code needs no hook. */
#include "memory/heap.h"

#include <errno.h>
#include <libxml/xmlerror.h>
#include <poll.h>
#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/pool.h"

/* A sanitizer allocates while it starts, before it can check anything. */
#define UNCHECKED __attribute__((no_sanitize("address", "undefined")))
#define IF_PRESENT __attribute__((weak))

void *libc_malloc(size_t size) __asm__("__libc_malloc");
void *libc_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *libc_realloc(void *block, size_t size) __asm__("__libc_realloc");
void libc_free(void *block) __asm__("__libc_free");
IF_PRESENT void *sanitizer_malloc(size_t size) __asm__("__interceptor_malloc");
IF_PRESENT void *sanitizer_calloc(size_t count, size_t size) __asm__("__interceptor_calloc");
IF_PRESENT void *sanitizer_realloc(void *block, size_t size) __asm__("__interceptor_realloc");
IF_PRESENT void sanitizer_free(void *block) __asm__("__interceptor_free");
#define NEXT(name) (sanitizer_##name != NULL ? sanitizer_##name : libc_##name)

void *heap_malloc(size_t size) __asm__("malloc");
void *heap_calloc(size_t count, size_t size) __asm__("calloc");
void *heap_realloc(void *block, size_t size) __asm__("realloc");
void heap_free(void *block) __asm__("free");
char *heap_strdup(const char *text) __asm__("strdup");
const char *sanitizer_options(void) __asm__("__asan_default_options");

#define WRAP(name)                                                                                 \
    __typeof__(name) real_##name __asm__("__real_" #name);                                         \
    __typeof__(name) wrap_##name __asm__("__wrap_" #name)

WRAP(nd_array_grow);
WRAP(nd_pool_text);
WRAP(nd_pool_format);
WRAP(nd_pool_vformat);
WRAP(pthread_create);
WRAP(pthread_join);
int wrap_clock_gettime(clockid_t clock, struct timespec *now) __asm__("__wrap_clock_gettime");
int wrap_fsync(int descriptor) __asm__("__wrap_fsync");

enum { BUCKET_COUNT = 4096, MOST_BLOCKS = 1 << 18, WATCHED_DESCRIPTORS = 64, SPOILED_SIZE = 8192 };

static struct {
    heap_refuses *refuses; /* NULL unless watching */
    void *context;
    heap_account account;
    size_t live_size;
    const void *refused_block;
    time_t clock_s;
    int first[BUCKET_COUNT]; /* chains of the live blocks; 0 ends one */
    int first_spare, used_count;
} heap;

static struct {
    const void *block;
    size_t size;
    int next;
} live[MOST_BLOCKS];

/* Leaks are counted here, and the sanitizer would take the loader's blocks for some. A short
 * quarantine still outlasts a run, and saves most of the page faults. */
UNCHECKED const char *sanitizer_options(void) {
    return "detect_leaks=0:quarantine_size_mb=4";
}

static int *chain_of(const void *block) {
    return &heap.first[((uintptr_t)block >> 4) * 2654435761U / 16 % BUCKET_COUNT];
}

static void *remember(void *block, size_t size) {
    const int entry = heap.first_spare != 0 ? heap.first_spare : ++heap.used_count;
    if (block == NULL || entry == MOST_BLOCKS) {
        abort();
    }
    heap.first_spare = heap.first_spare != 0 ? live[entry].next : 0;
    live[entry].block = block;
    live[entry].size = size;
    heap.live_size += size;
    live[entry].next = *chain_of(block);
    *chain_of(block) = entry;
    heap.account.leaked_blocks++;
    return block;
}

/* Gives its size, or 0 for a block from before the watch. */
static size_t forget(const void *block) {
    int *link = chain_of(block);
    while (*link != 0 && live[*link].block != block) {
        link = &live[*link].next;
    }
    const int entry = *link;
    if (entry != 0) {
        heap.refused_block = block == heap.refused_block ? NULL : heap.refused_block;
        *link = live[entry].next;
        live[entry].next = heap.first_spare;
        heap.first_spare = entry;
        heap.live_size -= live[entry].size;
        heap.account.leaked_blocks--;
    }
    return live[entry].size;
}

static bool is_refused(size_t size) {
    heap_refuses *refuses = heap.refuses;
    if (refuses == NULL) {
        return false;
    }
    heap.refuses = NULL;
    const bool refused = refuses(heap.context, ++heap.account.request_count, heap.live_size + size);
    heap.refuses = refuses;
    if (refused) {
        errno = ENOMEM;
    }
    return refused;
}

UNCHECKED void *heap_malloc(size_t size) {
    if (heap.refuses == NULL) {
        return NEXT(malloc)(size);
    }
    return is_refused(size) ? NULL : remember(NEXT(malloc)(size), size);
}

UNCHECKED void *heap_calloc(size_t count, size_t size) {
    if (heap.refuses == NULL) {
        return NEXT(calloc)(count, size);
    }
    return is_refused(count * size) ? NULL : remember(NEXT(calloc)(count, size), count * size);
}

UNCHECKED void *heap_realloc(void *block, size_t size) {
    if (heap.refuses == NULL) {
        return NEXT(realloc)(block, size);
    }
    if (is_refused(size)) {
        heap.refused_block = heap.refused_block != NULL ? heap.refused_block : block;
        return NULL;
    }
    forget(block);
    return remember(NEXT(realloc)(block, size > 0 ? size : 1), size);
}

/* Spoils its start, so that a use after this shows, even in a library without sanitizers. */
UNCHECKED void heap_free(void *block) {
    if (heap.refuses != NULL && block != NULL) {
        const size_t size = forget(block);
        memset(block, 0xdd, size < SPOILED_SIZE ? size : SPOILED_SIZE);
    }
    NEXT(free)(block);
}

/* A sanitizer's own would not call malloc. */
char *heap_strdup(const char *text) {
    const size_t size = strlen(text) + 1;
    char *copy = heap_malloc(size);
    return copy == NULL ? NULL : memcpy(copy, text, size);
}

/* Leaves no room to spare, so that the next addition is a request too. */
bool wrap_nd_array_grow(void *items_address, int *room, size_t needed, size_t item_size) {
    if (!real_nd_array_grow(items_address, room, needed, item_size)) {
        return false;
    }
    *room = (int)needed;
    return true;
}

static bool is_text_refused(nd_pool *pool) {
    const bool refused = is_refused(0);
    pool->failed |= refused;
    return refused;
}

char *wrap_nd_pool_text(nd_pool *pool, const char *text, size_t length) {
    return is_text_refused(pool) ? NULL : real_nd_pool_text(pool, text, length);
}

char *wrap_nd_pool_vformat(nd_pool *pool, const char *format, va_list arguments) {
    return is_text_refused(pool) ? NULL : real_nd_pool_vformat(pool, format, arguments);
}

char *wrap_nd_pool_format(nd_pool *pool, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = wrap_nd_pool_vformat(pool, format, arguments);
    va_end(arguments);
    return text;
}

int wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                        void *argument) {
    (void)attributes;
    if (is_refused(0)) {
        return EAGAIN;
    }
    *thread = pthread_self();
    run(argument);
    return 0;
}

int wrap_pthread_join(pthread_t thread, void **returned) {
    (void)thread, (void)returned;
    return 0;
}

int wrap_clock_gettime(clockid_t clock, struct timespec *now) {
    (void)clock;
    *now = (struct timespec){.tv_sec = ++heap.clock_s};
    return 0;
}

/* Thousands of runs would wait for the disk. */
int wrap_fsync(int descriptor) {
    (void)descriptor;
    return 0;
}

static int count_descriptors(void) {
    struct pollfd descriptors[WATCHED_DESCRIPTORS];
    for (int at = 0; at < WATCHED_DESCRIPTORS; at++) {
        descriptors[at] = (struct pollfd){.fd = at};
    }
    poll(descriptors, WATCHED_DESCRIPTORS, 0);
    int count = 0;
    for (int at = 0; at < WATCHED_DESCRIPTORS; at++) {
        count += (descriptors[at].revents & POLLNVAL) == 0;
    }
    return count;
}

void heap_watch(heap_refuses *refuses, void *context) {
    memset(&heap, 0, sizeof heap);
    heap.account.leaked_descriptors = -count_descriptors();
    heap.context = context;
    heap.refuses = refuses;
}

heap_account heap_stop_watching(void) {
    xmlResetLastError(); /* libxml2 keeps a copy until its next error */
    heap.refuses = NULL;
    heap.account.leaked_descriptors += count_descriptors();
    heap.account.lost_refused_block = heap.refused_block != NULL;
    return heap.account;
}
