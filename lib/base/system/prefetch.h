/* For loops that visit items far apart in memory, such as the flows to one destination. */
#ifndef ND_BASE_SYSTEM_PREFETCH_H
#define ND_BASE_SYSTEM_PREFETCH_H

/* So many turns of such a loop take about as long as a fetch from main memory. */
enum { ND_FETCH_AHEAD = 16 };

#ifdef __GNUC__
#define ND_PREFETCH(address) __builtin_prefetch(address)
#else
#define ND_PREFETCH(address) ((void)(address))
#endif

#endif
