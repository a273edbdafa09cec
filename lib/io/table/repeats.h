/* Rows that equal an earlier one in every cell, as when a block was pasted twice. The memory is
 * fixed: past some thousands of rows only a sample, chosen by content, is remembered. */
#ifndef ND_IO_TABLE_REPEATS_H
#define ND_IO_TABLE_REPEATS_H

#include <stdint.h>

#include "base/notes.h"
#include "io/table/table.h"

/* Zeroed is empty. */
typedef struct {
    uint64_t *hashes; /* open addressing; 0 is a free slot */
    int held;
    int thinning; /* one row in 2^thinning is in the sample */
    double count; /* an estimate, once the sample is thinned */
    int line;     /* of one of them */
} nd_repeats;

/* Takes the row at hand, which must have a cell. */
nd_status nd_repeats_add(nd_repeats *repeats, const nd_table_reader *table, nd_error *error);

/* Warns if there are more than the `by_chance` that sound data may have. */
void nd_repeats_warn(const nd_repeats *repeats, double by_chance, const char *file,
                     nd_notes *warnings);

void nd_repeats_free(nd_repeats *repeats);

#endif
