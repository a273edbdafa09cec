/* Writing a network in another format, with an account of what that format cannot hold. */
#ifndef ND_IO_EXPORT_CONVERT_H
#define ND_IO_EXPORT_CONVERT_H

#include "io/export/fields.h"
#include "report/result.h"

typedef enum {
    ND_TO_JSON,
    ND_TO_CSV,
    ND_TO_GRAPHML,
    ND_TO_SNDLIB_XML,
    ND_TO_SNDLIB_TEXT,
    ND_TO_DOT,
} nd_file_format;

/* Ends with NULL. */
extern const char *const ND_FILE_FORMAT_NAMES[];

/* By the extension. False if it names none. */
bool nd_file_format_of(const char *path, nd_file_format *format);

typedef struct {
    nd_file_format format;
    const char *path;
    const char *side_paths[ND_ITEM_KINDS]; /* of items that have a file of their own, else NULL */
    const char *tunnels_path; /* likewise; the caller clears it for a network without any */
} nd_conversion;

/* Names the files, in `pool`, so that the caller can check them before any is written. */
nd_status nd_conversion_plan(nd_file_format format, const char *path, nd_pool *pool,
                             nd_conversion *conversion, nd_error *error);

/* Writes each file whole or not at all. The result is that of netdim-convert(1). */
nd_status nd_convert(const nd_network *network, const nd_conversion *conversion, nd_result **result,
                     nd_error *error);

#endif
