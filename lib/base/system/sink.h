/* Buffered output for the writers: results come a few bytes at a time, and stdio locks for each. */
#ifndef ND_BASE_SYSTEM_SINK_H
#define ND_BASE_SYSTEM_SINK_H

#include "base/error.h"

enum { ND_SINK_SIZE = 16384 };

/* Start with {.stream = stream}. */
typedef struct {
    FILE *stream;
    int failure;               /* the errno of the first thing that failed; sticks */
    const char *failed_folder; /* if that was a temporary file, where it is */
    size_t used;
    char buffer[ND_SINK_SIZE];
} nd_sink;

void nd_sink_drain(nd_sink *sink);

static inline void nd_sink_byte(nd_sink *sink, char byte) {
    if (sink->used == ND_SINK_SIZE) {
        nd_sink_drain(sink);
    }
    sink->buffer[sink->used++] = byte;
}

void nd_sink_bytes(nd_sink *sink, const char *bytes, size_t count);
void nd_sink_text(nd_sink *sink, const char *text);
void nd_sink_repeat(nd_sink *sink, char byte, int count);

/* A finite number, in digits that read back the same. */
void nd_sink_number(nd_sink *sink, double number);

/* Flushes the stream too, and reports any failure since the start. */
nd_status nd_sink_finish(nd_sink *sink, nd_error *error);

#endif
