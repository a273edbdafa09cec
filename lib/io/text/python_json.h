/* JSON as Python writes it, made strict as it is read.
 *
 * NaN and Infinity are not JSON, and a double cannot hold every integer of 64 bits. So each comes
 * in quotes, and loses nothing. Lines keep their numbers. */
#ifndef ND_IO_TEXT_PYTHON_JSON_H
#define ND_IO_TEXT_PYTHON_JSON_H

#include "io/text/source.h"

/* Opens `strict` on the rest of `written`. Close it even after a failure, and before `written`. */
nd_status nd_python_json_open(nd_source *strict, nd_source *written, nd_error *error);

#endif
