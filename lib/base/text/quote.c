#include "base/text/quote.h"

#include <string.h>

/* A spreadsheet would run it as a formula, unless an apostrophe comes first. */
static bool looks_like_formula(const char *text) {
    text += strspn(text, " \t\r\n");
    return *text != '\0' && strchr("=+-@", *text) != NULL;
}

/* Where the comma is the decimal mark, spreadsheets split at semicolons. */
static bool needs_quotes(const char *text) {
    const size_t length = strcspn(text, ",;\"\t\r\n");
    return text[length] != '\0' || (length > 0 && (text[0] == ' ' || text[length - 1] == ' '));
}

static void write_characters(nd_sink *sink, const char *text) {
    while (*text != '\0') {
        size_t length = 1;
        if (*text == '"') {
            nd_sink_text(sink, "\"\"");
        } else if ((*text >= ' ' && *text <= '~') || *text == '\n' || *text == '\t') {
            nd_sink_byte(sink, *text);
        } else {
            length = nd_character_at(text).length;
            nd_sink_printable(sink, text, length);
        }
        text += length;
    }
}

void nd_sink_csv_list(nd_sink *sink, const char *const *texts) {
    if (texts == NULL || texts[0] == NULL) {
        return;
    }
    const bool quoted = texts[1] != NULL || needs_quotes(texts[0]);
    nd_sink_repeat(sink, '"', quoted);
    for (int at = 0; texts[at] != NULL; at++) {
        nd_sink_repeat(sink, ';', at > 0);
        nd_sink_repeat(sink, '\'', looks_like_formula(texts[at]));
        write_characters(sink, texts[at]);
    }
    nd_sink_repeat(sink, '"', quoted);
}

static bool is_in_word(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
           (byte >= '0' && byte <= '9') || byte == '_' || byte == '-' || byte == '.';
}

void nd_sink_csv_text(nd_sink *sink, const char *text) {
    size_t length = 0;
    while (text != NULL && is_in_word(text[length])) {
        length++;
    }
    /* Most texts are ids that need no care. */
    if (length > 0 && text[length] == '\0' && text[0] != '-') {
        nd_sink_bytes(sink, text, length);
    } else {
        nd_sink_csv_list(sink, (const char *const[]){text, NULL});
    }
}

bool nd_is_quotable(nd_character character) {
    if (character.code == '\t' || character.code == '\n') {
        return true;
    }
    return character.valid && !nd_is_control(character.code) && character.code != 0xfffe &&
           character.code != 0xffff;
}

/* XML would read a plain tab or line end in an attribute as a space. */
void nd_sink_xml_text(nd_sink *sink, const char *text) {
    static const char SPECIAL[] = "&<>\"\t\n";
    static const char *const ENTITIES[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#9;", "&#10;"};
    while (*text != '\0') {
        const nd_character character = nd_character_at(text);
        const char *special = strchr(SPECIAL, *text);
        if (special != NULL) {
            nd_sink_text(sink, ENTITIES[special - SPECIAL]);
        } else if (nd_is_quotable(character)) {
            nd_sink_bytes(sink, text, character.length);
        } else {
            nd_sink_text(sink, ND_REPLACEMENT);
        }
        text += character.length;
    }
}

/* Writes the character that `text` starts with, and returns its length. */
static size_t write_json_special(nd_sink *sink, const char *text) {
    const nd_character character = nd_character_at(text);
    if (character.code == '"' || character.code == '\\') {
        nd_sink_byte(sink, '\\');
        nd_sink_byte(sink, *text);
    } else if (!character.valid || nd_is_control(character.code)) {
        char escape[sizeof "\\u12345678"];
        snprintf(escape, sizeof escape, "\\u%04x", (unsigned)character.code);
        nd_sink_text(sink, escape);
    } else {
        nd_sink_bytes(sink, text, character.length);
    }
    return character.length;
}

void nd_sink_json_text(nd_sink *sink, const char *text) {
    nd_sink_byte(sink, '"');
    while (*text != '\0') {
        if (nd_is_plain_in_json(*text)) {
            nd_sink_byte(sink, *text++);
        } else {
            text += write_json_special(sink, text);
        }
    }
    nd_sink_byte(sink, '"');
}
