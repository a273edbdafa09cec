/* Seeded random numbers that are the same on every machine (SplitMix64). */
#ifndef ND_BASE_RANDOM_H
#define ND_BASE_RANDOM_H

#include <stdint.h>

/* Start with {seed}. */
typedef struct {
    uint64_t state;
} nd_random;

static inline uint64_t nd_random_bits(nd_random *random) {
    uint64_t bits = random->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

/* Uniform in [0, 1). */
static inline double nd_random_unit(nd_random *random) {
    return (double)(nd_random_bits(random) >> 11) * 0x1p-53;
}

/* Uniform in 0 .. count - 1. */
static inline int nd_random_below(nd_random *random, int count) {
    return (int)((nd_random_bits(random) >> 32) * (uint64_t)count >> 32);
}

#endif
