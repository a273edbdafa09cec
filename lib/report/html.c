/* The result as one page that needs no other file: data/report/page.html, with its places filled.
 *
 * Users' text reaches the page in two ways only: escaped, in the title and in the text report that
 * shows where scripts do not run; and packed, where the script can only use it as text. */
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "base/data.h"
#include "base/text/quote.h"
#include "report/formats.h"

/* Base64 turns three bytes into four, so only a last piece may be of another length. */
enum { PIECE_SIZE = 3 * 4096, DEFLATE_LEVEL = 4 };

typedef struct {
    char *bytes; /* terminated; free it even after a failure */
    size_t size;
} draft;

static bool write_draft(nd_format_writer *write, const nd_result *result, const nd_table *only,
                        draft *written, nd_sink *sink) {
    nd_sink inner = {.stream = open_memstream(&written->bytes, &written->size)};
    bool is_whole = inner.stream != NULL;
    if (is_whole) {
        write(result, only, &inner);
        is_whole = nd_sink_finish(&inner, NULL) == ND_OK;
        is_whole &= fclose(inner.stream) == 0;
    }
    is_whole &= written->bytes != NULL;
    sink->failure = is_whole ? sink->failure : ENOMEM;
    return is_whole;
}

static void write_title(const nd_result *result, const nd_table *only, nd_sink *sink) {
    (void)only;
    nd_sink_text(sink, "netdim ");
    nd_sink_xml_text(sink, result->question != NULL ? result->question : result->command);
}

static void write_files(const char *ending, void (*write)(nd_sink *, const char *), nd_sink *sink) {
    for (const nd_data_file *file = ND_DATA_FILES; file->name != NULL; file++) {
        const char *dot = strrchr(file->name, '.');
        if (dot != NULL && strcmp(dot, ending) == 0) {
            write(sink, file->text);
        }
    }
}

static void write_style(const nd_result *result, const nd_table *only, nd_sink *sink) {
    (void)result, (void)only;
    write_files(".css", nd_sink_text, sink);
}

/* One table in full would make the page many times larger, so it is left to the script. */
static void write_plain(const nd_result *result, const nd_table *only, nd_sink *sink) {
    draft text = {0};
    if (write_draft(nd_write_text_report, result, only == NULL ? NULL : &result->summary, &text,
                    sink)) {
        char *rest = NULL;
        for (char *line = text.bytes; (rest = strchr(line, '\n')) != NULL; line = rest + 1) {
            *rest = '\0';
            nd_sink_xml_text(sink, line);
            nd_sink_byte(sink, '\n');
        }
    }
    free(text.bytes);
}

static void write_base64(nd_sink *sink, const unsigned char *bytes, size_t count) {
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < count; at += 3) {
        unsigned group = 0;
        for (size_t byte = at; byte < at + 3; byte++) {
            group = group << 8 | (byte < count ? bytes[byte] : 0);
        }
        for (size_t digit = 0; digit < 4; digit++) {
            nd_sink_byte(
                sink, (char)(at + digit <= count ? DIGITS[group >> (18 - 6 * digit) & 63] : '='));
        }
    }
    nd_sink_byte(sink, '\n');
}

static void write_deflated(nd_sink *sink, const draft *packed) {
    z_stream stream = {.next_in = (Bytef *)packed->bytes, .avail_in = (uInt)packed->size};
    if (stream.avail_in != packed->size || deflateInit(&stream, DEFLATE_LEVEL) != Z_OK) {
        sink->failure = stream.avail_in != packed->size ? EFBIG : ENOMEM;
        return;
    }
    for (int status = Z_OK; status == Z_OK;) {
        unsigned char piece[PIECE_SIZE];
        stream.next_out = piece;
        stream.avail_out = sizeof piece;
        status = deflate(&stream, Z_FINISH);
        write_base64(sink, piece, sizeof piece - stream.avail_out);
    }
    deflateEnd(&stream);
}

static void write_data(const nd_result *result, const nd_table *only, nd_sink *sink) {
    draft packed = {0};
    if (write_draft(nd_write_packed, result, only, &packed, sink)) {
        write_deflated(sink, &packed);
    }
    free(packed.bytes);
}

static bool has_coordinates(const nd_result *result) {
    for (int at = 0; at < result->exhibits.count; at++) {
        const nd_table *table = result->exhibits.items[at];
        const int column = nd_table_column(table, "lat");
        for (int row = 0; column != ND_NONE && row < nd_table_rows(table); row++) {
            if (!isnan(nd_table_cell(table, row, column).number)) {
                return true;
            }
        }
    }
    return false;
}

static void write_land(const nd_result *result, const nd_table *only, nd_sink *sink) {
    (void)only;
    nd_sink_text(sink, has_coordinates(result) ? nd_data_find("report/land.txt")->text : "");
}

/* The modules become one, in the order of data/local.mk, so their imports are left out. */
static void write_module(nd_sink *sink, const char *text) {
    while (*text != '\0') {
        const bool is_import = strncmp(text, "import ", strlen("import ")) == 0;
        size_t length = is_import ? strcspn(text, ";") : 0;
        length += strcspn(text + length, "\n");
        length += text[length] == '\n';
        nd_sink_bytes(sink, text, is_import ? 0 : length);
        text += length;
    }
}

static void write_script(const nd_result *result, const nd_table *only, nd_sink *sink) {
    (void)result, (void)only;
    write_files(".js", write_module, sink);
}

void nd_write_html_report(const nd_result *result, const nd_table *only, nd_sink *sink) {
    /* In the order in which the page has them. */
    static const struct {
        const char *mark;
        nd_format_writer *fill;
    } PLACES[] = {{"@title@", write_title}, {"/* @style@ */", write_style},
                  {"@plain@", write_plain}, {"@data@", write_data},
                  {"@land@", write_land},   {"/* @script@ */", write_script}};
    const char *page = nd_data_find("report/page.html")->text;
    for (int place = 0; place < ND_COUNT_OF(PLACES); place++) {
        const char *mark = strstr(page, PLACES[place].mark);
        nd_sink_bytes(sink, page, (size_t)(mark - page));
        PLACES[place].fill(result, only, sink);
        page = mark + strlen(PLACES[place].mark);
    }
    nd_sink_text(sink, page);
}
