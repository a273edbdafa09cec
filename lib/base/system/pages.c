#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise */
#include "base/system/pages.h"

#include <stdint.h>
#include <sys/mman.h>

enum { HUGE_PAGE_SIZE = 1 << 21 };

void nd_prefer_huge_pages(void *start, size_t size) {
#ifdef MADV_HUGEPAGE
    const size_t before = -(uintptr_t)start % HUGE_PAGE_SIZE;
    if (size >= before + HUGE_PAGE_SIZE) {
        madvise((char *)start + before, (size - before) / HUGE_PAGE_SIZE * HUGE_PAGE_SIZE,
                MADV_HUGEPAGE);
    }
#else
    (void)start;
    (void)size;
#endif
}
