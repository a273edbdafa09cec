/* A file's bytes as UTF-8, a piece at a time, however the file was saved. Readers use source.h.
 *
 * UTF-16 is known by its byte-order mark or its zero bytes. Otherwise the text is UTF-8, and a
 * byte that cannot be is taken for Windows-1252, which covers ISO 8859-1. */
#ifndef ND_IO_DECODER_H
#define ND_IO_DECODER_H

#include "base/array.h"
#include "base/error.h"

typedef struct nd_decoder nd_decoder;

/* "-" is standard input. Close the decoder even after a failure. */
nd_status nd_decoder_open(const char *path, nd_decoder **decoder, nd_error *error);

/* Appends the next piece, which has no zero byte, to `text`. */
nd_status nd_decoder_read(nd_decoder *decoder, nd_chars *text, nd_error *error);

bool nd_decoder_ended(const nd_decoder *decoder);

/* Whether any byte so far was taken for Windows-1252. */
bool nd_decoder_guessed(const nd_decoder *decoder);

/* Accepts NULL. */
void nd_decoder_close(nd_decoder *decoder);

#endif
