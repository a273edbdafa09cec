/* One part of a study that is cut up for several processes or machines. */
#ifndef ND_SCENARIO_SHARD_H
#define ND_SCENARIO_SHARD_H

#include "base/error.h"

/* Of `count` shards the one at `index`, from 0. */
typedef struct {
    int index, count;
} nd_shard;

#define ND_WHOLE ((nd_shard){0, 1})

/* From "I/N", where I counts from 1. */
nd_status nd_shard_parse(const char *text, nd_shard *shard, nd_error *error);

/* Makes the folder that shards share, and those above it. Others may be doing so too. */
nd_status nd_shard_folder_make(const char *path, nd_error *error);

#endif
