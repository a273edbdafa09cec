/* A file's bytes as UTF-8, a piece at a time, however the file was saved. Readers use source.h.
 *
 * UTF-16 is known by its byte-order mark or its zero bytes, and XML may declare its encoding.
 * Otherwise the text is UTF-8, and a byte that cannot be is taken for Windows-1252. */
#ifndef ND_IO_TEXT_DECODER_H
#define ND_IO_TEXT_DECODER_H

#include "base/array.h"
#include "io/text/bytes.h"

typedef struct nd_decoder nd_decoder;

/* Takes over the stream, even after a failure. Close the decoder either way. */
nd_status nd_decoder_open(nd_bytes bytes, nd_decoder **decoder, nd_error *error);

/* Whether the bytes are a zip archive, and no text. Then read them raw: each piece lasts until the
 * next. */
bool nd_decoder_is_zip(const nd_decoder *decoder);
nd_status nd_decoder_read_raw(nd_decoder *decoder, const char **piece, size_t *size,
                              nd_error *error);

/* Appends the next piece, which has no zero byte, to `text`. */
nd_status nd_decoder_read(nd_decoder *decoder, nd_chars *text, nd_error *error);

bool nd_decoder_ended(const nd_decoder *decoder);

/* Whether any byte so far was taken for Windows-1252. Accepts NULL. */
bool nd_decoder_guessed(const nd_decoder *decoder);

/* Accepts NULL. */
void nd_decoder_close(nd_decoder *decoder);

#endif
