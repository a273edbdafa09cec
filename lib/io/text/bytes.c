#include "io/text/bytes.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { PACKED_PIECE = 65536, GZIP_WINDOW_BITS = 15 + 16 };

typedef struct {
    FILE *file;
    bool is_gzip, is_inside_member;
    z_stream stream; /* its input is also the head of a plain file, read to see what it is */
    nd_unpacking sizes;
    unsigned char piece[PACKED_PIECE];
} file_state;

static nd_status read_raw(FILE *file, void *buffer, size_t size, size_t *count, nd_error *error) {
    *count = fread(buffer, 1, size, file);
    if (!ferror(file)) {
        return ND_OK;
    }
    return errno == EISDIR ? ND_FAIL(error, "it is a folder, not a file")
                           : ND_FAIL_SYSTEM(error, "%s", strerror(errno));
}

static nd_status read_piece(file_state *state, nd_error *error) {
    size_t count = 0;
    ND_TRY(read_raw(state->file, state->piece, sizeof state->piece, &count, error));
    state->stream.next_in = state->piece;
    state->stream.avail_in = (unsigned)count;
    state->sizes.packed += (double)count;
    return ND_OK;
}

/* Members that were joined with cat read as one. Tapes and tar pad the end with zeros. */
static nd_status unpack(file_state *state, char *buffer, size_t size, size_t *count,
                        nd_error *error) {
    z_stream *stream = &state->stream;
    stream->next_out = (unsigned char *)buffer;
    stream->avail_out = (unsigned)size;
    while (stream->avail_out > 0) {
        ND_TRY(stream->avail_in == 0 ? read_piece(state, error) : ND_OK);
        if (stream->avail_in == 0 && !state->is_inside_member) {
            break;
        }
        if (!state->is_inside_member && *stream->next_in == 0) {
            stream->next_in++;
            stream->avail_in--;
            continue;
        }
        const int outcome = inflate(stream, Z_NO_FLUSH);
        state->is_inside_member = outcome != Z_STREAM_END;
        if (outcome == Z_STREAM_END) {
            inflateReset(stream);
        } else if (outcome != Z_OK) {
            return outcome == Z_MEM_ERROR
                       ? ND_OUT_OF_MEMORY(error)
                       : ND_FAIL(error, "it is gzipped, but damaged or cut short");
        }
    }
    *count = size - stream->avail_out;
    state->sizes.unpacked += (double)*count;
    return ND_OK;
}

static nd_status read_file(void *context, char *buffer, size_t size, size_t *count,
                           nd_error *error) {
    file_state *state = context;
    if (state->is_gzip) {
        return unpack(state, buffer, size, count, error);
    }
    const size_t held = state->stream.avail_in < size ? state->stream.avail_in : size;
    memcpy(buffer, state->stream.next_in, held);
    state->stream.next_in += held;
    state->stream.avail_in -= (unsigned)held;
    ND_TRY(read_raw(state->file, buffer + held, size - held, count, error));
    *count += held;
    return ND_OK;
}

static void close_file(void *context) {
    file_state *state = context;
    if (state->is_gzip) {
        inflateEnd(&state->stream);
    }
    if (state->file != NULL && state->file != stdin) {
        fclose(state->file);
    }
    free(state);
}

static FILE *open_file(const char *path, const nd_held_file *held) {
    if (held != NULL) {
        return fmemopen((void *)held->bytes, held->size, "rb");
    }
    return strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
}

nd_status nd_bytes_open(nd_bytes *bytes, const char *path, const nd_held_file *held,
                        nd_error *error) {
    file_state *state = calloc(1, sizeof *state);
    *bytes = (nd_bytes){0};
    ND_TRY_MEMORY(state != NULL, error);
    *bytes = (nd_bytes){read_file, close_file, state, NULL};
    state->file = open_file(path, held);
    if (state->file == NULL) {
        return errno == ENOMEM ? ND_OUT_OF_MEMORY(error) : ND_FAIL(error, "%s", strerror(errno));
    }
    ND_TRY(read_piece(state, error));
    if (state->stream.avail_in >= 2 && memcmp(state->piece, "\x1f\x8b", 2) == 0) {
        bytes->unpacking = &state->sizes;
        state->is_gzip = inflateInit2(&state->stream, GZIP_WINDOW_BITS) == Z_OK;
        return ND_MEMORY_STATUS(state->is_gzip, error);
    }
    return ND_OK;
}

void nd_bytes_close(nd_bytes *bytes) {
    if (bytes->close != NULL) {
        bytes->close(bytes->state);
    }
    *bytes = (nd_bytes){0};
}
