#include "base/text/unicode.h"

#include <string.h>
#include <utf8proc.h>

#include "base/array.h"

typedef struct {
    uint32_t first, last;
} code_range;

/* The main blocks of each width. wcwidth would make the output depend on the locale. */
static const code_range ZERO_WIDTH[] = {
    {0x0300, 0x036f}, {0x0483, 0x0489}, {0x0591, 0x05bd}, {0x0610, 0x061a}, {0x064b, 0x065f},
    {0x0941, 0x0948}, {0x094d, 0x094d}, {0x0e31, 0x0e31}, {0x0e34, 0x0e3a}, {0x0e47, 0x0e4e},
    {0x1160, 0x11ff}, {0x1ab0, 0x1aff}, {0x1dc0, 0x1dff}, {0x200b, 0x200f}, {0x2060, 0x2064},
    {0x20d0, 0x20ff}, {0x3099, 0x309a}, {0xfe00, 0xfe0f}, {0xfe20, 0xfe2f}, {0xfeff, 0xfeff},
};
static const code_range DOUBLE_WIDTH[] = {
    {0x1100, 0x115f},   {0x2e80, 0x303e},   {0x3041, 0xa4cf},   {0xac00, 0xd7a3},
    {0xf900, 0xfaff},   {0xfe30, 0xfe6f},   {0xff01, 0xff60},   {0xffe0, 0xffe6},
    {0x1f300, 0x1f64f}, {0x1f680, 0x1f6ff}, {0x1f900, 0x1faff}, {0x20000, 0x3fffd},
};
static const code_range CONTROLS[] = {
    {0x00, 0x1f}, {0x7f, 0x9f}, {0x2028, 0x202e}, {0x2066, 0x2069}};

/* The ranges rise. */
static bool is_among(uint32_t code, const code_range *ranges, int count) {
    for (int at = 0; at < count && code >= ranges[at].first; at++) {
        if (code <= ranges[at].last) {
            return true;
        }
    }
    return false;
}

/* RFC 3629: no overlong form, no surrogate, nothing past U+10FFFF. */
nd_character nd_character_at(const char *text) {
    static const uint32_t LEAST[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    const nd_character stray = {0xfffd, 1, false};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80) {
        return (nd_character){bytes[0], 1, true};
    }
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4) {
        return stray;
    }
    const size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t at = 1; at < length; at++) {
        if ((bytes[at] & 0xc0) != 0x80) {
            return stray;
        }
        code = code << 6 | (bytes[at] & 0x3fU);
    }
    if (code < LEAST[length] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) {
        return stray;
    }
    return (nd_character){code, length, true};
}

bool nd_is_control(uint32_t code) {
    return is_among(code, CONTROLS, ND_COUNT_OF(CONTROLS));
}

void nd_sink_printable(nd_sink *sink, const char *text, size_t length) {
    for (size_t at = 0; at < length;) {
        const nd_character character = nd_character_at(text + at);
        if (character.code == '\t' || character.code == '\n' || character.code == '\r') {
            nd_sink_byte(sink, ' ');
        } else if (!character.valid || nd_is_control(character.code)) {
            nd_sink_text(sink, ND_REPLACEMENT);
        } else {
            nd_sink_bytes(sink, text + at, character.length);
        }
        at += character.length;
    }
}

int nd_printable_width(const char *text, size_t length) {
    int width = 0;
    for (size_t at = 0; at < length;) {
        const nd_character character = nd_character_at(text + at);
        if (!is_among(character.code, ZERO_WIDTH, ND_COUNT_OF(ZERO_WIDTH))) {
            width += is_among(character.code, DOUBLE_WIDTH, ND_COUNT_OF(DOUBLE_WIDTH)) ? 2 : 1;
        }
        at += character.length;
    }
    return width;
}

typedef struct {
    char *text;
    size_t size, length;
    bool owes_space;
} folded_text;

/* A character that does not fit is left out whole, with all after it. */
static void add_bytes(folded_text *out, const void *bytes, size_t count) {
    if (out->length + count < out->size) {
        memcpy(out->text + out->length, bytes, count);
        out->text[out->length + count] = '\0';
    }
    out->length += count;
}

static void add_word_bytes(folded_text *out, const void *bytes, size_t count) {
    if (out->owes_space) {
        add_bytes(out, " ", 1);
        out->owes_space = false;
    }
    add_bytes(out, bytes, count);
}

static void add_code(folded_text *out, utf8proc_int32_t code) {
    enum { MINUS_SIGN = 0x2212 };
    const utf8proc_category_t category = utf8proc_category(code);
    if (category == UTF8PROC_CATEGORY_ZS || (code >= '\t' && code <= '\r')) {
        out->owes_space = out->length > 0;
        return;
    }
    utf8proc_uint8_t bytes[4];
    const bool is_dash = category == UTF8PROC_CATEGORY_PD || code == MINUS_SIGN;
    add_word_bytes(out, bytes, (size_t)utf8proc_encode_char(is_dash ? '-' : code, bytes));
}

size_t nd_fold(const char *text, nd_folding folding, char *folded, size_t size) {
    const utf8proc_option_t options = UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_IGNORE |
                                      (folding == ND_FOLD_CASE ? UTF8PROC_CASEFOLD : 0);
    folded_text out = {folded, size, 0, false};
    if (size > 0) {
        *folded = '\0';
    }
    while (*text != '\0') {
        if (*text > ' ' && *text < 0x7f) {
            const bool is_lowered = folding == ND_FOLD_CASE && *text >= 'A' && *text <= 'Z';
            const char letter = (char)(*text++ + (is_lowered ? 'a' - 'A' : 0));
            add_word_bytes(&out, &letter, 1);
            continue;
        }
        const nd_character character = nd_character_at(text);
        utf8proc_int32_t codes[32]; /* no character becomes more than 18 */
        int boundary = 0;
        const utf8proc_ssize_t count =
            character.valid ? utf8proc_decompose_char((utf8proc_int32_t)character.code, codes,
                                                      ND_COUNT_OF(codes), options, &boundary)
                            : -1;
        if (count < 0 || count > ND_COUNT_OF(codes)) {
            add_word_bytes(&out, text, character.length);
        } else {
            for (int at = 0; at < count; at++) {
                add_code(&out, codes[at]);
            }
        }
        text += character.length;
    }
    return out.length;
}

const char *nd_fold_number(const char *text, char *room, size_t size) {
    const char *at = text;
    while (*at != '\0' && (unsigned char)*at < 0x80) {
        at++;
    }
    if (*at == '\0') {
        return text;
    }
    for (; *at != '\0'; at += nd_character_at(at).length) {
        if (utf8proc_category((utf8proc_int32_t)nd_character_at(at).code) == UTF8PROC_CATEGORY_NO) {
            return NULL;
        }
    }
    return nd_fold(text, ND_FOLD_FORMS, room, size) < size ? room : NULL;
}
