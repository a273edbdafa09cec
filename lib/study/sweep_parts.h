/* The shards of one sweep, as files in a folder.
 *
 * They are a cache in this program's own layout, not a format: a file's name holds a fingerprint of
 * the version, the network and the scenarios, so that nothing else is ever taken for a part. */
#ifndef ND_STUDY_SWEEP_PARTS_H
#define ND_STUDY_SWEEP_PARTS_H

#include "scenario/sweep.h"

/* Writes, whole or not at all, what the sweep has done. */
nd_status nd_sweep_part_save(const nd_sweep *sweep, const char *folder, nd_shard shard,
                             nd_error *error);

/* Merges in the part of one shard, or with ND_WHOLE every part of this sweep, however it was cut. A
 * damaged part is passed over, so that its scenarios are run again. */
nd_status nd_sweep_parts_load(nd_sweep *sweep, const char *folder, nd_shard shard, nd_error *error);

#endif
