/* Advice to the system about large arrays. */
#ifndef ND_BASE_SYSTEM_PAGES_H
#define ND_BASE_SYSTEM_PAGES_H

#include <stddef.h>

/* On an array by flow, small pages cost more than the arithmetic: a fault for each, and a miss at
 * each long stride. Does nothing to a small array, or where the system has no such pages. */
void nd_prefer_huge_pages(void *start, size_t size);

#endif
