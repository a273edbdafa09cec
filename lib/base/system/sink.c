#include "base/system/sink.h"

#include <errno.h>
#include <string.h>

#include "base/text/number.h"

static void note_failure(nd_sink *sink) {
    sink->failure = errno == 0 ? EIO : errno;
}

void nd_sink_drain(nd_sink *sink) {
    errno = sink->failure; /* the first reason lasts, for a caller who sees only the stream */
    if (sink->failure == 0 && fwrite(sink->buffer, 1, sink->used, sink->stream) != sink->used) {
        note_failure(sink);
    }
    sink->used = 0;
}

void nd_sink_bytes(nd_sink *sink, const char *bytes, size_t count) {
    while (count > ND_SINK_SIZE - sink->used) {
        const size_t part = ND_SINK_SIZE - sink->used;
        memcpy(sink->buffer + sink->used, bytes, part);
        sink->used += part;
        nd_sink_drain(sink);
        bytes += part;
        count -= part;
    }
    memcpy(sink->buffer + sink->used, bytes, count);
    sink->used += count;
}

void nd_sink_text(nd_sink *sink, const char *text) {
    nd_sink_bytes(sink, text, strlen(text));
}

void nd_sink_repeat(nd_sink *sink, char byte, int count) {
    for (; count > 0; count--) {
        nd_sink_byte(sink, byte);
    }
}

void nd_sink_number(nd_sink *sink, double number) {
    if (ND_SINK_SIZE - sink->used < ND_NUMBER_SIZE) {
        nd_sink_drain(sink);
    }
    sink->used += (size_t)nd_number_write(number, sink->buffer + sink->used);
}

nd_status nd_sink_finish(nd_sink *sink, nd_error *error) {
    nd_sink_drain(sink);
    if (sink->failure == 0 && fflush(sink->stream) != 0) {
        note_failure(sink);
    }
    errno = sink->failure; /* for a caller who can name the file */
    if (sink->failed_folder != NULL) {
        return ND_FAIL_SYSTEM(
            error, "cannot write a temporary file in %s: %s; set TMPDIR to another folder",
            sink->failed_folder, strerror(sink->failure));
    }
    if (sink->failure != 0) {
        return ND_FAIL_SYSTEM(error, "cannot write the result: %s", strerror(sink->failure));
    }
    return ND_OK;
}
