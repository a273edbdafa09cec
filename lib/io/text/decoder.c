#include "io/text/decoder.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/wrong_file.h"

enum {
    PIECE_SIZE = 65536,
    LONGEST_NAME = 40,  /* of an encoding */
    LONGEST_LETTER = 4, /* bytes, in UTF-8 and in UTF-16 */
    MOST_GROWTH = 3     /* bytes of UTF-8 for one of the file */
};

struct nd_decoder {
    nd_bytes stream;
    bool file_ended, is_zip, is_utf16, guessed, has_converter;
    char declared[LONGEST_NAME + 1]; /* by XML, until the text shows that it is UTF-8 after all */
    iconv_t converter; /* from UTF-16 or what is declared, or else from Windows-1252 */
    size_t at, count;  /* the bytes not yet decoded */
    char bytes[PIECE_SIZE];
};

static nd_status refill(nd_decoder *decoder, nd_error *error) {
    decoder->count -= decoder->at;
    memmove(decoder->bytes, decoder->bytes + decoder->at, decoder->count);
    decoder->at = 0;
    if (decoder->file_ended) {
        return ND_OK;
    }
    size_t count = 0;
    ND_TRY(decoder->stream.read(decoder->stream.state, decoder->bytes + decoder->count,
                                PIECE_SIZE - decoder->count, &count, error));
    decoder->count += count;
    decoder->file_ended = decoder->count < PIECE_SIZE;
    return ND_OK;
}

static nd_status open_converter(nd_decoder *decoder, const char *encoding, nd_error *error) {
    decoder->converter = iconv_open("UTF-8", encoding);
    decoder->has_converter = (intptr_t)decoder->converter != -1;
    if (decoder->has_converter) {
        return ND_OK;
    }
    return errno == ENOMEM ? ND_OUT_OF_MEMORY(error)
                           : ND_FAIL_SYSTEM(error, "this system cannot decode %s", encoding);
}

static bool starts_with(const nd_decoder *decoder, const char *mark) {
    return decoder->count >= strlen(mark) && memcmp(decoder->bytes, mark, strlen(mark)) == 0;
}

/* Files that claim ISO 8859-1 are often in Windows-1252, which covers it. */
static bool is_read_anyway(const char *encoding) {
    return strncasecmp(encoding, "UTF", 3) == 0 || strncasecmp(encoding, "UCS", 3) == 0 ||
           strcasecmp(encoding, "Unicode") == 0 || strcasecmp(encoding, "US-ASCII") == 0 ||
           strcasecmp(encoding, "ASCII") == 0 || strcasecmp(encoding, "ISO-8859-1") == 0;
}

/* The encoding that an XML declaration names. */
static void find_declared(nd_decoder *decoder) {
    char head[256];
    char *name = decoder->declared;
    const size_t size = decoder->count < sizeof head ? decoder->count : sizeof head - 1;
    memcpy(head, decoder->bytes, size);
    head[size] = '\0';
    head[strcspn(head, ">")] = '\0';
    const char *key = strstr(head, "encoding");
    if (key == NULL || strncmp(head + strspn(head, " \t\r\n"), "<?xml", 5) != 0 ||
        sscanf(key, "encoding = %*1[\"']%40[A-Za-z0-9._-]", name) != 1 || is_read_anyway(name)) {
        *name = '\0';
    }
}

static nd_status find_encoding(nd_decoder *decoder, nd_error *error) {
    const char *head = decoder->bytes;
    ND_TRY(nd_check_signature(head, decoder->count, error));
    decoder->is_zip = starts_with(decoder, "PK\x03\x04");
    const bool has_mark = starts_with(decoder, "\xff\xfe") || starts_with(decoder, "\xfe\xff");
    const bool alternates =
        decoder->count >= 4 && !head[0] != !head[1] && !head[0] == !head[2] && !head[1] == !head[3];
    decoder->is_utf16 = has_mark || alternates;
    if (!decoder->is_utf16) {
        decoder->at = starts_with(decoder, "\xef\xbb\xbf") ? 3 : 0;
        find_declared(decoder);
        return ND_OK;
    }
    decoder->at = has_mark ? 2 : 0;
    const bool is_big_endian = head[0] == (has_mark ? '\xfe' : '\0');
    return open_converter(decoder, is_big_endian ? "UTF-16BE" : "UTF-16LE", error);
}

nd_status nd_decoder_open(nd_bytes bytes, nd_decoder **decoder, nd_error *error) {
    *decoder = calloc(1, sizeof **decoder);
    if (*decoder == NULL) {
        nd_bytes_close(&bytes);
        return ND_OUT_OF_MEMORY(error);
    }
    (*decoder)->stream = bytes;
    ND_TRY(refill(*decoder, error));
    return find_encoding(*decoder, error);
}

bool nd_decoder_is_zip(const nd_decoder *decoder) {
    return decoder->is_zip;
}

nd_status nd_decoder_read_raw(nd_decoder *decoder, const char **piece, size_t *size,
                              nd_error *error) {
    ND_TRY(refill(decoder, error));
    *piece = decoder->bytes;
    *size = decoder->at = decoder->count;
    return ND_OK;
}

/* Converts up to `size` bytes. False, with errno set, if it stopped short. */
static bool convert(nd_decoder *decoder, size_t size, nd_chars *text) {
    char *from = decoder->bytes + decoder->at;
    char *to = text->items + text->count;
    size_t room = (size_t)(text->room - text->count);
    iconv(decoder->converter, &from, &size, &to, &room);
    decoder->at = (size_t)(from - decoder->bytes);
    text->count = (int)(to - text->items);
    return size == 0;
}

static nd_status decode_all(nd_decoder *decoder, nd_chars *text, nd_error *error) {
    if (convert(decoder, decoder->count - decoder->at, text) ||
        (errno == EINVAL && !decoder->file_ended)) {
        return ND_OK;
    }
    return ND_FAIL(error, "it starts as %s text, but is damaged: save it again as UTF-8",
                   decoder->is_utf16 ? "UTF-16" : decoder->declared);
}

/* The length of the well-formed letter at `bytes`, or 0 (Unicode, table 3-7). */
static size_t letter_length(const unsigned char *bytes, size_t available) {
    const unsigned lead = bytes[0];
    const size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (lead < 0xc2 || lead > 0xf4 || length > available) {
        return 0;
    }
    for (size_t at = 1; at < length; at++) {
        if ((bytes[at] & 0xc0) != 0x80) {
            return 0;
        }
    }
    const unsigned least = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
    const unsigned most = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
    return bytes[1] >= least && bytes[1] <= most ? length : 0;
}

static bool are_eight_ascii(const unsigned char *bytes) {
    uint64_t eight = 0;
    memcpy(&eight, bytes, sizeof eight);
    return (eight & UINT64_C(0x8080808080808080)) == 0;
}

/* Where well-formed UTF-8 ends, or the first letter at or after `stop`. */
static size_t skip_utf8(const nd_decoder *decoder, size_t stop) {
    const unsigned char *bytes = (const unsigned char *)decoder->bytes;
    size_t at = decoder->at;
    while (at < stop) {
        if (at + sizeof(uint64_t) <= stop && are_eight_ascii(bytes + at)) {
            at += sizeof(uint64_t);
            continue;
        }
        const size_t length = bytes[at] < 0x80 ? 1 : letter_length(bytes + at, decoder->count - at);
        if (length == 0) {
            break;
        }
        at += length;
    }
    return at;
}

static nd_status decode_utf8(nd_decoder *decoder, nd_chars *text, nd_error *error) {
    /* A letter that the end of the piece may have cut waits for the next. */
    const size_t stop = decoder->count - (decoder->file_ended ? 0 : LONGEST_LETTER);
    while (decoder->at < stop) {
        const size_t end = skip_utf8(decoder, stop);
        memcpy(text->items + text->count, decoder->bytes + decoder->at, end - decoder->at);
        text->count += (int)(end - decoder->at);
        decoder->at = end;
        if (end >= stop) {
            break;
        }
        if (!decoder->has_converter) {
            ND_TRY(open_converter(decoder, "WINDOWS-1252", error));
        }
        decoder->guessed = true;
        if (!convert(decoder, 1, text)) {
            return ND_FAIL(error, "it is not text in UTF-8, UTF-16 or Windows-1252");
        }
    }
    return ND_OK;
}

/* An editor that saves as UTF-8 leaves the declaration as it was. So the first piece that is not
 * ASCII settles which holds. An encoding that the system does not know is left to the guess. */
static nd_status settle_declared(nd_decoder *decoder, nd_error *error) {
    size_t first = decoder->at;
    while (first < decoder->count && (unsigned char)decoder->bytes[first] < 0x80 &&
           decoder->bytes[first] != '\033') { /* which shifts ISO 2022 */
        first++;
    }
    const size_t stop = decoder->count - (decoder->file_ended ? 0 : LONGEST_LETTER);
    if (first >= stop) {
        return ND_OK;
    }
    if (decoder->bytes[first] == '\033' || skip_utf8(decoder, stop) < stop) {
        if (open_converter(decoder, decoder->declared, NULL) == ND_OK) {
            return ND_OK;
        }
        ND_TRY_MEMORY(errno != ENOMEM, error);
    }
    *decoder->declared = '\0';
    return ND_OK;
}

nd_status nd_decoder_read(nd_decoder *decoder, nd_chars *text, nd_error *error) {
    if (decoder->is_zip) {
        return ND_FAIL(error, "it is a workbook or zip archive, where text is expected");
    }
    ND_TRY(refill(decoder, error));
    ND_TRY_MEMORY(ND_RESERVE(text, MOST_GROWTH * (int)decoder->count + 1), error);
    const int start = text->count;
    if (*decoder->declared != '\0' && !decoder->has_converter) {
        ND_TRY(settle_declared(decoder, error));
    }
    const bool is_declared = *decoder->declared != '\0' && decoder->has_converter;
    ND_TRY(decoder->is_utf16 || is_declared ? decode_all(decoder, text, error)
                                            : decode_utf8(decoder, text, error));
    if (memchr(text->items + start, '\0', (size_t)(text->count - start)) != NULL) {
        return ND_FAIL(error,
                       "it is not a text file: it holds a zero byte; save it as CSV or .xlsx");
    }
    return ND_OK;
}

bool nd_decoder_ended(const nd_decoder *decoder) {
    return decoder->file_ended && decoder->at == decoder->count;
}

bool nd_decoder_guessed(const nd_decoder *decoder) {
    return decoder != NULL && decoder->guessed;
}

void nd_decoder_close(nd_decoder *decoder) {
    if (decoder == NULL) {
        return;
    }
    nd_bytes_close(&decoder->stream);
    if (decoder->has_converter) {
        iconv_close(decoder->converter);
    }
    free(decoder);
}
