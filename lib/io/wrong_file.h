/* Files that are given in the wrong place: what they look like, and what to do with them. */
#ifndef ND_IO_WRONG_FILE_H
#define ND_IO_WRONG_FILE_H

#include "base/error.h"

/* For a file of demands that was given as the network. */
nd_status nd_refuse_as_network(nd_error *error);

/* For what netdim wrote as an answer. */
nd_status nd_refuse_result(nd_error *error);

/* Refuses documents, pictures and archives that netdim does not read, by their first bytes. */
nd_status nd_check_signature(const char *bytes, size_t size, nd_error *error);

/* As nd_json_check_key, for a file's outermost keys: an unknown one may show what the file is. */
nd_status nd_check_outer_key(const char *key, const char *const *known, nd_error *error);

#endif
