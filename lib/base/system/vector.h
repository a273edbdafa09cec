/* Vector instructions, chosen when the program starts, so that one binary runs anywhere.
 *
 * ND_VECTORIZED before a function compiles it, with all that it calls in its file, once for each
 * width. The arithmetic is the same in each, and so are the answers. The function must be
 * static, or GCC exports it from the shared library. */
#ifndef ND_BASE_SYSTEM_VECTOR_H
#define ND_BASE_SYSTEM_VECTOR_H

#include <stdlib.h> /* for __GLIBC__ */

/* ThreadSanitizer is not yet running when the choice is made, and clang will not flatten clones. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define ND_VECTORIZED __attribute__((target_clones("avx512f", "avx2", "default"), flatten))
#else
#define ND_VECTORIZED
#endif

/* Keeps the rare part of such a function out of its loop. */
#define ND_APART __attribute__((noinline))

#endif
